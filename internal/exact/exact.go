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
	Bounds, Integrality, Rows Violation
	// Objective is the solution's true value, rounded once.
	Objective float64
	// ObjectiveAgrees is true also if the solution claims no value.
	ObjectiveAgrees bool
}

// Feasible reports whether every condition holds to the tolerance.
func (r *Report) Feasible() bool { return r.Bounds.Count+r.Integrality.Count+r.Rows.Count == 0 }

// Check measures a solution with finite values against the valid model m. The
// rule is that of mip.Check: bounds and integrality hold to tolerance, and rows
// to tolerance plus 1e-9 of their largest term, but an all-integer row holds
// exactly at the nearest integers. A tolerance of 0 allows nothing at all.
func Check(ctx context.Context, m *mip.Model, solution *mip.Solution, tolerance float64) (Report, error) {
	var (
		report       Report
		sum, rounded accumulator
		margin       big.Float
	)
	x := solution.Values
	margin.SetFloat64(tolerance)
	for j, v := range x {
		sum.set(v)
		report.Bounds.note(sum.outside(m.ColLower[j], m.ColUpper[j]), &margin, m.ColName, j)
		if m.Integer[j] {
			report.Integrality.note(sum.outside(math.Round(v), math.Round(v)), &margin, m.ColName, j)
		}
	}
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := range m.RowLower {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return Report{}, ctx.Err()
		}
		sum.set(0)
		columns, values := byRow.Line(i)
		for p, j := range columns {
			sum.addProduct(values[p], x[j])
		}
		if tolerance > 0 {
			margin.SetFloat64(tolerance + roundOff*sum.largest)
		}
		amount := sum.outside(m.RowLower[i], m.RowUpper[i])
		if amount.Cmp(&margin) <= 0 && isIntegerRow(m, columns, values) {
			if excess := rounded.outsideWholeSides(m, i, columns, values, x); excess.Sign() > 0 {
				amount = excess
				margin.SetFloat64(0)
			}
		}
		report.Rows.note(amount, &margin, m.RowName, i)
	}
	sum.set(m.Offset)
	for j, cost := range m.Cost {
		sum.addProduct(cost, x[j])
	}
	report.Objective, _ = sum.total.Float64()
	allowed := max(tolerance, objectiveMargin)*max(1, math.Abs(solution.Objective)) + roundOff*sum.largest
	report.ObjectiveAgrees = math.IsNaN(solution.Objective) || math.Abs(solution.Objective-report.Objective) <= allowed
	return report, nil
}

func isIntegerRow(m *mip.Model, columns []int32, values []float64) bool {
	for p, j := range columns {
		if values[p] != 0 && (!m.Integer[j] || values[p] != math.Floor(values[p])) {
			return false
		}
	}
	return true
}

// outsideWholeSides returns how far row i, at the integers nearest to x, lies outside those of its sides that are integers.
func (s *accumulator) outsideWholeSides(m *mip.Model, i int, columns []int32, values, x []float64) *big.Float {
	s.set(0)
	for p, j := range columns {
		s.addProduct(values[p], math.Round(x[j]))
	}
	lower, upper := m.RowLower[i], m.RowUpper[i]
	if lower != math.Floor(lower) {
		lower = math.Inf(-1)
	}
	if upper != math.Floor(upper) {
		upper = math.Inf(1)
	}
	return s.outside(lower, upper)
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
