// Package exact checks a solution with no round-off: each float64 of the model
// and the solution counts as the rational number that it is.
package exact

import (
	"context"
	"math"
	"math/big"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// precision is in bits. Products of two float64s lie between 2^-2148 and
	// 2^2048, so no sum of fewer than 2^32 of them is ever rounded.
	precision = 2148 + 2048 + 64
	// roundOff is the share of a row's largest term that mip.Check allows for
	// the solver's own arithmetic.
	roundOff = 1e-9
	// objectiveMargin is relative. It lets a claim be printed to eight digits, as CBC does.
	objectiveMargin = 1e-6
	// pollEvery is the number of rows between looks at the context.
	pollEvery = 256
)

// Violation sums up how one kind of condition is met.
type Violation struct {
	// Count is the number of conditions broken by more than the tolerance.
	Count int
	// Amount is the largest violation of those, or if there is none, of all. Name is where it is.
	Amount float64
	Name   string
}

// note records a violation of amount, which is negative if the condition holds.
func (v *Violation) note(amount, margin *big.Float, name func(int) string, k int) {
	broken := amount.Cmp(margin) > 0
	rounded, _ := amount.Float64()
	if broken && v.Count == 0 || broken == (v.Count > 0) && rounded > v.Amount {
		v.Amount, v.Name = rounded, name(k)
	}
	if broken {
		v.Count++
	}
}

// Report is the outcome of a check.
type Report struct {
	Bounds, Integrality, Rows        Violation
	Sets, Indicators, Semicontinuous Violation
	// Objective is the solution's true value, rounded once.
	Objective float64
	// ObjectiveAgrees is true also if the solution claims no value.
	ObjectiveAgrees bool
}

// Feasible reports whether every condition holds to the tolerance.
func (r *Report) Feasible() bool {
	return r.Bounds.Count+r.Integrality.Count+r.Rows.Count+r.Sets.Count+r.Indicators.Count+r.Semicontinuous.Count == 0
}

// Check measures a solution with finite values against the valid model m. The
// rule is that of mip.Check: bounds and integrality hold to tolerance, and rows
// to tolerance plus 1e-9 of their largest term, but an all-integer row holds
// exactly at the nearest integers. A tolerance of 0 allows nothing at all.
func Check(ctx context.Context, m *mip.Model, solution *mip.Solution, tolerance float64) (Report, error) {
	var report Report
	c := checker{model: m, x: solution.Values, tolerance: tolerance}
	c.checkColumns(&report)
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := range m.RowLower {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return Report{}, ctx.Err()
		}
		columns, values := byRow.Line(i)
		amount, margin := c.measureRow(line{columns, values, m.RowLower[i], m.RowUpper[i]})
		report.Rows.note(amount, margin, m.RowName, i)
	}
	if err := c.checkLogical(ctx, &report); err != nil {
		return Report{}, err
	}
	c.sum.set(m.Offset)
	for j, cost := range m.Cost {
		c.sum.addProduct(cost, c.x[j])
	}
	report.Objective, _ = c.sum.total.Float64()
	allowed := max(tolerance, objectiveMargin)*max(1, math.Abs(solution.Objective)) + roundOff*c.sum.largest
	report.ObjectiveAgrees = math.IsNaN(solution.Objective) || math.Abs(solution.Objective-report.Objective) <= allowed
	return report, nil
}

// checker measures one point.
type checker struct {
	model        *mip.Model
	x            []float64
	tolerance    float64
	sum, rounded accumulator
	margin       big.Float
}

// line is a row of the matrix, or of an indicator.
type line struct {
	columns      []int32
	values       []float64
	lower, upper float64
}

func (c *checker) checkColumns(report *Report) {
	m, margin := c.model, big.NewFloat(c.tolerance)
	for j, v := range c.x {
		c.sum.set(v)
		report.Bounds.note(c.sum.outside(m.ColLower[j], m.ColUpper[j]), margin, m.ColName, j)
		if m.Integer[j] {
			report.Integrality.note(c.sum.outside(math.Round(v), math.Round(v)), margin, m.ColName, j)
		}
	}
}

// measureRow returns how far the point lies outside a row, and how far it may. Both last until the next call.
func (c *checker) measureRow(row line) (amount, margin *big.Float) {
	c.sum.set(0)
	for p, j := range row.columns {
		c.sum.addProduct(row.values[p], c.x[j])
	}
	if c.tolerance > 0 {
		c.margin.SetFloat64(c.tolerance + roundOff*c.sum.largest)
	}
	amount = c.sum.outside(row.lower, row.upper)
	if amount.Cmp(&c.margin) <= 0 && isIntegerRow(c.model, row) {
		if excess := c.rounded.outsideWholeSides(row, c.x); excess.Sign() > 0 {
			return excess, c.margin.SetFloat64(0)
		}
	}
	return amount, &c.margin
}

func isIntegerRow(m *mip.Model, row line) bool {
	for p, j := range row.columns {
		if a := row.values[p]; a != 0 && (!m.Integer[j] || a != math.Floor(a)) {
			return false
		}
	}
	return true
}

// outsideWholeSides returns how far a row, at the integers nearest to x, lies outside those of its sides that are integers.
func (s *accumulator) outsideWholeSides(row line, x []float64) *big.Float {
	s.set(0)
	for p, j := range row.columns {
		s.addProduct(row.values[p], math.Round(x[j]))
	}
	if row.lower != math.Floor(row.lower) {
		row.lower = math.Inf(-1)
	}
	if row.upper != math.Floor(row.upper) {
		row.upper = math.Inf(1)
	}
	return s.outside(row.lower, row.upper)
}

// accumulator is an exact sum of products.
type accumulator struct {
	total   big.Float
	largest float64 // the magnitude of the largest product, roughly, and never infinite

	a, b, product, below, above big.Float
}

func (s *accumulator) set(value float64) {
	s.total.SetPrec(precision).SetFloat64(value)
	s.largest = 0
}

func (s *accumulator) addProduct(a, b float64) {
	if a != 0 && b != 0 {
		s.product.SetPrec(precision).Mul(s.a.SetFloat64(a), s.b.SetFloat64(b))
		s.total.Add(&s.total, &s.product)
		s.largest = max(s.largest, min(math.Abs(a*b), math.MaxFloat64))
	}
}

// outside returns how far the sum lies outside [lower, upper], a negative number if within.
func (s *accumulator) outside(lower, upper float64) *big.Float {
	s.below.SetPrec(precision).Sub(s.a.SetFloat64(lower), &s.total)
	s.above.SetPrec(precision).Sub(&s.total, s.b.SetFloat64(upper))
	if s.below.Cmp(&s.above) > 0 {
		return &s.below
	}
	return &s.above
}
