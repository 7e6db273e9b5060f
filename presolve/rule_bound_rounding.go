package presolve

import "math"

// The bounds of an integer column round inwards, and so do the sides of a row of
// integer columns with integer coefficients. The integer points stay the same, and
// nothing needs undoing.
func boundRoundingRule() rule {
	return rule{
		name: "bound-rounding", summary: "rounds the bounds of integer columns and the sides of all-integer rows",
		row: roundSides, column: roundBounds, needsIntegers: true,
	}
}

// integralBounds returns the bounds of column j, rounded inwards if it is integral.
func (p *problem) integralBounds(j int32) interval {
	if !p.isIntegral(j) {
		return p.colBounds(j)
	}
	return p.colBounds(j).roundedIn(p.tol.Integrality)
}

// hasIntegralBounds is false for an integral column whose bounds still want rounding.
func (p *problem) hasIntegralBounds(j int32) bool { return p.integralBounds(j) == p.colBounds(j) }

func roundBounds(p *problem, j int32) {
	if p.hasIntegralBounds(j) {
		return
	}
	p.tightenLower(j, p.lower[j])
	p.tightenUpper(j, p.upper[j])
	// What is left lies within the tolerance of an integer, on its inner side.
	if p.status == Reduced && !p.hasIntegralBounds(j) {
		p.restoreBounds(j, p.integralBounds(j))
	}
}

func roundSides(p *problem, i int32) {
	sides := p.rowSides(i).roundedIn(min(p.tol.Feasibility+p.sideNoise(i), widestRounding))
	if sides == p.rowSides(i) {
		return
	}
	for _, e := range p.rows[i] {
		if !p.isIntegral(e.index) || e.value != math.Round(e.value) {
			return
		}
	}
	p.setSides(i, sides)
}
