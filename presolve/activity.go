package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

// An activity is summed afresh after refreshAfter updates, and refreshPerEntry more
// for each entry. The sums are compensated, so they drift slowly.
const refreshAfter, refreshPerEntry = 64, 8

// extreme is the least or the greatest value of a sum of bounded terms. Finite
// terms are added in twice the working precision, so that taking a huge one out
// again leaves the small ones intact.
type extreme struct {
	high, low float64
	infinite  int32 // the number of infinite terms
}

func (s *extreme) add(term float64, count int32) {
	if !isFinite(term) {
		s.infinite += count
		return
	}
	sum, lost := twoSum(s.high, term*float64(count))
	s.high, s.low = sum, s.low+lost
}

// addProduct counts the term a·x, without rounding it.
func (s *extreme) addProduct(a, x float64, count int32) {
	if x == 0 {
		return
	}
	term := float64(a * x) // the conversion forbids a fused multiply-add
	if s.add(term, count); isFinite(term) {
		s.low += float64(count) * math.FMA(a, x, -term)
	}
}

// plus is addProduct for a loop, in which the sum stays in registers and most terms are zero.
func (s extreme) plus(a, x float64) extreme {
	switch term := float64(a * x); {
	case term == 0:
	case !isFinite(term):
		s.infinite++
	default:
		sum, lost := twoSum(s.high, term)
		s.high, s.low = sum, s.low+(lost+math.FMA(a, x, -term))
	}
	return s
}

// value returns the sum, or the given infinity.
func (s *extreme) value(infinity float64) float64 {
	if s.infinite > 0 {
		return infinity
	}
	return s.high + s.low
}

// shortOf returns side less the sum without its term a·x. Where another term is infinite, the sum is the given
// infinity, and it rounds towards that. The side comes off first, or the rounding could hide a small term.
func (s *extreme) shortOf(side, a, x, infinity float64) float64 {
	term, infinite := float64(a*x), s.infinite
	if !isFinite(term) {
		term, infinite = 0, infinite-1
	}
	switch {
	case !isFinite(side):
		return side
	case infinite > 0:
		return -infinity
	}
	high, low := twoSum(side, -s.high)
	low -= s.low
	if term != 0 {
		sum, lost := twoSum(high, term)
		high, low = sum, low+(lost+math.FMA(a, x, -term))
	}
	switch {
	case low == 0:
		return high
	case infinity > 0:
		return safe.AddDown(high, low)
	}
	return safe.AddUp(high, low)
}

// twoSum returns a + b as rounded, and what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// activity is the range of a row's value over the bounds of its columns.
type activity struct {
	min, max extreme
	updates  int
}

// add counts the term a·x, for x within bounds, in (1) or out (-1).
func (s *activity) add(a float64, bounds interval, count int32) {
	s.min.addProduct(a, bounds.end(a < 0), count)
	s.max.addProduct(a, bounds.end(a > 0), count)
	s.updates++
}

func (s *activity) span() interval {
	return interval{s.min.value(math.Inf(-1)), s.max.value(math.Inf(1))}
}

// possibleEnd returns the limit that the upper or lower side puts on the row's term a·x, with the other terms at their most helpful.
func (s *activity) possibleEnd(a float64, bounds, sides interval, upper bool) float64 {
	if upper {
		return s.min.shortOf(sides.upper, a, bounds.end(a < 0), math.Inf(-1))
	}
	return s.max.shortOf(sides.lower, a, bounds.end(a > 0), math.Inf(1))
}

// certainEnd is possibleEnd with the other terms at their least helpful.
func (s *activity) certainEnd(a float64, bounds, sides interval, upper bool) float64 {
	if upper {
		return s.max.shortOf(sides.upper, a, bounds.end(a > 0), math.Inf(1))
	}
	return s.min.shortOf(sides.lower, a, bounds.end(a < 0), math.Inf(-1))
}

// possibleFor returns the values of the row's term a·x with which the row can meet its sides.
func (s *activity) possibleFor(a float64, bounds, sides interval) interval {
	return interval{s.possibleEnd(a, bounds, sides, false), s.possibleEnd(a, bounds, sides, true)}
}

