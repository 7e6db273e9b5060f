package presolve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Adding a multiple of an equation to a row may round the new coefficients. On a
// bounded column the tolerance absorbs that. On a column that can run away, the
// least error grows without limit, and can close the ray of an unbounded model.
// There the row is first multiplied so that nothing rounds; if no multiplier does
// that, the combination is refused. An equation that takes in integer columns is
// multiplied likewise, where that helps, so that whole points meet it exactly.

const (
	// widestFactor limits the multiple of one row that is added to another, because
	// it multiplies that row's violation too.
	widestFactor = 1e3
	// longestScaled is the longest row that is multiplied for the sake of one combination.
	longestScaled = 10 * longLine
)

// combination is the cancelling of one column in a row by an equation.
type combination struct {
	row, equation, col int32
	target, pivot      float64 // the column's coefficients in the two
}

func isSafeFactor(factor float64) bool {
	return math.Abs(factor) <= widestFactor && math.Abs(factor) >= 1/widestFactor
}

// addEquation makes a combination unless it would round what matters, and says whether it did.
func (p *problem) addEquation(c combination) bool {
	i, equation, s := c.row, c.equation, p.stakesOf(c.equation, none)
	if _, ok := p.multiplier(c, s); !ok {
		return false
	}
	p.because(equation, none)
	factor := p.crossMultiply(c, s)
	p.logForDuals(step{kind: combineStep, row: i, partner: equation, value: factor}, nil)
	p.note(rowCombined, i, factor)
	p.coefficients += len(p.rows[equation])
	p.addMultiple(i, factor, equation)
	return true
}

func (s *solution) undoCombine(t *step) {
	s.y[t.partner] += t.value * s.y[t.row]
	if s.rowStatus[t.partner] == mip.Basic && s.rowStatus[t.row] != mip.Basic {
		// Only a pivot could tell what takes the equation's place.
		s.rowStatus[t.partner], s.basisShort = mip.AtLower, true
	}
}

// stakes says what rounding the entries of an equation would put at risk.
type stakes struct{ ray, integers bool }

// stakesOf looks at the columns of an equation but j.
func (p *problem) stakesOf(equation, j int32) (s stakes) {
	for _, e := range p.rows[equation] {
		if e.index != j {
			s.ray, s.integers = s.ray || p.mayRunAway(e.index), s.integers || p.integer[e.index]
		}
	}
	return s
}

// multiplier returns the factor, from 1 to 2, that the row needs before a
// combination, and whether the combination is allowed.
func (p *problem) multiplier(c combination, s stakes) (scale float64, ok bool) {
	if !s.ray && (!s.integers || !p.isEquation(c.row)) {
		return 1, true
	}
	if scale = crossFactor(c.target, c.pivot); scale == 1 && !s.ray {
		return 1, true
	}
	if p.scalesExactly(c.row, scale) && p.isExact(c, scale, s.ray) {
		return scale, true
	}
	return 1, !s.ray || scale != 1 && p.isExact(c, 1, true)
}

// crossMultiply prepares the row of a combination, and returns the multiple of the equation to add to it.
func (p *problem) crossMultiply(c combination, s stakes) float64 {
	scale, _ := p.multiplier(c, s)
	if scale != 1 {
		p.scaleRow(c.row, scale)
	}
	return -(scale * c.target) / c.pivot
}

// crossFactor returns the number from 1 to 2 with the fewest binary digits whose
// product with target/pivot has finitely many.
func crossFactor(target, pivot float64) float64 {
	odd := oddPart(pivot)
	if odd == 1 {
		return 1
	}
	fraction, _ := math.Frexp(float64(odd / gcd(odd, oddPart(target))))
	return 2 * fraction
}

// oddPart returns the odd whole number that is |v| times a power of two.
func oddPart(v float64) int64 {
	const fractionBits = 52
	digits := math.Float64bits(v)&(1<<fractionBits-1) | 1<<fractionBits
	return int64(digits >> bits.TrailingZeros64(digits))
}

func (p *problem) scalesExactly(i int32, scale float64) bool {
	if scale == 1 {
		return true
	}
	row := p.rows[i]
	if len(row) > longestScaled || largest(row)*scale > largestEntry || p.sideSize[i] > largestEntry {
		return false
	}
	p.spend(len(row))
	return !slices.ContainsFunc(row, func(e entry) bool { return !isExactProduct(scale, e.value) })
}

// isExact says whether a combination, after the row is multiplied by scale,
// rounds no entry: of the columns that may run away, or else of the integer ones.
func (p *problem) isExact(c combination, scale float64, ray bool) bool {
	factor := -(scale * c.target) / c.pivot
	if ray && p.mayRunAway(c.col) && math.FMA(factor, c.pivot, scale*c.target) != 0 {
		return false
	}
	for _, e := range p.rows[c.equation] {
		if e.index == c.col || ray && !p.mayRunAway(e.index) || !ray && !p.integer[e.index] {
			continue
		}
		if !isExactProduct(factor, e.value) || !isExactUpdate(scale*p.coefficient(c.row, e.index), factor*e.value) {
			return false
		}
	}
	return true
}

func isExactProduct(a, b float64) bool { return math.FMA(a, b, -float64(a*b)) == 0 }

// isExactUpdate says whether updated returns the true sum.
func isExactUpdate(old, change float64) bool {
	sum := updated(old, change)
	return sum-old == change && sum-change == old
}

// areExactMultiples says whether two lines of one pattern are parallel to the last
// digit. other returns the second line's entry at an index of the first.
func areExactMultiples(line []entry, other func(index int32) float64) bool {
	if len(line) == 0 {
		return true
	}
	a, b := line[0].value, other(line[0].index)
	return !slices.ContainsFunc(line[1:], func(e entry) bool {
		v := other(e.index)
		left, right := float64(e.value*b), float64(v*a)
		return left != right || math.FMA(e.value, b, -left) != math.FMA(v, a, -right)
	})
}
