package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// A column is tried if at most maxBlockingLocks rows, none longer than longestResolved, limit its move.
const maxBlockingLocks = 8

// Let a column lose nothing in cost by falling, and let a row limit it from above. If the bounds
// put that limit at or above each of the column's lower limits, then any point that violates the row
// is mended by lowering the column, and the row is dropped. So z ≥ x + y - 1 is all that stays of a
// product z = x·y that has a cost. On clauses this is blocked clause elimination (Järvisalo, Biere and
// Heule, 2010). For an integer column the row's limit must be integral. The relaxation
// keeps its optimum. The undo lowers the column as far as the row asks.
func blockedRowsRule() rule {
	return rule{
		name: "blocked-rows", summary: "drops a row that one of its columns can always satisfy at no loss",
		sweep: dropBlockedRows, class: exhaustive, needsIntegers: true, cutsFeasible: true, hidesSymmetry: true,
	}
}

type blockedRowFinder struct {
	*problem
	sum *safe.Row
	// opposing and helped have the column's entries in the rows that its move harms, and in those that it only helps.
	opposing, helped []entry
}

func dropBlockedRows(p *problem) {
	f := blockedRowFinder{problem: p, sum: safe.NewRow(int(p.numCols()))}
	for m := range move(2 * p.numCols()) {
		j := m.col()
		if p.locks(m) <= maxBlockingLocks && p.locks(m.reverse()) > 0 && m.sign()*p.cost[j] <= 0 &&
			!p.isLogical(j) && p.hasIntegralBounds(j) && !p.stopped() && f.sortRows(m) {
			f.dropRows(m)
		}
	}
}

// sortRows fills opposing and helped, and says whether the opposing rows are short enough.
func (f *blockedRowFinder) sortRows(m move) bool {
	f.opposing, f.helped = f.opposing[:0], f.helped[:0]
	f.spend(len(f.cols[m.col()]))
	for _, e := range f.cols[m.col()] {
		isLong := len(f.rows[e.index]) > longestResolved
		switch harms := isFinite(f.rowSides(e.index).end(m.sign()*e.value > 0)); {
		case harms && isLong:
			return false
		case harms:
			f.opposing = append(f.opposing, e)
		case !isLong:
			f.helped = append(f.helped, e)
		}
	}
	return true
}

func (f *blockedRowFinder) dropRows(m move) {
	j := m.col()
	for _, e := range f.helped {
		i := e.index
		// The row is met at the column's bound, whatever the other columns do.
		need := f.activity[i].certainFor(e.value, f.colBounds(j), f.rowSides(i)).overInwards(e.value).times(m.sign()).lower
		if f.spend(1); need > f.colBounds(j).times(m.sign()).upper || !f.canMend(j, e) ||
			slices.ContainsFunc(f.opposing, func(other entry) bool { return !f.leaveRoom(m, e, other) }) {
			continue
		}
		f.because(none, j)
		f.rowCopy = allBut(f.rowCopy, f.rows[i], j)
		f.log(step{kind: escapeStep, row: i, col: j, value: e.value, other: f.rowSides(i), upper: m.up()}, f.rowCopy, nil)
		f.note(rowBlocked, i, 0)
		for _, other := range f.rowCopy {
			f.weight[other.index] = max(f.weight[other.index], f.weight[j]*math.Abs(other.value/e.value))
		}
		f.removeRow(i)
	}
}

// canMend says whether postsolve can put column j at the limit that the row of e sets.
func (f *blockedRowFinder) canMend(j int32, e entry) bool {
	i := e.index
	if f.integer[j] {
		return math.Abs(e.value) == 1 && isResolvable(f.rowSides(i).smallestEnd(), true) && f.isExactRow(i, true)
	}
	f.spend(len(f.rows[i]))
	return math.Abs(e.value) >= goodPivotShare*largest(f.rows[i]) && safe.Epsilon*f.reach(j)*f.weight[j] <= postsolveShare*f.tol.Feasibility
}

// leaveRoom says whether the bounds imply the resolvent of the rows of two entries of the moving column.
func (f *blockedRowFinder) leaveRoom(m move, helped, opposing entry) bool {
	f.sum.Clear()
	f.addToSum(half{helped.index, -math.Copysign(1, m.sign()*helped.value)}, math.Abs(opposing.value))
	f.addToSum(half{opposing.index, math.Copysign(1, m.sign()*opposing.value)}, math.Abs(helped.value))
	excess := f.sum.Side.Neg()
	for _, j := range f.sum.Index {
		// Dropping -a·x from a side adds the greatest a·x to it.
		if coef := f.sum.Coef(j); j != m.col() && !coef.IsZero() && !excess.Drop(coef.Neg(), f.lower[j], f.upper[j]) {
			return false
		}
	}
	return excess.Upper() <= 0
}

func (f *blockedRowFinder) addToSum(h half, factor float64) {
	f.spend(4 * len(f.rows[h.row]))
	f.sum.Side.AddProduct(factor, f.side(h))
	for _, e := range f.rows[h.row] {
		f.sum.Add(e.index, h.sign*factor, e.value)
	}
}
