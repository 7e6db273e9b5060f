package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// maxDenominator limits the factor that may make a row's coefficients integral.
	maxDenominator = 1000
	// maxInteger keeps integer coefficients, and their products, exact.
	maxInteger = 1e9
	// maxScaledCoefficient is the largest coefficient that scaling a row up may make.
	maxScaledCoefficient = 1e4
	// maxRoundingMargin caps the tolerance, in steps, by which a side may round outwards.
	maxRoundingMargin = 1e-3
)

// If the columns of a row are integer and its coefficients are multiples of g, so
// is its value: the sides round inwards, and an equation between two multiples
// cannot hold. In an equation, one column may have to make up the remainder of all
// others. In an inequality, small terms go if they can never make up a step of the
// large ones. The integer points stay the same, and nothing needs undoing.
func gcdRule() rule {
	var terms []entry
	return rule{
		name: "gcd", summary: "divides integer rows by their common divisor, rounds sides and drops terms too small to matter",
		sweep: sweepChangedRows(func(p *problem, i int32) {
			if h, ok := p.onlyHalf(i); ok {
				terms = p.dropSmallTerms(h, terms)
			}
			p.divideRow(i)
		}),
		needsIntegers: true,
	}
}

// divisor is the greatest common divisor, integral/denominator, of the numbers added.
// The zero divisor has seen none.
type divisor struct{ integral, denominator int64 }

func (d divisor) value() float64 { return float64(d.integral) / float64(d.denominator) }

// add takes in one more number, and says whether a divisor still exists.
func (d *divisor) add(a float64) bool {
	d.denominator = max(d.denominator, 1)
	a = math.Abs(a) * float64(d.denominator)
	if a != math.Trunc(a) {
		factor := denominatorOf(a, maxDenominator/d.denominator)
		if factor == 0 {
			return false
		}
		d.integral, d.denominator, a = d.integral*factor, d.denominator*factor, math.Round(a*float64(factor))
	}
	if a > maxInteger || a == 0 {
		return false
	}
	if d.integral != 1 {
		d.integral = gcd(d.integral, int64(a))
	}
	return true
}

// denominatorOf returns the least factor up to limit that makes an integral, or zero.
// It follows the continued fraction of a.
func denominatorOf(a float64, limit int64) int64 {
	previous, current := 0.0, 1.0
	for rest := a - math.Floor(a); current <= float64(limit); rest = 1/rest - math.Floor(1/rest) {
		if isIntegral(a * current) {
			return int64(current)
		}
		previous, current = current, math.Floor(1/rest)*current+previous
	}
	return 0
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// stepsWithin returns the most integer steps that fit in the room of row i, give or take half the tolerance.
func (p *problem) stepsWithin(i int32, room, step float64) float64 {
	noise := p.sideNoise(i)
	if isFinite(room) && (!isShort(step) || !isShort(room)) {
		noise = max(noise, p.noiseOf(math.Abs(room)))
	}
	margin := min(p.tol.Feasibility/2, maxRoundingMargin*step) + min(noise, maxRoundingMargin*step)
	return math.Floor(safe.DivDown(room+margin, step))
}

// areMultiples says whether row i bears the drift of taking some of its entries for multiples of d.
func (p *problem) areMultiples(i int32, entries []entry, d divisor) bool {
	if !p.rounded[i] {
		return true
	}
	drift := 0.0
	for _, e := range entries {
		scaled := e.value * float64(d.denominator)
		drift += math.Abs(scaled-math.Round(scaled)) * p.reach(e.index)
	}
	return drift <= p.rowAllowance(true)*float64(d.denominator)
}

// divideRow turns an all-integer row into one of coprime integers.
func (p *problem) divideRow(i int32) {
	var d divisor
	exact := true // no column is merely an implied integer
	for _, e := range p.rows[i] {
		if !p.isIntegral(e.index) || !d.add(e.value) {
			return
		}
		exact = exact && p.integer[e.index]
	}
	if d.integral == 0 || !p.areMultiples(i, p.rows[i], d) {
		return
	}
	step := d.value()
	steps := interval{-p.stepsWithin(i, -p.rowLower[i], step), p.stepsWithin(i, p.rowUpper[i], step)}
	if steps.lower > steps.upper {
		if min(p.rowLower[i]-step*steps.upper, step*steps.lower-p.rowUpper[i]) > p.rowMargin(i) {
			p.infeasible(i)
		}
		return
	}
	switch {
	case step > 1 && exact, step < 1 && largest(p.rows[i]) <= maxScaledCoefficient*step:
		p.scaleToIntegral(i, step, steps)
	case !nearlyEqual(step*steps.lower, p.rowLower[i]) || !nearlyEqual(step*steps.upper, p.rowUpper[i]):
		p.setSides(i, steps.times(step))
	}
	if p.isEquation(i) && (step == 1 || p.rowLower[i] == steps.lower) {
		p.boundByRemainder(i)
	}
}

// scaleToIntegral divides row i by a step, and gives it integer sides. It is then exact.
func (p *problem) scaleToIntegral(i int32, step float64, sides interval) {
	p.scaleRow(i, 1/step)
	for place, e := range p.rows[i] {
		if integral := math.Round(e.value); integral != e.value {
			p.putEntry(i, e.index, int32(place), integral)
		}
	}
	p.setSides(i, sides)
	p.rounded[i], p.givenRounded[i], p.sideSize[i], p.givenSize[i] = false, false, 0, 0
}

// boundByRemainder takes an equation of integers. If all coefficients but
// that of x share the divisor g, then a·x ≡ b (mod g), and x's bounds move to
// values that meet this.
func (p *problem) boundByRemainder(i int32) {
	row, side := p.rows[i], p.rowLower[i]
	if math.Abs(side) > maxInteger || side != math.Round(side) {
		return
	}
	// A column without which the divisor is not 1 is the first, or lowers the divisor of those before it.
	var before int64
	for place, e := range row {
		a := int64(e.value)
		if float64(a) != e.value || before == 1 {
			return
		}
		next := gcd(before, max(a, -a))
		if next != before {
			others := before
			for k := place + 1; k < len(row) && others != 1; k++ {
				if row[k].value != math.Round(row[k].value) {
					return
				}
				others = gcd(others, int64(math.Abs(row[k].value)))
			}
			p.boundByCongruence(e.index, a, int64(side), others)
		}
		before = next
	}
}

// boundByCongruence moves the bounds of column j inwards until a·x ≡ b (mod modulus).
func (p *problem) boundByCongruence(j int32, a, b, modulus int64) {
	if modulus < 2 || modulus > maxDenominator {
		return
	}
	for _, direction := range [2]int64{1, -1} {
		end := p.integralBounds(j).end(direction < 0)
		if math.Abs(end) > maxInteger {
			continue
		}
		for k := range modulus {
			if x := int64(end) + direction*k; (a*x-b)%modulus == 0 {
				p.tightenBound(j, direction < 0, float64(x))
				break
			}
		}
	}
}
