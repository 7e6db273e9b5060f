package cuts

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// cancelled is the share of its terms below which a coefficient is better paid for than kept.
	cancelled = 1e-11
	// minEfficacy is the least distance by which a cut must remove the point.
	minEfficacy = 1e-4
)

// generator makes a cut from a weighted sum of LP rows. It writes the sum as
//
//	Σ aⱼyⱼ + Σ cₖsₖ ≤ side,  y integral, y ≥ 0, s ≥ 0, c < 0
//
// by measuring each variable from a bound, and takes the better of a
// mixed-integer rounding and a lifted cover of that. Since no variable is
// negative, each step stays valid by rounding coefficients down and the side up.
type generator struct {
	*Round
	// base collects the integer columns and the side while a sum is loaded.
	base *safe.Row

	integers, continuous []term
	side                 float64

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
func (g *generator) generate(sum *safe.Row, rows []weightedRow, sign float64) bool {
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
func (g *generator) load(sum *safe.Row, rows []weightedRow, sign float64) bool {
	g.base.Clear()
	g.integers, g.continuous = g.integers[:0], g.continuous[:0]
	g.Work += int64(10 * (len(sum.Index) + len(rows)))
	for _, j := range sum.Index {
		coef := sum.Coef(j)
		if sign < 0 {
			coef = coef.Neg()
		}
		switch {
		case g.dropCancelled(j, coef):
		case g.countsAsIntegral(j):
			g.base.AddScaled(j, coef, 1)
		case !g.loadContinuous(j, coef):
			return false
		}
	}
	for _, j := range g.base.Index {
		if coef := g.base.Coef(j); !g.dropCancelled(j, coef) && !g.loadSimple(j, coef) {
			return false
		}
	}
	for _, w := range rows {
		if !g.loadSimple(g.cols+w.row, safe.Of(-sign*w.weight)) {
			return false
		}
	}
	g.side = g.base.Side.Upper()
	return true
}

// dropCancelled reports whether the coefficient of column j is only round-off, and has been paid for.
func (g *generator) dropCancelled(j int32, coef safe.Sum) bool {
	return math.Abs(coef.Value()) <= cancelled*coef.Size() && g.dropRoundOff(&g.base.Side, j, coef)
}

// countsAsIntegral is false for a general integer that rests on a variable bound:
// that bound says more than its integrality does.
func (g *generator) countsAsIntegral(j int32) bool {
	return g.integral[j] && (g.upper[j]-g.lower[j] <= 1 || g.slack(j) <= atBound || g.freedom(j) > atBound)
}

// measure rewrites coef·v in the distance of variable v from a bound, and returns the coefficient of that distance.
func (g *generator) measure(v int32, coef safe.Sum, bound float64, fromUpper bool) float64 {
	if bound != 0 {
		g.base.Side.AddScaled(coef, -bound)
	}
	if noise := g.noise[v]; noise != 0 {
		g.base.Side.Add(noise * math.Abs(coef.Value()))
	}
	if fromUpper {
		return -coef.Upper()
	}
	return coef.Lower()
}

// loadSimple measures a variable from its nearer simple bound.
func (g *generator) loadSimple(v int32, coef safe.Sum) bool {
	lower, upper := g.lower[v], g.upper[v]
	t := term{variable: v, at: g.x[v] - lower, width: upper - lower}
	bound := lower
	if toUpper := upper - g.x[v]; toUpper < t.at {
		t.fromUpper, t.at, bound = true, toUpper, upper
	}
	if math.IsInf(bound, 0) {
		return false
	}
	if t.width >= safe.MaxInteger {
		t.width = math.Inf(1) // it may have been rounded
	}
	switch t.coef = g.measure(v, coef, bound, t.fromUpper); {
	case lower == upper:
	case g.integral[v]:
		g.integers = append(g.integers, t)
	case t.coef < 0:
		g.continuous = append(g.continuous, t)
	}
	return true
}

// loadContinuous measures a column from its nearest bound. In a tie a variable
// bound wins, since it brings an integer into the row, unless the simple bound lets the column drop out.
func (g *generator) loadContinuous(j int32, sum safe.Sum) bool {
	above, below, simple, coef := g.above[j], g.below[j], g.slack(j), sum.Value()
	upper := above.distance < below.distance-atBound || above.distance <= below.distance+atBound && coef < 0
	near, bounds, sign := below, g.problem.Below[j], 1.0
	if upper {
		near, bounds, sign = above, g.problem.Above[j], -1
	}
	dropsOut := sign*coef < 0 && math.Abs(g.x[j]-g.least(j, coef)) <= near.distance+atBound
	if near.at < 0 || near.distance > simple+atBound || dropsOut || g.lower[j] == g.upper[j] {
		return g.loadSimple(j, sum)
	}
	via := &bounds[near.at]
	g.base.AddScaled(via.By, sum, via.Slope)
	if coef = g.measure(j, sum, via.Constant, upper); coef < 0 {
		g.continuous = append(g.continuous, term{variable: j, fromUpper: upper, via: via, coef: coef, at: near.distance})
	}
	return true
}

// complement measures an integer term from its other bound.
func (g *generator) complement(t *term) {
	g.side = safe.AddUp(g.side, safe.MulUp(-t.coef, t.width))
	t.fromUpper, t.coef, t.at = !t.fromUpper, -t.coef, t.width-t.at
}

// unload writes the terms over the columns, into the round's cut, and returns the size of the largest.
func (g *generator) unload() (summed float64) {
	g.cut.Clear()
	g.cut.Side.Add(g.side)
	for _, terms := range [][]term{g.integers, g.continuous} {
		for k := range terms {
			if terms[k].coef != 0 {
				g.unloadTerm(&terms[k])
				summed = max(summed, math.Abs(terms[k].coef))
			}
		}
	}
	return summed
}

func (g *generator) unloadTerm(t *term) {
	coef, bound := t.coef, g.lower[t.variable]
	if t.fromUpper {
		coef, bound = -coef, g.upper[t.variable]
	}
	if t.via != nil {
		g.cut.Add(t.via.By, -coef, t.via.Slope)
		bound = t.via.Constant
	}
	if bound != 0 {
		g.cut.Side.AddProduct(coef, bound)
	}
	if noise := g.noise[t.variable]; noise != 0 {
		g.cut.Side.Add(noise * math.Abs(coef))
	}
	if t.variable < g.cols {
		g.cut.Add(t.variable, coef, 1)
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
