package presolve

import (
	"math"
	"slices"
)

// largestShiftedTerm keeps the round-off that an inexact shift leaves in the sides far below the tolerance.
const largestShiftedTerm = 1e6

// An integer column with two values becomes a binary, x = y + l, which opens it
// to probing and the clique rules. One whose range lies off zero is moved until
// its nearer bound is zero. The undo adds the shift back.
func integerShiftRule() rule {
	return rule{
		name: "integer-shift", summary: "shifts integer columns to zero, which makes those with two values binary",
		sweep: shiftIntegers, needsIntegers: true,
	}
}

func shiftIntegers(p *problem) {
	for j := range p.numCols() {
		bounds := p.colBounds(j)
		shift := bounds.clamp(0)
		if bounds.upper-bounds.lower == 1 {
			shift = bounds.lower
		}
		if shift == 0 || !p.integer[j] || p.colGone[j] || bounds.isPoint() || !p.hasIntegralBounds(j) || p.stopped() {
			continue
		}
		if !p.isLogical(j) && p.canShift(j, shift) {
			p.because(none, j)
			p.shiftColumn(j, shift)
		}
	}
}

// canShift says whether a shift of column j adds no large terms that cancel to the objective,
// and is small in each row, or brings its sides exactly nearer to zero.
func (p *problem) canShift(j int32, shift float64) bool {
	if cost := math.Abs(p.cost[j]); shift < 0 && p.upper[j] == 0 && cost > min(largestShiftedTerm, widestCostGrowth*p.leastCost) {
		return false
	}
	return math.Abs(shift) <= hugeBound && !slices.ContainsFunc(p.cols[j], func(e entry) bool {
		if math.Abs(shift*e.value) <= largestShiftedTerm {
			return false
		}
		sides := p.rowSides(e.index)
		grows := math.Abs(sides.smallestEnd()-e.value*shift) > math.Abs(sides.smallestEnd())
		return grows || p.rounded[e.index] || sideLoss(sides, e.value, shift, 1) != 0
	})
}

// shiftColumn lets integer column j stand for its old value less an integer.
func (p *problem) shiftColumn(j int32, shift float64) {
	p.log(step{kind: shiftStep, col: j, value: shift}, nil, nil)
	p.note(columnShifted, j, shift)
	p.offset.AddProduct(p.cost[j], shift)
	for _, e := range p.cols[j] {
		p.shiftSides(e.index, -e.value, shift)
	}
	p.replaceBounds(j, p.colBounds(j).shift(-shift))
	p.bounds++
}

func (s *solution) undoShift(t *step) { s.x[t.col] += t.value }
