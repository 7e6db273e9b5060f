package cdcl

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/seq"
)

const (
	// tolerance is the violation of a row that counts as none.
	tolerance = 5e-7
	// After freeRepeats changes at one level, a bound moves only by leastShare of its range. Two rows could trade small steps without end.
	freeRepeats, leastShare = 8, 0.2
	// leastStep is the least change of a continuous bound.
	leastStep = 1e-3
)

// rows holds constraints Σ coef·view ≤ side, whose coefficients are positive.
type rows struct {
	list  []row
	terms []term
	uses  [][]use // by view
	// rises logs each rise of a row's least activity, for explanations and to take it back.
	rises []rise
	queue []int32
}

type row struct {
	slack float64
	// reach is the slack below which a term may be tightened.
	reach float64
	// roundOff bounds the error of one step of arithmetic on the slack. Each rise pays it.
	roundOff float64
	terms    span
	latest   int32 // its last rise, or none
	queued   bool
	// The terms before firstFree were fixed at the level of this depth and serial.
	firstFree, depth int32
	serial           int64
}

// term is part of a row. Those with the widest range, as of the start, come first.
type term struct {
	coef  float64
	width float32 // of coef·view, rounded up
	view  view
}

type use struct {
	coef float64
	row  int32
}

type rise struct {
	slackBefore float64
	amount      float64 // rounded up
	row         int32
	previous    int32 // the row's rise before, or none
	at          int32 // the position of the step
}

// add stores a row that has so much slack at the present bounds, and returns its index.
func (r *rows) add(terms []term, slack, roundOff float64) int32 {
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(b.width, a.width) })
	i, from := int32(len(r.list)), int32(len(r.terms))
	r.terms = append(r.terms, terms...)
	r.list = append(r.list, row{slack: slack, roundOff: roundOff, terms: span{from, int32(len(r.terms))}, latest: none, firstFree: from})
	for _, e := range terms {
		r.uses[e.view] = append(r.uses[e.view], use{e.coef, i})
		r.list[i].reach = max(r.list[i].reach, float64(e.width))
	}
	r.enqueue(i)
	return i
}

func (r *rows) enqueue(i int32) {
	if row := &r.list[i]; !row.queued && row.slack < row.reach {
		row.queued, r.queue = true, append(r.queue, i)
	}
}

// follow takes in the step at a position. It returns the work done, and a row that is now violated, or none.
func (r *rows) follow(t *trail, at int32) (work int, violated int32) {
	s := &t.steps[at]
	moved := s.bound - s.old
	for _, u := range r.uses[s.view] {
		row, amount, logged := &r.list[u.row], u.coef*moved, seq.Extend(&r.rises)
		logged.slackBefore, logged.amount = row.slack, amount+row.roundOff
		logged.row, logged.previous, logged.at = u.row, row.latest, at
		row.slack, row.latest = row.slack-amount+row.roundOff, int32(len(r.rises)-1)
		if row.slack < -tolerance {
			return 4 * len(r.uses[s.view]), u.row
		}
		r.enqueue(u.row)
	}
	return 4 * len(r.uses[s.view]), none
}

// backtrack takes back the steps from a position on.
func (r *rows) backtrack(from int32) {
	n := len(r.rises)
	for ; n > 0 && r.rises[n-1].at >= from; n-- {
		last := &r.rises[n-1]
		r.list[last.row].slack, r.list[last.row].latest = last.slackBefore, last.previous
	}
	for _, i := range r.queue {
		r.list[i].queued = false
	}
	r.rises, r.queue = r.rises[:n], r.queue[:0]
}

// tightenNext bounds the terms of a queued row by its slack, and returns the work done.
func (r *rows) tightenNext(t *trail) (work int) {
	row := &r.list[r.queue[len(r.queue)-1]]
	r.queue, row.queued = r.queue[:len(r.queue)-1], false
	if row.depth > t.depth() || t.levels[row.depth].serial != row.serial {
		row.firstFree = row.terms.from
	}
	first, slack := row.firstFree, max(row.slack, 0)
	p := first
	for ; p < row.terms.to && float64(r.terms[p].width) > slack; p++ {
		e := &r.terms[p]
		if e.coef*t.width(e.view) > slack+tolerance {
			tighten(t, e, slack, reason{byRow, row.latest})
		}
		if p == row.firstFree && t.width(e.view) == 0 {
			row.firstFree++
		}
	}
	row.depth, row.serial = t.depth(), t.levels[t.depth()].serial
	return 4 + int(p-first)
}

// tighten lowers the upper bound of a term to what a slack allows, if that gains enough.
func tighten(t *trail, e *term, slack float64, why reason) {
	room, spare, least := (slack+tolerance)/e.coef, 0.0, leastStep
	if t.integer[e.view>>1] {
		room = math.Floor(room)
		spare, least = e.coef*(room+1)-slack-2*tolerance, 1
	}
	width := t.width(e.view)
	if t.repeats(e.view^1) >= freeRepeats {
		least = max(least, leastShare*width)
	}
	if width-room >= least {
		t.raise(e.view^1, -(t.lower[e.view] + room), why, spare)
	}
}
