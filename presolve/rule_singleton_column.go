package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// leastSlackPivot is the smallest share of its row's largest entry that a column
// with a cost may have: its cost reaches the other columns divided by it.
const leastSlackPivot = 1e-6

// A column in one row is that row's slack. It leaves, and the row's sides take
// over its bounds; if those are implied, the row goes too. With a cost, the row
// must be an equation, or the cost must push the column until the row is tight.
// An integer column leaves only if the row keeps it integral. The undo is eliminate's.
func singletonColumnRule() rule {
	return rule{
		name: "singleton-column", summary: "removes columns that are in one row, and the row with a free one",
		givesDuals: true, cutsFeasible: true,
		column: func(p *problem, j int32) {
			if len(p.cols[j]) == 1 && len(p.rows[p.cols[j][0].index]) < longLine {
				removeSingletonColumn(p, j, false)
			}
		},
		// A change in a row does not queue its columns, so they are all seen again here.
		sweep: func(p *problem) { sweepSingletonColumns(p, false) },
	}
}

func sweepSingletonColumns(p *problem, slacks bool) {
	for j := range p.numCols() {
		if len(p.cols[j]) == 1 && !p.stopped() {
			removeSingletonColumn(p, j, slacks)
		}
	}
}

func removeSingletonColumn(p *problem, j int32, slacks bool) {
	i, a := p.cols[j][0].index, p.cols[j][0].value
	if len(p.rows[i]) == 1 || p.colBounds(j).isPoint() || p.isLogical(j) {
		return
	}
	p.because(i, j)
	freeBelow, freeAbove := p.freeEnds(j)
	free := freeBelow && freeAbove
	switch cost := p.cost[j]; {
	case p.isEquation(i):
		if !free && (!slacks || p.isPenalty(j, i)) || !p.canSolveFor(j, i, a, p.rowLower[i]) {
			return
		}
	case cost == 0:
		if p.integer[j] || p.upLocks[j] == 0 || p.downLocks[j] == 0 {
			return // dual-fixing does better with one side
		}
	case cost > 0 && freeBelow, cost < 0 && freeAbove:
		upper := (cost < 0) == (a > 0)
		if side := p.rowSides(i).end(upper); !isFinite(side) || !p.canSolveFor(j, i, a, side) {
			return
		}
		p.dropBound(j, cost < 0)
		p.makeEquation(i, upper)
	default:
		return
	}
	p.eliminateImplied(j, i, freeBelow, freeAbove)
}

// isPenalty says whether column j of a linear program is one of several costly slacks of row i. Solving for it
// would spread its cost over the row, and spoil a start from which the dual simplex method needs no phase 1.
func (p *problem) isPenalty(j, i int32) bool {
	if p.liveIntegers > 0 || p.cost[j] == 0 {
		return false
	}
	p.spend(len(p.rows[i]))
	return slices.ContainsFunc(p.rows[i], func(e entry) bool { return e.index != j && len(p.cols[e.index]) == 1 && p.cost[e.index] != 0 })
}

// eliminateImplied eliminates column j through row i, without the bounds that are implied.
func (p *problem) eliminateImplied(j, i int32, freeBelow, freeAbove bool) {
	a := p.coefficient(i, j)
	p.eliminate(j, i)
	if a < 0 {
		freeBelow, freeAbove = freeAbove, freeBelow
	}
	if sides := p.rowSides(i).opened(freeAbove, freeBelow); sides == integralLine() {
		p.removeRow(i)
	} else {
		p.moveSides(i, sides)
	}
}

// canSolveFor says whether column j, with coefficient a, can be computed from row i held at side.
func (p *problem) canSolveFor(j, i int32, a, side float64) bool {
	p.spend(len(p.rows[i]))
	if p.integer[j] && !p.keepsIntegral(j, i, a, side) ||
		!p.integer[j] && p.cost[j] != 0 && math.Abs(a) < leastSlackPivot*largest(p.rows[i]) {
		return false
	}
	return p.canEliminate(p.expressing(j, i, a, side))
}

// keepsIntegral says whether row i, held at side, gives column j a integer value at every integer point.
func (p *problem) keepsIntegral(j, i int32, a, side float64) bool {
	if !isMultiple(side, a) || !p.hasIntegralBounds(j) || math.Abs(side)+math.Abs(a*p.colBounds(j).largestEnd()) > safe.MaxInteger {
		return false
	}
	drift := math.Abs(math.FMA(math.Round(side/a), a, -side))
	for _, e := range p.rows[i] {
		if !p.integer[e.index] || !isMultiple(e.value, a) || math.Abs(e.value/a) < 0.5 {
			return false
		}
		drift += math.Abs(math.FMA(math.Round(e.value/a), a, -e.value)) * p.reach(e.index)
	}
	return drift <= p.tol.Primal
}
