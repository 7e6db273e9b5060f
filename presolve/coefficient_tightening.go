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
		a := h.sign * e.value
		worst, tight := p.colBounds(e.index).end(a > 0), math.Copysign(excess, a)
		if math.Abs(worst*a) > hugeBound {
			continue
		}
		newSide.add(a*worst, -1)
		newSide.add(tight*worst, 1)
		p.setCoefficient(i, e.index, h.sign*tight)
		changed = true
	}
	if changed {
		p.setOnlySide(h, cleanSum(newSide.high, newSide.low))
	}
}
