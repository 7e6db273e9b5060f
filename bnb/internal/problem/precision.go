package problem

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/safe"
)

// A float such as 0.1 only stands for the number that was meant, and presolve rounds too.
// So a solution may miss a row or a bound of such numbers in its last digits, and must
// not be removed for that. Integers and short binary fractions are taken at their word.

const (
	// dataError is the share of its terms by which such a row may be missed: some tens of roundings.
	dataError = 1e-14
)

// IsExact reports whether v is unlikely to have been rounded.
func IsExact(v float64) bool { return isIntegral(v) || math.Abs(v) < 1<<30 && isIntegral(v*(1<<10)) }

// BoundError returns by how much a solution may miss a bound with this value.
func BoundError(bound float64) float64 {
	if IsExact(bound) {
		return 0
	}
	return dataError * math.Abs(bound)
}

// IsRounded reports whether row i of the LP has such numbers. A cut has not: it has paid for its own.
func (p *Problem) IsRounded(i int) bool { return i < len(p.rounded) && p.rounded[i] }

// RowError returns by how much a solution near x may miss row i.
func (p *Problem) RowError(i int, x []float64) float64 {
	if !p.IsRounded(i) {
		return 0
	}
	size := 0.0
	index, value := p.Rows.Line(i)
	for k, j := range index {
		size += math.Abs(value[k] * x[j])
	}
	return dataError * size
}

// RowErrorWithin is RowError for any solution within the bounds.
func (p *Problem) RowErrorWithin(i int, lower, upper []float64) float64 {
	if !p.IsRounded(i) {
		return 0
	}
	size := 0.0
	index, value := p.Rows.Line(i)
	for k, j := range index {
		from, to := p.WithinReach(lower[j], upper[j])
		size += math.Abs(value[k]) * max(-from, to)
	}
	return dataError * size
}

// RowDoubt returns by how much the last digits of its numbers may move row i, at any
// point whose integers are within the bounds and whose other columns are near x.
func (p *Problem) RowDoubt(i int, x, lower, upper []float64) float64 {
	if !p.IsRounded(i) {
		return 0
	}
	size := 0.0
	index, value := p.Rows.Line(i)
	for k, j := range index {
		far := math.Abs(x[j])
		if p.Integral[j] {
			from, to := p.WithinReach(lower[j], upper[j])
			far = max(-from, to)
		}
		size += math.Abs(value[k]) * far
	}
	return 2 * safe.Epsilon * size
}

// WithinReach returns the range over which round-off on a column with these bounds is paid for.
func (p *Problem) WithinReach(lower, upper float64) (from, to float64) {
	if from = lower; math.IsInf(lower, -1) {
		from = min(upper, 0) - p.Reach
	}
	if to = upper; math.IsInf(upper, 1) {
		to = max(lower, 0) + p.Reach
	}
	return from, to
}

// measurePrecision finds the rows with rounded numbers, and the reach.
func (p *Problem) measurePrecision() {
	p.rounded = make([]bool, p.NumRows())
	for i := range p.rounded {
		p.rounded[i] = !IsExact(p.RowLower[i]) || !IsExact(p.RowUpper[i])
	}
	for k, i := range p.Matrix.Index {
		p.rounded[i] = p.rounded[i] || !IsExact(p.Matrix.Value[k])
	}
	p.Reach = lpcore.Reach(p.Model)
}

// variableBoundOf solves a·x + b·y ≤ side, for x, rounding outward over the range of y.
func variableBoundOf(a, b, side float64, y int32, lower, upper float64) (v VariableBound, ok bool) {
	constant := safe.Quotient(side, math.Abs(a))
	slope, ok := constant.Round(safe.Quotient(b, math.Abs(a)), lower, upper)
	if !IsExact(a) || !IsExact(b) || !IsExact(side) {
		constant.Add(dataError * (math.Abs(constant.Value()) + math.Abs(slope)*finiteSize(lower, upper)))
	}
	if a > 0 {
		return VariableBound{y, -slope, constant.Upper()}, ok
	}
	return VariableBound{y, slope, -constant.Upper()}, ok
}

// finiteSize returns the larger magnitude of the finite bounds, and at least 1.
func finiteSize(lower, upper float64) float64 {
	size := 1.0
	for _, bound := range [...]float64{lower, upper} {
		if !math.IsInf(bound, 0) {
			size = max(size, math.Abs(bound))
		}
	}
	return size
}
