package presolve

import "math"

// A continuous column without an upper bound has a reduced cost c - aᵀy ≥ 0, and
// likewise below. Those inequalities and the signs of the duals bound y, and so the
// reduced costs of all other columns, integer ones included. A column whose reduced
// cost cannot be negative goes to its lower bound, and a row whose dual cannot be
// zero is an equation.
//
// A bound that the rows imply counts as absent. To keep the duals, such a bound is
// then really dropped. The undo is fixColumn's and makeEquation's.
func dualBoundsRule() rule {
	return rule{
		name: "dual-bounds", summary: "fixes columns and pins rows by bounds on the duals",
		sweep: applyDualBounds, class: exhaustive, givesDuals: true, cutsFeasible: true,
	}
}

func applyDualBounds(p *problem) {
	if p.liveCols == p.liveIntegers {
		return
	}
	loose := p.loosestBounds()
	if p.ended {
		return
	}
	if d := p.dualSystem(loose); d.derive(p) {
		fixDominatedColumns(p, d, loose)
	}
	for j := range p.numCols() {
		if p.cost[j] != 0 && p.isLinear(j) && !p.stopped() {
			pinBlockingRow(p, j)
		}
	}
}

// isLinear is true for a column of the linear program that is left once all discrete choices are made.
func (p *problem) isLinear(j int32) bool { return !p.isIntegral(j) && !p.isLogical(j) }

// loosestBounds returns column bounds that admit the same points as the present
// ones, with as many of the continuous ones infinite as it can find. Singletons
// come first, because they say most about the duals.
func (p *problem) loosestBounds() []interval {
	// Each column is judged with the earlier ones loosened; loose holds their true bounds meanwhile.
	loose := make([]interval, p.numCols())
	for _, singletons := range [...]bool{true, false} {
		for j := range p.numCols() {
			if (len(p.cols[j]) == 1) != singletons {
				continue
			}
			loose[j] = p.colBounds(j)
			if p.colGone[j] || !p.isLinear(j) || p.endsAfter(1) {
				continue
			}
			if bounds := p.colBounds(j).opened(p.freeEnds(j)); bounds != loose[j] {
				p.putBounds(j, bounds)
			}
		}
	}
	for j := range p.numCols() {
		if tight := loose[j]; tight != p.colBounds(j) {
			loose[j] = p.colBounds(j)
			p.putBounds(j, tight)
		}
	}
	return loose
}

// dualSystem returns the constraints on the duals of the continuous columns' program.
func (p *problem) dualSystem(loose []interval) *derivation {
	costs := func(j int32) interval {
		sides := integralLine()
		if p.isLinear(j) && !isFinite(loose[j].upper) {
			sides.upper = p.cost[j]
		}
		if p.isLinear(j) && !isFinite(loose[j].lower) {
			sides.lower = p.cost[j]
		}
		return sides
	}
	signs := func(i int32) interval {
		var dual interval
		if isFinite(p.rowUpper[i]) {
			dual.lower = math.Inf(-1)
		}
		if isFinite(p.rowLower[i]) {
			dual.upper = math.Inf(1)
		}
		return dual
	}
	return p.newDerivation(p.cols, p.rows, costs, signs)
}

func fixDominatedColumns(p *problem, d *derivation, loose []interval) {
	var fixed []int32
	for j := range p.numCols() {
		if p.colGone[j] || p.isLogical(j) || !d.canJudge(j) || p.stopped() {
			continue
		}
		sums := d.activity(j)
		reducedCost := sums.possible(interval{p.cost[j], p.cost[j]})
		// A reduced cost that is zero but for round-off counts as that, if its range cannot make it felt.
		margin := min(cancellation*math.Abs(p.cost[j]), p.costAllowance()/p.reach(j))
		up := reducedCost.lower < -margin
		if v := p.integralBounds(j).end(up); (!up || reducedCost.upper <= margin) && isFinite(v) {
			if p.duals {
				for _, e := range p.cols[j] {
					fixed = append(fixed, e.index)
				}
			}
			p.because(none, j)
			p.fixColumn(j, v)
		}
	}
	dropSourceBounds(p, d, loose, fixed)
}

// dropSourceBounds drops the implied bounds of the sources on which the duals of
// the given rows may depend.
func dropSourceBounds(p *problem, d *derivation, loose []interval, rows []int32) {
	seen := make([]bool, p.numRows())
	for len(rows) > 0 {
		i := rows[len(rows)-1]
		if rows = rows[:len(rows)-1]; seen[i] {
			continue
		}
		seen[i] = true
		for _, e := range p.rows[i] {
			if j := e.index; d.states[j].source {
				d.states[j].source = false
				p.because(none, j)
				p.restoreBounds(j, loose[j])
				for _, f := range p.cols[j] {
					rows = append(rows, f.index)
				}
			}
		}
	}
}

func pinBlockingRow(p *problem, j int32) {
	up := p.cost[j] < 0
	block, ok := p.onlyBlock(j, up)
	if !ok || p.isEquation(block.index) {
		return
	}
	if below, above := p.freeEnds(j); up && above || !up && below {
		p.because(block.index, j)
		if p.duals {
			p.dropBound(j, up)
		}
		p.makeEquation(block.index, up == (block.value > 0))
	}
}

// onlyBlock returns the entry of the one row that resists column j moving up or
// down, if the cost does not resist it too. Unless a bound stops the column first,
// that row is tight in some optimal solution.
func (p *problem) onlyBlock(j int32, up bool) (entry, bool) {
	if up && (p.upLocks[j] != 1 || p.cost[j] > 0) || !up && (p.downLocks[j] != 1 || p.cost[j] < 0) {
		return entry{}, false
	}
	for _, e := range p.cols[j] {
		if isFinite(p.rowSides(e.index).end(up == (e.value > 0))) {
			return e, true
		}
	}
	return entry{}, false
}
