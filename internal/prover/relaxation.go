package prover

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/prover/rational"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// The cost of a column with one bound is shifted by shiftShare of its own size and the largest cost's,
	// which must be well above dualTolerance.
	shiftShare, dualTolerance = 2e-9, 1e-9
	leastShift                = 2e-8
	// A multiplier below negligibleShare of the largest is round-off.
	negligibleShare = 1e-14
)

// relaxation is the LP of the current node.
type relaxation struct {
	*lpcore.Solver
	problem *problem
	domain  *domain
	// rows are the problem's, and then the cuts.
	rows []*row
	// shifted is nil, or has the costs that the LP has in the place of the true ones.
	costs, shifted []float64
}

func newRelaxation(ctx context.Context, d *domain, seed uint64) (*relaxation, error) {
	p := d.problem
	m := *p.Relaxation()
	m.Sense, m.Offset, m.Cost = mip.Minimize, 0, seq.Map(p.Cost, func(c float64) float64 { return p.Sense.Sign() * c })
	solver, err := lpcore.New(ctx, &m, lpcore.Options{Tolerances: mip.Tolerances{Dual: dualTolerance}, Seed: seed})
	if err != nil {
		return nil, err
	}
	r := &relaxation{Solver: solver, problem: p, domain: d, rows: slices.Clone(p.rows), costs: m.Cost}
	d.changed = r.loadBounds
	for j := range int32(p.NumCols()) {
		r.loadBounds(j)
	}
	return r, nil
}

// loadBounds leaves out those derived for continuous columns, which hold anyway.
func (r *relaxation) loadBounds(col int32) {
	if r.problem.Integer[col] {
		r.SetColumnBounds(int(col), r.domain.limit(col, lower), r.domain.limit(col, upper))
	}
}

// shiftCosts makes each column with one bound a little cheaper away from it. Its true reduced cost is then beyond round-off on the side that has the bound.
func (r *relaxation) shiftCosts() {
	largest, shifted := largestSize(r.costs), slices.Clone(r.costs)
	for j, ends := range r.domain.bounds {
		if (ends[lower] == nil) != (ends[upper] == nil) {
			shifted[j] -= endFor(ends[upper] == nil).sign() * max(leastShift, shiftShare*(math.Abs(r.costs[j])+largest/100))
		}
	}
	if !slices.Equal(shifted, r.costs) {
		r.shifted = shifted
		r.SetCosts(shifted)
	}
}

// solve may end once the optimum is past a cutoff, which may be infinite.
func (r *relaxation) solve(ctx context.Context, cutoff float64) mip.Status {
	limits := lpcore.Limits{Cutoff: cutoff, HasCutoff: !math.IsInf(cutoff, 0)}
	status := r.Solve(ctx, limits)
	if status == mip.Unbounded && r.shifted != nil {
		r.shifted = nil
		r.SetCosts(r.costs)
		status = r.Solve(ctx, limits)
	}
	return status
}

func (r *relaxation) addRows(rows []*row) error {
	var lines sparse.Matrix
	for _, added := range rows {
		lines.Append(added.index, added.value)
	}
	r.rows = append(r.rows, rows...)
	limits := func(e end) []float64 { return seq.Map(rows, func(added *row) float64 { return added.limit(e) }) }
	return r.AddRows(mip.Matrix(lines), limits(lower), limits(upper))
}

// dropSlackCuts keeps the rows before first.
func (r *relaxation) dropSlackCuts(first int) {
	drop, kept := make([]bool, len(r.rows)), r.rows[:first]
	for i := first; i < len(drop); i++ {
		if drop[i] = r.RowStatus(i) == mip.Basic; !drop[i] {
			kept = append(kept, r.rows[i])
		}
	}
	r.rows = kept
	r.RemoveRows(drop)
}

// weigh rounds a multiplier for each row to so many bits. It leaves out those that are negligible or ask for a side that is open.
func (r *relaxation) weigh(multipliers []float64, bits int) (rows []weighted) {
	largest := largestSize(multipliers)
	for i, y := range multipliers {
		if math.Abs(y) > negligibleShare*largest && largest < mip.Infinity && r.rows[i].sides[endFor(y > 0)] != nil {
			rows = append(rows, weighted{r.rows[i], binary(toBits(y, bits))})
		}
	}
	return rows
}

// solveExactly returns the truth about the LP, and the rows that prove it.
func (r *relaxation) solveExactly(ctx context.Context) (*rational.Answer, []weighted, error) {
	if r.shifted != nil {
		r.SetCosts(r.costs)
		defer r.SetCosts(r.shifted)
	}
	suspect := int32(-1)
	if r.Solve(ctx, lpcore.Limits{}) == mip.Infeasible {
		suspect = r.variableOfRay()
	}
	answer, err := rational.Solve(ctx, r.exactProgram(), r.Basis(), suspect)
	if err != nil {
		return nil, nil, err
	}
	var rows []weighted
	for i, y := range answer.Duals {
		if y != nil {
			rows = append(rows, weighted{r.rows[i], y})
		}
	}
	return answer, rows, nil
}

// variableOfRay returns the basic variable whose row of the tableau has shown that the LP is infeasible, or -1.
func (r *relaxation) variableOfRay() int32 {
	sum := make([]float64, r.NumCols()+r.NumRows())
	for i, y := range r.DualRay() {
		sum[r.NumCols()+i] = y
		for p, j := range r.rows[i].index {
			sum[j] += y * r.rows[i].value[p]
		}
	}
	found, largest := int32(-1), 0.0
	for _, j := range r.BasicVariables() {
		if math.Abs(sum[j]) > largest {
			found, largest = j, math.Abs(sum[j])
		}
	}
	return found
}

func (r *relaxation) exactProgram() *rational.Program {
	p, n := r.problem, r.NumCols()
	ends := [2][]*big.Rat{make([]*big.Rat, n+len(r.rows)), make([]*big.Rat, n+len(r.rows))}
	program := &rational.Program{Columns: make([][]rational.Entry, n), Cost: make([]*big.Rat, n), Lower: ends[lower], Upper: ends[upper]}
	for k, j := range p.objective.index {
		program.Cost[j] = p.objective.coef(k)
	}
	for v, line := range slices.Concat(p.bounds, r.rows) {
		for e, s := range line.sides {
			if v < n && p.Integer[v] && r.domain.bounds[v][e] != nil {
				ends[e][v] = r.domain.bounds[v][e].exact
			} else if s != nil {
				ends[e][v] = s.exact
			}
		}
	}
	for i, line := range r.rows {
		for k, j := range line.index {
			program.Columns[j] = append(program.Columns[j], rational.Entry{Index: int32(i), Value: line.coef(k)})
		}
	}
	return program
}
