package presolve

import "math"

const (
	// leastExcess is the smallest coefficient that tightening may leave. Below it
	// the tolerance would decide whether the row binds.
	leastExcess = 1e-4
	// leastCut is the share by which a coefficient must fall to be worth an edit.
	leastCut = 1e-6
)

// Let the greatest activity of a·x ≤ b pass b by e. An integer column with |a| > e
// satisfies the row by one step away from its worst bound, so |a| falls to e, and b
// by as much as the greatest activity does. The integer points stay the same, the
// relaxation shrinks, and nothing needs undoing.
func coefficientTighteningRule() rule {
	return rule{
		name: "coefficient-tightening", summary: "lowers the coefficients of integer columns to what the row needs",
		row: tightenCoefficients, needsIntegers: true,
	}
}

func tightenCoefficients(p *problem, i int32) {
	h, ok := p.onlyHalf(i)
	if !ok || len(p.rows[i]) < 2 {
		return
	}
	side, greatest := p.side(h), p.activityRange(i).times(h.sign).upper
	excess := greatest - side
	if excess < leastExcess || !isFinite(excess) {
		return
	}
	if isWhole(excess) {
		excess = math.Round(excess)
	}
	p.spend(len(p.rows[i]))
	newSide, threshold, changed := extreme{high: side}, excess*(1+leastCut), false
	for _, e := range p.rows[i] { // no entry comes or goes
		if math.Abs(e.value) <= threshold || !p.isIntegral(e.index) || !p.hasWholeBounds(e.index) {
			continue
		}
		if math.Abs(p.worstTerm(h, e)) > hugeBound {
			continue
		}
		p.lowerCoefficient(h, e, excess, &newSide)
		changed = true
	}
	if changed {
		p.setOnlySide(h, cleanSum(newSide.high, newSide.low))
	}
}

// worstTerm returns the most that an entry adds to a·x ≤ b.
func (p *problem) worstTerm(h half, e entry) float64 {
	return p.colBounds(e.index).times(h.sign * e.value).upper
}

// lowerCoefficient gives an entry a smaller size, and moves side by as much as
// the greatest activity moves. The caller sets the side in the end.
func (p *problem) lowerCoefficient(h half, e entry, size float64, side *extreme) {
	side.add(p.worstTerm(h, e), -1)
	e.value = math.Copysign(size, e.value)
	side.add(p.worstTerm(h, e), 1)
	p.setCoefficient(h.row, e.index, e.value)
}
