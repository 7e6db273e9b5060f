package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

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
	excess := p.excess(h)
	if excess < leastExcess || !isFinite(excess) {
		return
	}
	excess = p.cleanExcess(i, excess)
	p.spend(len(p.rows[i]))
	newSide, threshold, changed := safe.Of(p.side(h)), excess*(1+leastCut), false
	for _, e := range p.rows[i] { // no entry comes or goes
		if math.Abs(e.value) <= threshold || !p.isIntegral(e.index) || !p.hasIntegralBounds(e.index) {
			continue
		}
		if math.Abs(p.worstTerm(h, e)) > hugeBound {
			continue
		}
		p.lowerCoefficient(h, e, excess, &newSide)
		changed = true
	}
	if changed {
		p.setOnlySide(h, tightenedSide(newSide))
	}
}

// cleanExcess takes the round-off out of an excess of row i that is integral but for it. Beside
// a large side, which has no digits for a long fraction, the excess rounds up to one that the side can hold.
func (p *problem) cleanExcess(i int32, excess float64) float64 {
	if integral := math.Round(excess); isIntegral(excess) && excess-integral <= p.rowAllowance(p.givenRounded[i]) {
		return integral
	}
	if lastDigit := safe.Epsilon * math.Abs(p.rowSides(i).smallestEnd()); lastDigit > p.tol.Zero {
		_, exponent := math.Frexp(lastDigit)
		unit := min(max(math.Ldexp(1, exponent), 1.0/shortScale), 1)
		return math.Ceil(excess/unit) * unit
	}
	return excess
}

// tightenedSide rounds a side up, unless it has cancelled but for round-off.
func tightenedSide(side safe.Sum) float64 {
	if math.Abs(side.Value()) < min(safe.Epsilon*side.Size(), largestCancelled) {
		return 0
	}
	return side.Upper()
}

// worstTerm returns the most that an entry adds to a·x ≤ b.
func (p *problem) worstTerm(h half, e entry) float64 {
	return p.colBounds(e.index).times(h.sign * e.value).upper
}

// lowerCoefficient gives an entry a smaller size, and moves side by as much as
// the greatest activity moves. The caller sets the side in the end.
func (p *problem) lowerCoefficient(h half, e entry, size float64, side *safe.Sum) {
	worst := p.colBounds(e.index).end(h.sign*e.value > 0)
	side.AddProduct(-h.sign*e.value, worst)
	e.value = math.Copysign(size, e.value)
	side.AddProduct(h.sign*e.value, worst)
	p.setCoefficient(h.row, e.index, e.value)
}
