package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// cancelledEntry is the share of its old value below which an updated coefficient
// or cost counts as zero. It is wider than one operation's round-off because
// eliminations pile up.
const cancelledEntry = 1e-11

// New entries stay within this range. Other solvers drop entries of 1e-9 and less as they read a file.
const smallestEntry, largestEntry = 1e-7, 1e9

// postsolveShare is the share of the feasibility tolerance that the round-off of one undo may use up.
const postsolveShare = 0.25

// eliminate removes column j through row i, which takes over the column's bounds:
//
//	L ≤ a·x + r ≤ U, l ≤ x ≤ u   becomes   r in [L, U] - a·[l, u].
//
// If the row is an equation, x = (L - r)/a replaces the column in the objective
// and in other rows. Otherwise the column must be continuous, with no cost and
// no other row. If it is integer, the rule answers for the equation keeping it integral.
// It answers for canEliminate too.
//
// The undo computes x from r. The column takes the place in the basis that the
// row had, so duals and basis are exact.
func (p *problem) eliminate(j, i int32) {
	p.because(i, j)
	if a := p.coefficient(i, j); p.isIntegralButForRoundOff(j, i) {
		side := math.Round(p.rowLower[i] / a)
		p.scaleToIntegral(i, math.Abs(a), interval{side, side}.times(math.Copysign(1, a)))
	}
	a, sides, bounds := p.coefficient(i, j), p.rowSides(i), p.colBounds(j)
	if len(p.cols[j]) > 1 {
		q := p.solvedFor(j, i, a, sides.lower)
		for _, e := range p.cols[j] {
			if e.index != i {
				p.crossMultiply(combination{e.index, e.value, q})
			}
		}
	}
	p.rowCopy, p.colCopy = allBut(p.rowCopy, p.rows[i], j), allBut(p.colCopy, p.cols[j], i)
	cost := p.cost[j]
	p.log(step{
		kind: eliminateStep, row: i, col: j, value: a, cost: cost, bounds: bounds, other: sides,
		integer: p.integer[j], weight: max(math.Abs(a), largest(p.colCopy)),
	}, p.rowCopy, p.colCopy)
	p.note(columnEliminated, j, 0)
	p.dropColumn(j)
	for _, e := range p.rowCopy {
		p.weight[e.index] = max(p.weight[e.index], p.weight[j]*math.Abs(e.value/a))
	}
	q := p.solvedFor(j, i, a, sides.lower)
	for _, e := range p.colCopy {
		p.addMultiple(combination{e.index, e.value, q})
		p.note(rowCombined, e.index, -e.value/a)
	}
	if cost != 0 {
		p.spreadCost(cost, q)
	}
	p.note(rowWidened, i, 0)
	p.widenSides(i, a, bounds)
	p.noteRange(lowerSideSet, upperSideSet, i, sides, p.rowSides(i))
}

// widenSides lets the sides of row i take over the range of the term a·x.
func (p *problem) widenSides(i int32, a float64, bounds interval) {
	var term activity
	term.add(a, bounds, 1)
	old := p.rowSides(i)
	sides, rough := term.possible(old), old.minus(bounds.times(a))
	if rough.lower == 0 && math.Abs(sides.lower) < largestCancelled {
		sides.lower = 0
	}
	if rough.upper == 0 && math.Abs(sides.upper) < largestCancelled {
		sides.upper = 0
	}
	if bound := bounds.smallestEnd(); !p.widened[i] && (p.rounded[i] || !isShort(bound)) {
		p.sideSize[i] = max(p.sideSize[i], math.Abs(a*bound))
	}
	p.moveSides(i, sides)
}

// canEliminate says whether an equation can stand in for its column without
// rounding anything that matters: in the objective, in other rows or in postsolve.
func (p *problem) canEliminate(q *solved) bool {
	if p.isLogical(q.col) {
		return false
	}
	cancelled, continuous := p.cancelledSize(q)
	if !p.keepsCosts(q, cancelled) {
		return false
	}
	// Postsolve passes on the last digits of the continuous values that cancel.
	if safe.Epsilon*min(cancelled, continuous)*p.weight[q.col] > postsolveShare*p.tol.Feasibility {
		return false
	}
	for _, e := range p.cols[q.col] {
		if e.index == q.row {
			continue
		}
		if _, ok := p.multiplier(combination{e.index, e.value, q}); !ok {
			return false
		}
	}
	return true
}

