package presolve

// readRoundOff is the round-off that a row may bring with it: the last digit of a big-M of 1e8.
const readRoundOff = 1.5e-8

// A side that the row's activity cannot pass is dropped, and a row with no side
// left is removed. A side that the activity cannot reach proves infeasibility.
// The sweep judges rows by the bounds that other rows imply, without setting them.
// Integrality plays no part, and nothing needs undoing.
func redundantRowRule() rule {
	return rule{
		name: "redundant-row", summary: "removes rows and sides that the bounds imply",
		row: removeRedundantRow, sweep: removeImpliedRows, class: exhaustive, givesDuals: true,
	}
}

func removeRedundantRow(p *problem, i int32) {
	switch {
	case p.provesInfeasible(i):
	case p.isNegligible(i, 1):
		p.removeRow(i)
	default:
		p.dropImpliedSides(i, p.freshActivity(i).certain(p.rowSides(i)))
	}
}

// isNegligible is true for a row of tiny entries that no point violates by more
// than the round-off of the numbers that went into it, nor by half the given share of
// the tolerance. Dividing such a row by an entry would turn round-off into a real bound.
func (p *problem) isNegligible(i int32, share float64) bool {
	noise := p.sideNoise(i)
	if !p.mixed[i] { // a combined row may stand in for a column's bound, which would magnify this
		noise += readRoundOff
	}
	span, margin := p.activityRange(i), min(share*p.tol.Feasibility/2, noise)
	return span.lower >= p.rowLower[i]-margin && span.upper <= p.rowUpper[i]+margin && largest(p.rows[i]) < leastImplying
}

// dropImpliedSides relaxes row i. The rest of the problem keeps it within its sides if a value in slack is added to it.
func (p *problem) dropImpliedSides(i int32, slack interval) {
	sides := p.rowSides(i)
	sides = sides.opened(!isFinite(sides.lower) || slack.lower <= p.tol.Zero, !isFinite(sides.upper) || slack.upper >= -p.tol.Zero)
	switch {
	case sides == integralLine():
		p.removeRow(i)
	case sides != p.rowSides(i) && !p.isEquation(i): // other rules make more of an equation
		p.setSides(i, sides)
	}
}

func removeImpliedRows(p *problem) {
	if p.liveCols == p.liveIntegers {
		return // bound-tightening has left nothing to derive
	}
	d := p.newDerivation(p.rows, p.cols, p.rowSides, p.colBounds)
	if !d.derive(p) {
		return
	}
	for i := range p.numRows() {
		if !p.rowGone[i] && d.canJudge(i) && !p.stopped() {
			sums := d.activity(i)
			p.dropImpliedSides(i, sums.certain(p.rowSides(i)))
		}
	}
}
