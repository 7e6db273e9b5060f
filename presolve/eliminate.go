package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// cancelledEntry is the share of its old value below which an updated coefficient
// or cost counts as zero. It is wider than one operation's round-off because
// eliminations pile up.
const cancelledEntry = 1e-11

// New entries stay within this range. Other solvers drop entries of 1e-9 and less as they read a file.
const smallestEntry, largestEntry = 1e-7, 1e9

// widestCostRatio limits what an elimination adds to a cost, as a multiple of that
// cost. Beyond it a penalty pushes the true costs into the last digits.
const widestCostRatio = 1e6

func updated(old, change float64) float64 {
	if sum := old + change; math.Abs(sum) > cancelledEntry*math.Abs(old) {
		return sum
	}
	return 0
}

// addMultiple adds factor times an equation to row i, and logs nothing.
func (p *problem) addMultiple(i int32, factor float64, equation int32) {
	for _, e := range p.rows[equation] {
		place, old := p.find(i, e.index), 0.0
		if place != none {
			old = p.rows[i][place].value
		}
		p.putEntry(i, e.index, place, updated(old, factor*e.value))
		p.spend(1 + min(len(p.rows[i]), len(p.cols[e.index]))/4)
	}
	p.shiftSides(i, factor*p.rowLower[equation])
	p.sideSize[i] = max(p.sideSize[i], math.Abs(factor)*p.sideSize[equation])
}

// eliminate removes column j through row i, which takes over the column's bounds:
//
//	L ≤ a·x + r ≤ U, l ≤ x ≤ u   becomes   r in [L, U] - a·[l, u].
//
// If the row is an equation, x = (L - r)/a replaces the column in the objective
// and in other rows. Otherwise the column must be continuous, with no cost and
// no other row. If it is integer, the rule answers for the equation keeping it whole.
// It answers for canCombine too.
//
// The undo computes x from r. The column takes the place in the basis that the
// row had, so duals and basis are exact.
func (p *problem) eliminate(j, i int32) {
	a, sides, bounds := p.coefficient(i, j), p.rowSides(i), p.colBounds(j)
	p.because(i, j)
	if len(p.cols[j]) > 1 {
		s := p.stakesOf(i, j)
		for _, e := range p.cols[j] {
			if e.index != i {
				p.crossMultiply(combination{e.index, i, j, e.value, a}, s)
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
	for _, e := range p.colCopy {
		p.addMultiple(e.index, -e.value/a, i)
		p.note(rowCombined, e.index, -e.value/a)
	}
	if cost != 0 {
		p.offset += cost / a * sides.lower
		for _, e := range p.rowCopy {
			p.cost[e.index] = updated(p.cost[e.index], -cost/a*e.value)
			p.touchCol(e.index)
		}
	}
	p.note(rowWidened, i, 0)
	p.moveSides(i, sides.minus(bounds.times(a)))
}

// keepsCosts says whether eliminating column j through row i, where it has the
// coefficient a, swamps no cost.
func (p *problem) keepsCosts(j, i int32, a float64) bool {
	return p.cost[j] == 0 || !slices.ContainsFunc(p.rows[i], func(e entry) bool {
		return e.index != j && p.swamps(p.cost[j]/a*e.value, e.index)
	})
}

// swamps says whether adding to the cost of column j drowns that cost, or the model's small ones.
func (p *problem) swamps(added float64, j int32) bool {
	return math.Abs(added) > widestCostRatio*max(math.Abs(p.cost[j]), p.smallCost)
}

// canCombine says whether eliminating column j through row i, where it has the
// coefficient a, rounds nothing that matters.
func (p *problem) canCombine(j, i int32, a float64) bool {
	s := p.stakesOf(i, j)
	if !s.ray {
		return true
	}
	for _, e := range p.cols[j] {
		if e.index == i {
			continue
		}
		if _, ok := p.multiplier(combination{e.index, i, j, e.value, a}, s); !ok {
			return false
		}
	}
	return true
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
// If x is integer, that must make it whole for every value of y. Duals are lost.
// Nothing is done if x's cost would swamp y's.
func (p *problem) substitute(x int32, a float64, y int32, b float64) {
	if p.colGone[x] || p.colGone[y] || p.status != Reduced {
		return
	}
	if a == 0 {
		p.fixColumn(x, b)
		return
	}
	if p.swamps(a*p.cost[x], y) {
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
	rest := dot(s.record.rowTerms(t), s.x)
	allowed := interval{t.other.lower - rest, t.other.upper - rest}.over(t.value)
	start := t.bounds.smallestEnd()
	x := allowed.clamp(start)
	// A violation of the reduced row lands on the bound or on the rows, wherever it is smaller.
	if t.weight <= 1 {
		x = t.bounds.clamp(x)
	}
	if t.integer && math.Abs(x-math.Round(x))*t.weight < wholeMargin {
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
