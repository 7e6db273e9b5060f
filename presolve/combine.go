package presolve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// Adding a multiple of an equation to a row may round the new coefficients. Where
// the drift over the columns' ranges could be noticed, the row is first multiplied
// so that nothing rounds; if no multiplier does that, the combination is refused.
// On a column that can run away no error is allowed, since the least one can close
// the ray of an unbounded model. An equation that takes in integer columns is
// multiplied likewise, where that helps, so that integral points meet it exactly.

const (
	// widestFactor limits the multiple of one row that is added to another, because
	// it multiplies that row's violation too.
	widestFactor = 1e3
	// longestScaled is the longest row that is multiplied for the sake of one combination.
	longestScaled = 10 * longLine
)

// solved is an equation, solved for one of its columns.
type solved struct {
	row, col              int32 // row is none if the equation is not in the problem
	entries               []entry
	pivot, side           float64
	rounded, givenRounded bool
	sideSize              float64
}

// solvedFor returns row i, held at side, as solved for column j with the coefficient a.
func (p *problem) solvedFor(j, i int32, a, side float64) *solved {
	return &solved{i, j, p.rows[i], a, side, p.rounded[i], p.givenRounded[i], p.sideSize[i]}
}

// combination is the cancelling of an equation's column in a row, where it has the coefficient target.
type combination struct {
	row      int32
	target   float64
	equation *solved
}

func isSafeFactor(factor float64) bool {
	return math.Abs(factor) <= widestFactor && math.Abs(factor) >= 1/widestFactor
}

// addEquation makes a combination unless it would round what matters, and says whether it did.
func (p *problem) addEquation(c combination) bool {
	if _, ok := p.multiplier(c); !ok || p.swellsRow(c) {
		return false
	}
	p.because(c.equation.row, none)
	c = p.crossMultiply(c)
	factor := -c.target / c.equation.pivot
	p.logForDuals(step{kind: combineStep, row: c.row, partner: c.equation.row, value: factor}, nil)
	p.note(rowCombined, c.row, factor)
	p.coefficients += len(c.equation.entries)
	p.addMultiple(c)
	return true
}

// swellsRow says whether a combination gives the row continuous terms so much larger than its own that
// their last digits could break it as it was, or that its own, or any one of them, would lie in their rounded digits.
func (p *problem) swellsRow(c combination) bool {
	growth, own, widest := 0.0, math.Abs(c.target), 0.0
	for _, e := range c.equation.entries {
		if j := e.index; !p.integer[j] {
			old := p.coefficient(c.row, j)
			value, lost := reduced(old, c.target, e.value, c.equation.pivot)
			size := math.Abs(value)
			if lost != 0 && old != 0 && size > widestFactor*math.Abs(old) {
				return true
			}
			growth += max(size-math.Abs(old), 0) * p.reach(j)
			own, widest = max(own, math.Abs(old)), max(widest, size)
		}
	}
	return safe.Epsilon*growth > postsolveShare*p.tol.Feasibility || widest > widestFactor*own
}

// addMultiple makes a combination, and logs nothing.
func (p *problem) addMultiple(c combination) {
	i, q := c.row, c.equation
	rounded := p.rounded[i] || q.rounded
	for _, e := range q.entries {
		place, old := p.find(i, e.index), 0.0
		if place != none {
			old = p.rows[i][place].value
		}
		value, lost := c.entry(old, e.value, rounded)
		p.putEntry(i, e.index, place, value)
		p.rounded[i] = p.rounded[i] || q.rounded || lost != 0
		if drift := lost * math.Abs(p.colBounds(e.index).largestEnd()); p.integer[e.index] && drift > equationNoise*p.tol.Primal {
			// An integer column cannot make up for this, so the reduced model's sides must.
			p.givenSize[i] = max(p.givenSize[i], min(drift, p.tol.Primal)/safe.Epsilon)
		}
		p.spend(1 + min(len(p.rows[i]), len(p.cols[e.index]))/4)
	}
	p.givenRounded[i], p.mixed[i] = p.givenRounded[i] || q.givenRounded, p.mixed[i] || rounded
	p.reduceSides(i, c.target, q.side, q.pivot, rounded)
	p.sideSize[i] = max(p.sideSize[i], math.Abs(c.target/q.pivot)*q.sideSize)
}

// entry returns the new coefficient of a column that has old in the row and a in the equation, and its error.
// What is left of rounded numbers that cancel is dropped.
func (c combination) entry(old, a float64, rounded bool) (value, lost float64) {
	value, lost = reduced(old, c.target, a, c.equation.pivot)
	if rounded && math.Abs(value) <= cancelledEntry*math.Abs(old) {
		return 0, lost + math.Abs(value)
	}
	return value, lost
}