// certainFor returns the values of the row's term a·x with which the row must meet its sides. The ends may cross.
func (s *activity) certainFor(a float64, bounds, sides interval) interval {
	return interval{s.certainEnd(a, bounds, sides, false), s.certainEnd(a, bounds, sides, true)}
}

// possible and certain are the same for one more term, which the row does not have.
func (s *activity) possible(sides interval) interval { return s.possibleFor(0, interval{}, sides) }
func (s *activity) certain(sides interval) interval  { return s.certainFor(0, interval{}, sides) }

func (p *problem) refreshActivity(i int32) {
	var least, most extreme
	for _, e := range p.rows[i] {
		bounds := p.colBounds(e.index)
		least, most = least.plus(e.value, bounds.end(e.value < 0)), most.plus(e.value, bounds.end(e.value > 0))
	}
	p.activity[i] = activity{least, most, len(p.rows[i])}
}

// freshActivity returns the activity of row i, summed afresh if that is due.
func (p *problem) freshActivity(i int32) *activity {
	if n := len(p.rows[i]); n <= 1 || p.activity[i].updates > refreshAfter+refreshPerEntry*n {
		p.refreshActivity(i)
	}
	return &p.activity[i]
}

// activityRange returns the least and the greatest value of row i.
func (p *problem) activityRange(i int32) interval { return p.freshActivity(i).span() }

// excess returns the most by which a row can pass one of its sides.
func (p *problem) excess(h half) float64 {
	upper := h.sign > 0
	return -h.sign * p.freshActivity(h.row).certainEnd(0, interval{}, p.rowSides(h.row), upper)
}

// residualRange returns the range of row i without column j, whose coefficient is a.
func (p *problem) residualRange(i, j int32, a float64) interval {
	rest := p.activity[i]
	rest.add(a, p.colBounds(j), -1)
	return rest.span()
}

// boundsFromRow returns the bounds that row i puts on column j, whose coefficient is a.
func (p *problem) boundsFromRow(i, j int32, a float64) interval {
	return p.activity[i].possibleFor(a, p.colBounds(j), p.rowSides(i)).overOutwards(a)
}

// impliedBounds returns the tightest bounds that single rows put on column j.
func (p *problem) impliedBounds(j int32) interval {
	implied := integralLine()
	for _, e := range p.cols[j] {
		implied = implied.intersect(p.boundsFromRow(e.index, j, e.value))
	}
	p.spend(len(p.cols[j]))
	return implied
}

// freeEnds says which bounds of column j could go without admitting a new point.
// Of a bound that is infinite it says yes.
func (p *problem) freeEnds(j int32) (lower, upper bool) {
	bounds, margin := p.colBounds(j), p.boundMargin(j)
	lower, upper = !isFinite(bounds.lower), !isFinite(bounds.upper)
	for _, e := range p.cols[j] {
		if lower && upper {
			break
		}
		if sums := &p.activity[e.index]; (sums.min.infinite <= 1 || sums.max.infinite <= 1) &&
			(math.Abs(e.value) >= leastImplying || len(p.cols[j]) == 1) {
			a, sides := e.value, p.rowSides(e.index)
			lower = lower || sums.possibleEnd(a, bounds, sides, a < 0)/a >= bounds.lower-margin
			upper = upper || sums.possibleEnd(a, bounds, sides, a > 0)/a <= bounds.upper+margin
		}
	}
	p.spend(len(p.cols[j]))
	return lower, upper
}

// rowMargin returns the violation of row i that does not yet prove infeasibility. Exact numbers add nothing to it.
func (p *problem) rowMargin(i int32) float64 {
	size := p.sideSize[i]
	for _, e := range p.rows[i] {
		if bound := p.colBounds(e.index).smallestEnd(); p.rounded[i] || !isShort(bound) {
			size = max(size, math.Abs(e.value*bound))
		}
	}
	return p.tol.Feasibility + p.noiseOf(size)
}

// provesInfeasible ends presolve if the bounds leave row i no way to hold.
func (p *problem) provesInfeasible(i int32) bool {
	room := p.freshActivity(i).possible(p.rowSides(i))
	violation := max(room.lower, -room.upper)
	if violation <= p.tol.Feasibility || violation <= p.rowMargin(i) {
		return false
	}
	p.infeasible(i)
	return true
}
