package testmodel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// The oracle gives up beyond these limits, which no model from Random nears.
	maxNodes = 200_000
	maxDepth = 2_000
	// margin is the error that the checks allow a floating-point solver.
	margin = 1e-6
)

// Answer is the truth about a model.
type Answer struct {
	// Status is Optimal, Infeasible or Unbounded, or Unknown if the model is too hard.
	Status mip.Status
	// Objective is the optimum in the model's own sense, offset included.
	Objective float64
	// Values is an optimal point, or a feasible one if the model is unbounded.
	Values []float64
}

// Solve solves a small model in exact arithmetic: it splits the ranges of the
// integer columns, tries each way to meet the logical constraints, and prunes with a rational simplex method. Every float is
// taken at its exact value, so 0.1 + 0.2 is not 0.3.
func Solve(m *mip.Model) Answer { return Oracle{}.Solve(context.Background(), m) }

// Oracle is [Solve] with options.
type Oracle struct {
	// Rounded reads a number that is a simple fraction but for round-off as that
	// fraction, so 0.1 + 0.2 is 0.3. The arithmetic is exact all the same.
	Rounded bool
	// MaxNodes, unless 0, is the number of ranges after which it gives up.
	MaxNodes int
}

// Solve gives the status Unknown also if ctx ends first.
func (o Oracle) Solve(ctx context.Context, m *mip.Model) Answer {
	e := o.enumerate(ctx, m)
	answer := Answer{Status: e.status()}
	switch answer.Status {
	case mip.Unbounded:
		answer.Objective = math.Inf(-1) * m.Sense.Sign()
	case mip.Optimal:
		answer.Objective = m.Sense.Sign()*e.best.at.float() + m.Offset
	default:
		return answer
	}
	answer.Values = make([]float64, len(e.point))
	for j, v := range e.point {
		answer.Values[j] = v.float()
	}
	return answer
}

// BestPoint returns the status and, unrounded, the best feasible point that the
// oracle met, or nil. It may have one even if it gave up.
func (o Oracle) BestPoint(ctx context.Context, m *mip.Model) (mip.Status, []*big.Rat) {
	e := o.enumerate(ctx, m)
	if !e.best.finite {
		return e.status(), nil
	}
	point := make([]*big.Rat, len(e.point))
	for j, v := range e.point {
		point[j] = v.big()
	}
	return e.status(), point
}

func (o Oracle) enumerate(ctx context.Context, m *mip.Model) *enumeration {
	if m.NumLogical() > 0 {
		return o.enumerateLogical(ctx, m)
	}
	read := exactly
	if o.Rounded {
		read = simplest
	}
	e := &enumeration{tableau: newTableau(m, read), integer: m.Integer, ctx: ctx, maxNodes: cmp.Or(o.MaxNodes, maxNodes)}
	e.visit(0)
	return e
}

// Verify returns nil if a solver's status is the true one and, where that is
// Optimal, its point x is feasible and optimal to 1e-6. The solver must have run with no gap.
func (a Answer) Verify(m *mip.Model, status mip.Status, x []float64) error {
	if status != a.Status {
		return fmt.Errorf("status %v, want %v (objective %v at %v)", status, a.Status, a.Objective, a.Values)
	}
	if status != mip.Optimal {
		return nil
	}
	if err := mip.Check(m, x, mip.Tolerances{}); err != nil {
		return fmt.Errorf("point %v: %w", x, err)
	}
	if got := m.Objective(x); !Near(got, a.Objective) {
		return fmt.Errorf("objective %v at %v, want %v at %v", got, x, a.Objective, a.Values)
	}
	return nil
}

// Near reports whether got is within 1e-6 of want, relative to max(1, |want|).
func Near(got, want float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= margin*max(1, math.Abs(want))
}

type enumeration struct {
	*tableau
	integer         []bool
	best            bound
	point           []rational
	ctx             context.Context
	nodes, maxNodes int
	// hasRay means the relaxation is unbounded. With rational data, so is the model if it has any point.
	hasRay bool
	gaveUp bool
}

func (e *enumeration) status() mip.Status {
	switch {
	case e.gaveUp:
		return mip.Unknown
	case !e.best.finite:
		return mip.Infeasible
	case e.hasRay:
		return mip.Unbounded
	}
	return mip.Optimal
}

func (e *enumeration) visit(depth int) {
	e.nodes++
	e.gaveUp = e.gaveUp || e.nodes > e.maxNodes || depth > maxDepth || e.ctx.Err() != nil
	if e.gaveUp || e.hasRay && e.best.finite || !e.makeFeasible() {
		return
	}
	e.hasRay = e.hasRay || !e.minimize()
	if e.best.finite && e.objective().compare(e.best.at) >= 0 {
		return
	}
	for j, integer := range e.integer {
		if below := e.value[j].floor(); integer && below.compare(e.value[j]) != 0 {
			e.visitWith(&e.upper[j], below, depth)
			e.visitWith(&e.lower[j], below.add(integral(1)), depth)
			return
		}
	}
	e.best, e.point = bound{true, e.objective()}, slices.Clone(e.value[:len(e.integer)])
}

func (e *enumeration) visitWith(b *bound, at rational, depth int) {
	saved := *b
	*b = bound{true, at}
	e.visit(depth + 1)
	*b = saved
}

// EachPoint calls visit with every feasible point of a model whose columns are
// all integer and bounded. The slice is reused between calls.
func EachPoint(m *mip.Model, visit func(x []float64)) {
	rest := m.Clone()
	var descend func(j int)
	descend = func(j int) {
		if !rowsReachable(rest) {
			return
		}
		if j == m.NumCols() {
			visit(rest.ColLower)
			return
		}
		for v := math.Ceil(m.ColLower[j]); v <= m.ColUpper[j]; v++ {
			rest.ColLower[j], rest.ColUpper[j] = v, v
			descend(j + 1)
		}
		rest.ColLower[j], rest.ColUpper[j] = m.ColLower[j], m.ColUpper[j]
	}
	descend(0)
}

// rowsReachable reports whether each row on its own can be met within the column bounds.
func rowsReachable(m *mip.Model) bool {
	const roundOff = 1e-9
	least, most := make([]float64, m.NumRows()), make([]float64, m.NumRows())
	for j := range m.Cost {
		rows, values := m.Column(j)
		for p, i := range rows {
			a, b := values[p]*m.ColLower[j], values[p]*m.ColUpper[j]
			least[i] += min(a, b)
			most[i] += max(a, b)
		}
	}
	for i := range least {
		if least[i] > m.RowUpper[i]+roundOff || most[i] < m.RowLower[i]-roundOff {
			return false
		}
	}
	return true
}
