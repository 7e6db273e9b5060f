package presolve

import "math"

// maxRoundedSide is the largest side that a rounded row is tried with. Rows that
// round to a stronger one nearly always do so with small numbers.
const maxRoundedSide = 12

// Shift and mirror an all-integer inequality into a·y ≥ b with a > 0 and y ≥ 0.
// For integral t, multiplying it by a little more than (t-1)/b and rounding up gives
// c·y ≥ t with c = ⌊a·(t-1)/b⌋ + 1. Where c/t ≤ a/b throughout, that implies the row
// and replaces it. The integer points stay the same, and nothing needs undoing.
func chvatalGomoryRule() rule {
	return rule{
		name: "chvatal-gomory", summary: "replaces an integer inequality by a rounding of it that is stronger",
		sweep: sweepChangedRows(roundInequality), needsIntegers: true,
	}
}

func roundInequality(p *problem, i int32) {
	h, ok := p.onlyHalf(i)
	if !ok {
		return
	}
	row, uniform := p.rows[i], true
	for _, e := range row {
		if !p.isIntegral(e.index) || !p.hasIntegralBounds(e.index) {
			return
		}
		uniform = uniform && math.Abs(e.value) == math.Abs(row[0].value)
	}
	greatest := p.activityRange(i).times(h.sign).upper
	need := p.excess(h)
	if uniform || need < leastExcess || !(max(math.Abs(greatest), need) < hugeBound) {
		return
	}
	for t := 1.0; t <= maxRoundedSide; t++ {
		// The tolerance is taken off b, so that round-off can only make c larger.
		if factor := (t - 1) / (need - p.tol.Feasibility); roundsStronger(row, factor, need/t) {
			side := -t
			for _, e := range row { // no entry comes or goes
				c := math.Copysign(math.Floor(math.Abs(e.value)*factor)+1, h.sign*e.value)
				side += c * p.colBounds(e.index).end(c > 0)
				p.setCoefficient(i, e.index, h.sign*c)
			}
			p.setOnlySide(h, side)
			return
		}
	}
}

// roundsStronger says whether no rounded coefficient, in steps of unit, is above
// the old one, and some is below.
func roundsStronger(row []entry, factor, unit float64) bool {
	stronger := false
	for _, e := range row {
		a := math.Abs(e.value)
		rounded := (math.Floor(a*factor) + 1) * unit
		if rounded > a+min(cancellation*a, largestCancelled) || a*factor > maxScaledCoefficient {
			return false
		}
		stronger = stronger || rounded < a*(1-leastCut)
	}
	return stronger
}
