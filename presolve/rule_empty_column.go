package presolve

import "math"

// A column in no row goes to the bound that its cost favours. If that bound is
// infinite, the model is unbounded or infeasible. An integer column's bounds are
// rounded first. The undo is fixColumn's.
func emptyColumnRule() rule {
	return rule{
		name: "empty-column", summary: "fixes columns that are in no row",
		column: fixEmptyColumn, givesDuals: true, cutsFeasible: true,
	}
}

func fixEmptyColumn(p *problem, j int32) {
	if len(p.cols[j]) > 0 || p.isLogical(j) {
		return
	}
	bounds := p.integralBounds(j)
	switch best, cost := bounds.end(p.cost[j] < 0), math.Abs(p.cost[j]); {
	case cost > 0 && isFinite(best):
		p.fixColumn(j, best)
	case cost > p.tol.Dual*p.costScale():
		p.unbounded()
	case cost <= p.tol.Zero*p.costScale():
		p.fixColumn(j, bounds.smallestEnd())
	}
}