func (s *solution) undoCombine(t *step) {
	s.y[t.partner] += t.value * s.y[t.row]
	if s.rowStatus[t.partner] == mip.Basic && s.rowStatus[t.row] != mip.Basic {
		// Only a pivot could tell what takes the equation's place.
		s.rowStatus[t.partner], s.basisShort = mip.AtLower, true
	}
}

// damage says what a combination rounds.
type damage struct {
	ray, integers bool // an entry of a column that may run away, and one of an integer column
	drifts        bool // more than the row can bear
}

// damageOf tries a combination on its row multiplied by scale.
func (p *problem) damageOf(c combination, scale float64) (d damage) {
	i, q := c.row, c.equation
	rounded, givenRounded, drift := p.rounded[i] || q.rounded, p.givenRounded[i] || q.givenRounded, 0.0
	c.target *= scale
	least := 1.0 // a continuous column makes up for the drift divided by its coefficient
	// likely is the part of the drift that needs no large continuous value.
	likely := 0.0
	for _, e := range q.entries {
		j := e.index
		if j == q.col {
			continue
		}
		value, lost := c.entry(scale*p.coefficient(i, j), e.value, rounded)
		if lost != 0 {
			d.ray, d.integers, drift = d.ray || p.mayRunAway(j), d.integers || p.integer[j], drift+lost*p.reach(j)
			likely += lost * p.likelySize(j)
		}
		if value != 0 && !p.integer[j] {
			least = min(least, math.Abs(value))
		}
	}
	lost := sideLoss(p.rowSides(i).times(scale), c.target, q.side, q.pivot)
	own, inherited := p.lastSideDigit(i), safe.Epsilon*math.Abs(c.target/q.pivot)*q.sideSize
	lost = max(lost-own-inherited, 0)
	switch {
	case inherited > max(own, p.tol.Primal):
		d.drifts = true
	case rounded && !p.rounded[i] && safe.Epsilon*math.Abs(p.rowSides(i).smallestEnd()) > p.tol.Primal:
		d.drifts = true // the last digit of its side would be in doubt from then on
	case givenRounded:
		d.drifts = drift+lost > p.rowAllowance(true) || p.isMagnified(i, likely+lost-own, least)
	default:
		d.drifts = drift+lost > least*p.rowAllowance(false)
	}
	return d
}

// likelySize returns a magnitude that column j may well have: an integer's largest finite bound, or another column's least value.
func (p *problem) likelySize(j int32) float64 {
	if p.integer[j] {
		return math.Abs(p.colBounds(j).largestEnd())
	}
	return math.Abs(p.colBounds(j).clamp(0))
}

// isMagnified says whether a drift of row i can move a continuous column by more than
// the zero tolerance, if the row also takes in one with the coefficient least.
func (p *problem) isMagnified(i int32, drift, least float64) bool {
	if drift <= leastImplying*p.tol.Zero {
		return false
	}
	p.spend(len(p.rows[i]))
	found := least < 1
	for _, e := range p.rows[i] {
		if !p.integer[e.index] {
			found, least = true, min(least, math.Abs(e.value))
		}
	}
	return found && drift > least*p.tol.Zero
}

// multiplier returns the factor, from 1 to 2, that the row needs before a
// combination, and whether the combination is allowed.
func (p *problem) multiplier(c combination) (scale float64, ok bool) {
	plain := p.damageOf(c, 1)
	ok = !plain.ray && !plain.drifts
	if ok && (!plain.integers || !p.isEquation(c.row)) {
		return 1, true
	}
	if scale = crossFactor(c.target, c.equation.pivot); scale != 1 && p.scalesExactly(c.row, scale) {
		if scaled := p.damageOf(c, scale); !scaled.ray && !scaled.drifts && (!ok || !scaled.integers) {
			return scale, true
		}
	}
	return 1, ok
}

// crossMultiply prepares the row of a combination, and returns the combination as it then is.
func (p *problem) crossMultiply(c combination) combination {
	if scale, _ := p.multiplier(c); scale != 1 {
		p.scaleRow(c.row, scale)
		c.target *= scale
	}
	return c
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

// oddPart returns the odd integer that is |v| times a power of two.
func oddPart(v float64) int64 {
	const fractionBits = 52
	digits := math.Float64bits(v)&(1<<fractionBits-1) | 1<<fractionBits
	return int64(digits >> bits.TrailingZeros64(digits))
}

func (p *problem) scalesExactly(i int32, scale float64) bool {
	row, sides := p.rows[i], p.rowSides(i)
	if len(row) > longestScaled || largest(row)*scale > largestEntry || p.sideSize[i] > largestEntry ||
		p.sideSize[i] == 0 && !(isExactProduct(scale, sides.smallestEnd()) && isExactProduct(scale, sides.largestEnd())) {
		return false
	}
	p.spend(len(row))
	return !slices.ContainsFunc(row, func(e entry) bool { return !isExactProduct(scale, e.value) })
}

func isExactProduct(a, b float64) bool { return math.FMA(a, b, -float64(a*b)) == 0 }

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
