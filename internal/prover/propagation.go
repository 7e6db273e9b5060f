package prover

import (
	"math"
	"math/big"
)

const (
	// A deduction is weakened by roundOff of the row's terms for each entry, which is several times what floating point can lose.
	roundOff = 1e-15
	// No bound beyond largestBound is deduced, since floats could not round it to an integer.
	largestBound = 1e15
	// A wide integer's bound must move by leastShare of its range, or two rows could push it for ever.
	leastShare = 0.05
	// A node visits at most visitsPerRow times as many rows as there are.
	visitsPerRow = 4
	// Each bound from a row cites all its other columns, so none is deduced from one longer than maxLength.
	maxLength = 500
	// looseBits is the precision of a continuous column's derived bound, which only serves to cancel round-off.
	looseBits = 8
)

// propagator tightens integer columns by the rows' activities. At the root it also bounds continuous columns that have no bound.
type propagator struct {
	domain *domain
	rows   []*row
	rowsOf [][]int32
	queue  []int32
	queued []bool
}

func newPropagator(d *domain) *propagator {
	p := &propagator{domain: d, rowsOf: make([][]int32, len(d.bounds))}
	for _, r := range d.problem.rows {
		p.add(r)
	}
	return p
}

// add takes one more row, for the next run.
func (p *propagator) add(r *row) {
	i := int32(len(p.rows))
	for _, j := range r.index {
		p.rowsOf[j] = append(p.rowsOf[j], i)
	}
	p.rows, p.queue, p.queued = append(p.rows, r), append(p.queue, i), append(p.queued, true)
}

// wake queues the rows of a column whose bound has changed.
func (p *propagator) wake(col int32) {
	for _, i := range p.rowsOf[col] {
		if !p.queued[i] {
			p.queued[i], p.queue = true, append(p.queue, i)
		}
	}
}

// run empties the queue. It returns a side that seems out of reach, with a nil row if there is none.
func (p *propagator) run() (violated weighted) {
	for next := 0; next != len(p.queue); next++ { // the queue grows meanwhile
		i := p.queue[next]
		p.queued[i] = false
		for e, s := range p.rows[i].sides {
			if s == nil || violated.row != nil || next > visitsPerRow*len(p.rows) {
				continue
			}
			reachable := p.propagate(p.rows[i], end(e))
			if !reachable {
				violated = weighted{p.rows[i], big.NewRat(int64(end(e).sign()), 1)}
			}
		}
	}
	p.queue = p.queue[:0]
	return violated
}

func (p *propagator) propagate(r *row, e end) (reachable bool) {
	d, sign := p.domain, e.sign()
	// The slack is what the row's best activity has to spare, without the columns that have no best value.
	slack, size, open := -sign*r.sides[e].value, math.Abs(r.sides[e].value), 0
	for k, j := range r.index {
		if b := d.at(j, endFor(sign*r.value[k] < 0)); b != nil {
			slack, size = slack+sign*r.value[k]*b.value, size+math.Abs(r.value[k]*b.value)
		} else {
			open++
		}
	}
	slack += roundOff * float64(len(r.index)+1) * size
	if open == 0 && slack < 0 {
		return false
	}
	if open > 1 || len(r.index) > maxLength {
		return true
	}
	for k, j := range r.index {
		coef := sign * r.value[k]
		switch best := d.at(j, endFor(coef < 0)); {
		case best == nil:
			p.tighten(j, endFor(coef > 0), -slack/coef, r)
		case open == 0:
			p.tighten(j, endFor(coef > 0), best.value-slack/coef, r)
		}
	}
	return true
}

func (p *propagator) tighten(col int32, e end, value float64, reason *row) {
	d, sign := p.domain, e.sign()
	old, other := sign*d.limit(col, e), sign*d.limit(col, e.opposite())
	if value *= sign; !(value > old && math.Abs(value) < largestBound) {
		return
	}
	switch {
	case d.problem.Integer[col]:
		value = math.Ceil(value - roundOff*math.Abs(value))
	case d.depth == 0 && math.IsInf(old, -1):
		value = toBits(value-1-math.Abs(value)/(1<<(looseBits-2)), looseBits)
	default:
		return
	}
	value = min(value, math.Floor(other))
	if value > old && (math.IsInf(old, -1) || value-old >= leastShare*(other-old)) {
		d.push(&bound{col: col, end: e, exact: binary(sign * value), reason: reason})
		p.wake(col)
	}
}
