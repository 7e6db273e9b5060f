package presolve

import "math"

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
	term *= float64(count)
	sum := s.high + term
	part := sum - s.high
	s.low += (s.high - (sum - part)) + (term - part)
	s.high = sum
}

// plus is add for a loop, in which the sum stays in registers and most terms are zero.
func (s extreme) plus(term float64) extreme {
	switch {
	case term == 0:
	case !isFinite(term):
		s.infinite++
	default:
		sum := s.high + term
		part := sum - s.high
		s.high, s.low = sum, s.low+((s.high-(sum-part))+(term-part))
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

// without returns the sum less one of its terms, or the given infinity.
func (s *extreme) without(term, infinity float64) float64 {
	switch {
	case s.infinite == 0:
		return (s.high - term) + s.low
	case s.infinite == 1 && !isFinite(term):
		return s.high + s.low
	}
	return infinity
}

// activity is the range of a row's value over the bounds of its columns.
type activity struct {
	min, max extreme
	updates  int
}

// add counts the term a·x, for x within bounds, in (1) or out (-1).
func (s *activity) add(a float64, bounds interval, count int32) {
	term := bounds.times(a)
	s.min.add(float64(term.lower), count) // the conversion forbids a fused multiply-add
	s.max.add(float64(term.upper), count)
	s.updates++
}

func (s *activity) span() interval {
	return interval{s.min.value(math.Inf(-1)), s.max.value(math.Inf(1))}
}

func (s *activity) without(a float64, bounds interval) interval {
	term := bounds.times(a)
	return interval{s.min.without(float64(term.lower), math.Inf(-1)), s.max.without(float64(term.upper), math.Inf(1))}
}

func (p *problem) refreshActivity(i int32) {
	var least, most extreme
	for _, e := range p.rows[i] {
		term := p.colBounds(e.index).times(e.value)
		least, most = least.plus(float64(term.lower)), most.plus(float64(term.upper))
	}
	p.activity[i] = activity{least, most, len(p.rows[i])}
}

// activityRange returns the least and the greatest value of row i.
func (p *problem) activityRange(i int32) interval {
	if n := len(p.rows[i]); n <= 1 || p.activity[i].updates > refreshAfter+refreshPerEntry*n {
		p.refreshActivity(i)
	}
	return p.activity[i].span()
}

// residualRange returns the range of row i without column j, whose coefficient is a.
func (p *problem) residualRange(i, j int32, a float64) interval {
	return p.activity[i].without(a, p.colBounds(j))
}

// boundsFromRow returns the bounds that row i puts on column j, whose coefficient is a.
func (p *problem) boundsFromRow(i, j int32, a float64) interval {
	rest := p.residualRange(i, j, a)
	return interval{p.rowLower[i] - rest.upper, p.rowUpper[i] - rest.lower}.over(a)
}

// impliedBounds returns the tightest bounds that single rows put on column j.
func (p *problem) impliedBounds(j int32) interval {
	implied := wholeLine()
	for _, e := range p.cols[j] {
		implied = implied.intersect(p.boundsFromRow(e.index, j, e.value))
	}
	p.spend(len(p.cols[j]))
	return implied
}

// freeEnds says which bounds of column j could go without admitting a new point.
// Of a bound that is infinite it says yes.
func (p *problem) freeEnds(j int32) (lower, upper bool) {
	bounds := p.colBounds(j)
	lower, upper = !isFinite(bounds.lower), !isFinite(bounds.upper)
	for _, e := range p.cols[j] {
		if lower && upper {
			break
		}
		if sums := &p.activity[e.index]; (sums.min.infinite <= 1 || sums.max.infinite <= 1) &&
			(math.Abs(e.value) >= leastImplying || len(p.cols[j]) == 1) {
			implied := p.boundsFromRow(e.index, j, e.value)
			lower = lower || implied.lower >= bounds.lower-p.tol.Zero
			upper = upper || implied.upper <= bounds.upper+p.tol.Zero
		}
	}
	p.spend(len(p.cols[j]))
	return lower, upper
}

// rowMargin returns the violation of row i that does not yet prove infeasibility.
func (p *problem) rowMargin(i int32) float64 {
	size := p.sideSize[i]
	for _, e := range p.rows[i] {
		size = max(size, math.Abs(e.value*p.colBounds(e.index).smallestEnd()))
	}
	return p.tol.Feasibility + roundOff*max(size, math.Abs(p.rowSides(i).smallestEnd()))
}

// provesInfeasible ends presolve if the bounds leave row i no way to hold.
func (p *problem) provesInfeasible(i int32) bool {
	span := p.activityRange(i)
	violation := max(span.lower-p.rowUpper[i], p.rowLower[i]-span.upper)
	if violation <= p.tol.Feasibility || violation <= p.rowMargin(i) {
		return false
	}
	p.infeasible(i)
	return true
}