// expressing is solvedFor for an elimination. The equation must keep an integer column
// integral, and is then taken as the equation of integers that it is but for round-off.
func (p *problem) expressing(j, i int32, a, side float64) *solved {
	if !p.isIntegralButForRoundOff(j, i) {
		return p.solvedFor(j, i, a, side)
	}
	entries := slices.Clone(p.rows[i])
	for k := range entries {
		entries[k].value = math.Round(entries[k].value / a)
	}
	return &solved{row: i, col: j, entries: entries, pivot: 1, side: math.Round(side / a)}
}

func (p *problem) isIntegralButForRoundOff(j, i int32) bool {
	return p.integer[j] && (p.rounded[i] || p.sideSize[i] > 0)
}

// cancelledSize returns how much can cancel in the sum that gives an equation's column,
// and how large the continuous terms of that sum can be.
func (p *problem) cancelledSize(q *solved) (cancelled, continuous float64) {
	positive, negative := max(-q.side, 0), max(q.side, 0)
	total, widest := math.Abs(q.side), math.Abs(q.side)
	for _, e := range q.entries {
		if e.index == q.col {
			continue
		}
		term := p.likelyBounds(e.index).times(e.value)
		positive, negative = positive+max(term.upper, 0), negative+max(-term.lower, 0)
		size := max(-term.lower, term.upper)
		total, widest = total+size, max(widest, size)
		if !p.integer[e.index] {
			continuous += size
		}
	}
	// No term cancels itself, even if it can take either sign.
	return min(positive, negative, safe.AddUp(total, -widest)) / math.Abs(q.pivot), continuous / math.Abs(q.pivot)
}

// fillIsInRange says whether eliminating column j through row i, where it has the
// coefficient a, makes only entries of a usable magnitude.
func (p *problem) fillIsInRange(j, i int32, a float64) bool {
	factors, entries := magnitudes(p.rows[i], j).over(math.Abs(a)), magnitudes(p.cols[j], i)
	return len(p.cols[j]) == 1 ||
		(factors.lower >= 1 || factors.lower*entries.lower >= smallestEntry) &&
			(factors.upper <= 1 || factors.upper*entries.upper <= largestEntry)
}

// eliminateFree removes column j together with equation i. The rows must imply
// the column's bounds.
func (p *problem) eliminateFree(j, i int32) {
	p.eliminate(j, i)
	p.removeRow(i)
}

// substitute removes column x, given that x = a·y + b in some optimal solution.
// If x is integer, that must make it integral for every value of y. Duals are lost.
// Nothing is done if that would round what matters.
func (p *problem) substitute(x int32, a float64, y int32, b float64) {
	if p.colGone[x] || p.colGone[y] || p.status != Reduced {
		return
	}
	if a == 0 {
		p.fixColumn(x, b)
		return
	}
	q := solved{row: none, col: x, entries: []entry{{index: x, value: 1}, {index: y, value: -a}}, pivot: 1, side: b}
	q.rounded, q.givenRounded = !isShort(a), !isShort(a)
	if !p.canEliminate(&q) {
		return
	}
	saved := p.blame
	p.because(none, y)
	p.note(columnExpressed, x, a)
	i := p.addRow([]int32{x, y}, []float64{1, -a}, interval{b, b})
	p.eliminate(x, i)
	p.rowToBounds(i, 1)
	p.blame = saved
}

func (s *solution) undoEliminate(t *step) {
	allowed := s.roomLeft(t).over(t.value)
	start := t.bounds.smallestEnd()
	x := allowed.clamp(start)
	// A violation of the reduced row lands on the bound or on the rows, wherever it is smaller.
	if t.weight <= 1 {
		x = t.bounds.clamp(x)
	}
	if t.integer && math.Abs(x-math.Round(x))*t.weight < integralMargin {
		x = math.Round(x)
	}
	s.x[t.col] = x
	if s.hasDuals() {
		s.undoEliminateDuals(t, start, allowed)
	}
}

func (s *solution) undoEliminateDuals(t *step, start float64, allowed interval) {
	i, j := t.row, t.col
	s.z[j] = -t.value * s.y[i]
	s.y[i] += (t.cost - dot(s.record.colTerms(t), s.y)) / t.value
	switch {
	case s.rowStatus[i] != mip.Basic:
		s.colStatus[j] = mirror(s.rowStatus[i], t.value > 0)
	case t.other.isPoint() || allowed.clamp(start) != start:
		s.colStatus[j] = mip.Basic
		s.rowStatus[i] = at((start > allowed.upper) == (t.value > 0))
	default:
		s.colStatus[j] = placeAt(start, t.bounds)
	}
}
