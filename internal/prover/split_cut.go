package prover

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
)

const (
	// A cut's coefficients are multiples of 2^-gridBits of the largest, and none is below 2^-rangeBits of it.
	gridBits, rangeBits = 30, 20
	// A cut is scaled to integers if a factor up to maxFactor does that, to within integralWithin.
	maxFactor, maxIntegralCoef = 60, 1e4
	// leastDepth is the distance by which a cut must pass the LP's solution.
	leastDepth = 1e-4
)

// splitCut is a lower bound on a linear form that holds on both sides of a split, as floating point sees it.
type splitCut struct {
	index       []int32
	value       []float64
	norm, depth float64
	// The split is between direction·x ≤ at and direction·x ≥ at + 1.
	directionIndex []int32
	direction      []float64
	at             float64
	// For the child that sets each end, the multipliers of the LP's rows, and last that of its assumption.
	rows        []int32
	multipliers [2][]float64
}

// score prefers short cuts, which keep the LP fast and the proof small.
func (c *splitCut) score() float64 { return c.depth / math.Pow(float64(len(c.index)+10), 0.25) }

// derive returns the cut with the side that holds exactly, or nil if that does not cut x off.
func (c *splitCut) derive(lp *relaxation, x []float64) *row {
	d := lp.domain
	factor, index, value := c.rounded(d)
	var children [2]*row
	for e := range children {
		children[e] = rowOf(c.directionIndex, c.direction, binary)
		children[e].setSide(end(e), binary(c.at+float64(1-e)), &fact{})
	}
	cut := rowOf(index, value, binary)
	sums := c.combine(lp, cut, children, factor)
	if lacking := slices.Concat(sums[lower].unbounded, sums[upper].unbounded); len(lacking) > 0 {
		index, value = padded(d, index, value, lacking)
		cut = rowOf(index, value, binary)
		sums = c.combine(lp, cut, children, factor)
	}
	if len(sums[lower].unbounded)+len(sums[upper].unbounded) > 0 || len(cut.index) == 0 {
		return nil
	}
	shown := sums[lower].side()
	if other := sums[upper].side(); other.Cmp(shown) < 0 {
		shown = other
	}
	grid := binary(math.Ldexp(1, -gridBits))
	shown.Mul(floor(shown.Quo(shown, grid)), grid)
	side, step := shown, cut.step(d.problem.Integer)
	if step != nil && step.IsInt() {
		side = ceil(shown)
	}
	if depth := nearest(side) - sparse.Dot(cut.index, cut.value, x); !(depth > leastDepth*largestSize(cut.value)/2 && depth < largestBound) {
		return nil
	}
	cut.setSide(lower, side, writeSplit(d, statement{cut, 'G', shown}, children, sums))
	if side.Cmp(shown) > 0 {
		cut.sides[lower].fact = d.derive(statement{cut, 'G', side}, "rnd", multipleOf(cut.sides[lower].fact, one()))
	}
	return cut
}

// writeSplit states what the sums show, each under the side of its child.
func writeSplit(d *domain, claim statement, children [2]*row, sums [2]*combination) *fact {
	var branches [2]branch
	for e, child := range children {
		assumption := child.sides[e].fact
		*assumption = *d.certificate.assume(statement{child, senseOf(end(e)), child.sides[e].exact}, 0)
		branches[e] = branch{assumption, d.derive(claim, "lin", sums[e])}
	}
	return d.certificate.join(claim, 0, branches)
}

func (c *splitCut) combine(lp *relaxation, cut *row, children [2]*row, factor float64) (sums [2]*combination) {
	const bits = 44
	for e, child := range children {
		var rows []weighted
		for k, y := range c.multipliers[e] {
			r := child
			if k < len(c.rows) {
				r = lp.rows[c.rows[k]]
			}
			if y != 0 && r.sides[endFor(y > 0)] != nil {
				rows = append(rows, weighted{r, binary(toBits(factor*y, bits))})
			}
		}
		sums[e] = lp.domain.combine(weighted{cut, one()}, rows)
	}
	return sums
}

// rounded returns the coefficients times a factor, as short numbers. Those too small for an LP go, or grow if no bound could pay for that.
func (c *splitCut) rounded(d *domain) (factor float64, index []int32, value []float64) {
	largest := largestSize(c.value)
	factor, integral := integralFactor(c.value, largest)
	for p, j := range c.index {
		v := factor * c.value[p]
		switch {
		case integral:
			v = math.Round(v)
		case math.Abs(v) >= math.Ldexp(1, -rangeBits):
			v = math.Ldexp(math.Round(math.Ldexp(v, gridBits)), -gridBits)
		case d.at(j, endFor(v < 0)) != nil:
			v = 0
		default:
			v = math.Copysign(math.Ldexp(1, -rangeBits), v)
		}
		index, value = append(index, j), append(value, v)
	}
	return factor, index, value
}

// integralFactor returns a factor that makes the values small integers, or else the one that makes the largest 1.
func integralFactor(values []float64, largest float64) (factor float64, found bool) {
	smallest := largest
	for _, v := range values {
		if math.Abs(v) > 1e-9*largest {
			smallest = min(smallest, math.Abs(v))
		}
	}
	for k := 1.0; k <= maxFactor && k*largest <= maxIntegralCoef*smallest; k++ {
		factor = k / smallest
		if !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(factor*v-math.Round(factor*v)) > 1e-8 }) {
			return factor, true
		}
	}
	return 1 / largest, false
}

// padded weakens a cut on the columns that lack a bound, so that round-off there has the sign that their other bound cancels.
func padded(d *domain, index []int32, value []float64, lacking []int32) ([]int32, []float64) {
	margin := math.Ldexp(toBits(largestSize(value), 1), -rangeBits)
	slices.Sort(lacking)
	for _, j := range slices.Compact(lacking) {
		p := slices.Index(index, j)
		if p < 0 {
			p, index, value = len(index), append(index, j), append(value, 0)
		}
		value[p] += endFor(d.at(j, upper) == nil).sign() * margin
	}
	return index, value
}
