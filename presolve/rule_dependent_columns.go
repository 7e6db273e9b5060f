package presolve

import "math"

// A free continuous column that is a combination of other such columns can leave
// its work to them. If its cost is the same combination of theirs, it is fixed at
// zero, where its reduced cost is zero as theirs are. If not, trading it for them
// lowers the objective without end. The elimination is that of dependent-rows.
// Integer columns take no part. Only the fixings need undoing.
func dependentColumnsRule() rule {
	return rule{
		name: "dependent-columns", summary: "fixes free columns that are combinations of other free ones",
		sweep: fixDependentColumns, class: final, effort: 20, givesDuals: true, cutsFeasible: true,
	}
}

func fixDependentColumns(p *problem) {
	var free []int32
	for j := range p.numCols() {
		if p.colBounds(j) == integralLine() && len(p.cols[j]) > 0 && !p.isIntegral(j) && !p.isLogical(j) {
			free = append(free, j)
		}
	}
	if len(free) < 2 {
		return
	}
	g := newElimination(p, p.cols, p.rows, free, p.cost)
	g.run(p, func(k int32) {
		j, residue := free[k], math.Abs(g.side[k])
		p.because(none, j)
		switch {
		case g.rounded[k] && p.mayRunAway(j): // what round-off hid may be a ray, or may bar one
		case residue <= cancelledEntry*g.sideSize[k]:
			p.fixColumn(j, 0)
		case residue > p.tol.Dual*p.costScale()*g.weight[k]+roundOff*g.sideSize[k]:
			p.unbounded()
		}
	})
}
