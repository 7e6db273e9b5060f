package cuts

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// roundOff is the share of the terms moved to a side by which that side is relaxed.
	roundOff = 1e-13
	// minEfficacy is the least distance by which a cut must remove the point.
	minEfficacy = 1e-4
)

// generator makes a cut from a weighted sum of LP rows. It writes the sum as
//
//	Σ aⱼyⱼ + Σ cₖsₖ ≤ side,  y whole, y ≥ 0, s ≥ 0, c < 0
//
// by measuring each variable from a bound, and takes the better of a
// mixed-integer rounding and a lifted cover of that.
type generator struct {
	*Round
	base *sparse.Accumulator

	integers, continuous []term
	side, magnitude      float64

	// offBound lists the integer terms that the point has off their bound, and resting the negative coefficients of the others.
	offBound []int32
	resting  []float64

	deltas []float64
	cover  []int32
	sums   []float64
	lifted []float64
}

// term is a variable measured from one of its bounds.
type term struct {
	variable  int32
	fromUpper bool
	via       *problem.VariableBound // the bound, if it is not a simple one
	coef      float64
	at        float64 // the distance of the point from the bound
	width     float64 // the distance between the bounds
}

// weightedRow is a row of the LP with its multiplier.
type weightedRow struct {
	row    int32
	weight float64
}

// generate proposes a cut from sign·Σ weight·(row·x - activity) ≤ 0, whose
// column part is given as sum, and reports whether the pool took it.
func (g *generator) generate(sum *sparse.Accumulator, rows []weightedRow, sign float64) bool {
	return g.load(sum, rows, sign) && g.cutLoaded()
}

// cutLoaded is generate for a row that has been loaded.
func (g *generator) cutLoaded() bool {
	if g.sortOutIntegers(); len(g.offBound) == 0 {
		return false
	}
	side, coverEfficacy := g.liftCover()
	delta, roundingEfficacy := g.chooseRounding(coverEfficacy)
	switch {
	case roundingEfficacy > max(coverEfficacy, minEfficacy):
		g.round(delta)
	case coverEfficacy > minEfficacy:
		g.takeCover(side)
	default:
		return false
	}
	return g.propose(g.unload())
}

func (g *generator) sortOutIntegers() {
	g.offBound, g.resting = g.offBound[:0], g.resting[:0]
	for k := range g.integers {
		if t := &g.integers[k]; t.at > atBound {
			g.offBound = append(g.offBound, int32(k))
		} else if t.coef < 0 {
			g.resting = append(g.resting, t.coef)
		}
	}
}

// load reports whether the sum has that form: it does not if a variable is free.
func (g *generator) load(sum *sparse.Accumulator, rows []weightedRow, sign float64) bool {
	g.base.Clear()
	g.integers, g.continuous, g.side, g.magnitude = g.integers[:0], g.continuous[:0], 0, 0
	g.Work += int64(10 * (len(sum.Index) + len(rows)))
	for _, j := range sum.Index {
		coef := sign * sum.Value[j]
		switch {
		case coef == 0:
		case g.countsAsWhole(j):
			g.base.Add(j, coef)
		case !g.loadContinuous(j, coef):
			return false
		}
	}
	for _, j := range g.base.Index {
		if !g.loadSimple(j, g.base.Value[j]) {
			return false
		}
	}
	for _, w := range rows {
		if !g.loadSimple(g.cols+w.row, -sign*w.weight) {
			return false
		}
	}
	g.side += roundOff * g.magnitude
	return true
}

// countsAsWhole is false for a general integer that rests on a variable bound:
// that bound says more than its integrality does.
func (g *generator) countsAsWhole(j int32) bool {
	return g.whole[j] && (g.upper[j]-g.lower[j] <= 1 || g.slack(j) <= atBound || g.freedom(j) > atBound)
}

func (g *generator) shift(by float64) {
	g.side -= by
	g.magnitude += math.Abs(by)
}

// loadSimple measures a variable from its nearer simple bound.
func (g *generator) loadSimple(v int32, coef float64) bool {
	lower, upper := g.lower[v], g.upper[v]
	if lower == upper || coef == 0 {
		if coef != 0 {
			g.shift(coef * lower)
		}
		return true
	}
	t := term{variable: v, coef: coef, at: g.x[v] - lower, width: upper - lower}
	bound := lower
	if toUpper := upper - g.x[v]; toUpper < t.at {
		t.fromUpper, t.coef, t.at, bound = true, -coef, toUpper, upper
	}
	if math.IsInf(bound, 0) {
		return false
	}
	g.shift(coef * bound)
	if g.whole[v] {
		g.integers = append(g.integers, t)
	} else if t.coef < 0 {
		g.continuous = append(g.continuous, t)
	}
	return true
}

// loadContinuous measures a column from its nearest bound. In a tie a variable
// bound wins, since it brings an integer into the row, unless the simple bound lets the column drop out.
func (g *generator) loadContinuous(j int32, coef float64) bool {
	above, below, simple := g.above[j], g.below[j], g.slack(j)
	upper := above.distance < below.distance-atBound || above.distance <= below.distance+atBound && coef < 0
	near, bounds, sign := below, g.problem.Below[j], 1.0
	if upper {
		near, bounds, sign = above, g.problem.Above[j], -1
	}
	dropsOut := sign*coef < 0 && math.Abs(g.x[j]-g.least(j, coef)) <= near.distance+atBound
	if near.at < 0 || near.distance > simple+atBound || dropsOut || g.lower[j] == g.upper[j] {
		return g.loadSimple(j, coef)
	}
	via := &bounds[near.at]
	g.base.Add(via.By, coef*via.Slope)
	g.shift(coef * via.Constant)
	if sign*coef < 0 {
		g.continuous = append(g.continuous, term{variable: j, fromUpper: upper, via: via, coef: sign * coef, at: near.distance})
	}
	return true
}

// complement measures an integer term from its other bound.
func (g *generator) complement(t *term) {
	g.side -= t.coef * t.width
	t.fromUpper, t.coef, t.at = !t.fromUpper, -t.coef, t.width-t.at
}

// unload writes the terms over the columns, into the round's cut, and
// returns its side and the size of the largest term.
func (g *generator) unload() (side, summed float64) {
	g.cut.Clear()
	g.magnitude = 0
	for _, terms := range [][]term{g.integers, g.continuous} {
		for k := range terms {
			if terms[k].coef != 0 {
				g.unloadTerm(&terms[k])
				summed = max(summed, math.Abs(terms[k].coef))
			}
		}
	}
	return g.side + roundOff*g.magnitude, summed
}

func (g *generator) unloadTerm(t *term) {
	coef, bound := t.coef, g.lower[t.variable]
	if t.fromUpper {
		coef, bound = -coef, g.upper[t.variable]
	}
	if t.via != nil {
		g.cut.Add(t.via.By, -coef*t.via.Slope)
		bound = t.via.Constant
	}
	g.shift(-coef * bound)
	if t.variable < g.cols {
		g.cut.Add(t.variable, coef)
		return
	}
	index, value, _, _ := g.lp.Row(int(t.variable - g.cols))
	g.cut.AddLine(index, value, coef)
	g.Work += int64(2 * len(index))
}

// continuousPart returns the continuous terms' value at the point, and their squared norm.
func (g *generator) continuousPart() (value, squares float64) {
	for k := range g.continuous {
		t := &g.continuous[k]
		value += t.coef * t.at
		squares += t.coef * t.coef
	}
	return value, squares
}
