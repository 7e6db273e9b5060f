package domain

import (
	"math"
	"sort"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// A continuous column, or an integer one with more than wideRange values, is
	// tightened only by a good share of its range: otherwise two rows can trade
	// tiny steps without end.
	continuousGain = 0.3
	wideGain       = 0.05
	wideRange      = 1000
	// minContinuousStep keeps bounds from closing in on a point in steps that
	// are lost in the tolerances.
	minContinuousStep = 1e-3
	// hugeBound is the magnitude past which a new bound costs more accuracy than it gives.
	hugeBound = 1e9
	// dataError is the share of its terms by which a solution may miss a row, whose numbers may have been rounded.
	dataError = 1e-13
	// integralSlack keeps a quotient that is integral but for round-off from being rounded down.
	integralSlack = 1e-9
)

// rowSet holds constraints a·x ≤ side. A ranged row is two of them, so a
// change of bound visits only the rows that it can make tighter.
type rowSet struct {
	// shared are the model's rows. The added ones follow them.
	shared, added sparse.Matrix

	state   []rowState
	uses    [][]use // for each side of each column, the rows whose least activity it sets
	queue   []int32
	next    int // the head of queue
	reaches []oldReach
}

// rowState only decides whether a row is worth a scan. Its running sum may
// drift: every deduction comes from a fresh one, unless the form says that it is exact.
type rowState struct {
	side     float64
	activity float64 // the finite part of the least activity
	reach    float64 // the slack below which some column can be tightened
	infinite int32   // the number of infinite terms in the least activity
	queued   bool
	form     rowForm
}

func (s *rowState) add(coef, bound float64) {
	if math.IsInf(bound, 0) {
		s.infinite++
	} else {
		s.activity += coef * bound
	}
}

type use struct {
	row  int32
	coef float64
}

type oldReach struct {
	row   int32
	reach float64
}

// activeSlot returns the bound of column j at which coef·x is least.
func activeSlot(j int32, coef float64) int32 { return Bound{Col: j, Upper: coef < 0}.Slot() }

func (r *rowSet) line(i int) (index []int32, value []float64) {
	if own := i - r.shared.Lines(); own >= 0 {
		return r.added.Line(own)
	}
	return r.shared.Line(i)
}

// NumRows returns the number of one-sided rows.
func (d *Domain) NumRows() int { return len(d.rows.state) }

// Row returns the one-sided row i as value·x ≤ side, sharing the domain's storage.
func (d *Domain) Row(i int) (index []int32, value []float64, side float64) {
	index, value = d.rows.line(i)
	return index, value, d.rows.state[i].side
}

// AddRow adds value·x ≤ side, which must hold at every depth, and returns its index.
func (d *Domain) AddRow(index []int32, value []float64, side float64) int {
	r := &d.rows
	i := int32(len(r.state))
	state := rowState{side: side, reach: math.Inf(1)}
	for p, j := range index {
		coef := value[p]
		if coef == 0 {
			continue
		}
		r.added.Push(j, coef)
		active := activeSlot(j, coef)
		r.uses[active] = append(r.uses[active], use{i, coef})
		state.add(coef, d.activeBound(j, coef))
	}
	r.added.EndLine()
	index, value = r.added.Line(r.added.Lines() - 1)
	state.form = arrange(index, value, d.RootLower, d.RootUpper, d.Integer)
	r.state = append(r.state, state)
	r.enqueue(i)
	return int(i)
}

// SetSide lowers the side of row i, at every depth, and has the next Propagate look at the row.
func (d *Domain) SetSide(i int, side float64) {
	d.rows.state[i].side = side
	d.rows.enqueue(int32(i))
}

// TruncateRows removes all rows but the first count, which include the model's. The depth must be 0.
func (d *Domain) TruncateRows(count int) {
	r := &d.rows
	for i := len(r.state) - 1; i >= count; i-- {
		index, value := r.line(i)
		for p, j := range index {
			active := activeSlot(j, value[p])
			r.uses[active] = r.uses[active][:len(r.uses[active])-1]
		}
	}
	if count < len(r.state) {
		own := count - r.shared.Lines()
		end := r.added.Start[own]
		r.added = sparse.Matrix{Start: r.added.Start[:own+1], Index: r.added.Index[:end], Value: r.added.Value[:end]}
		r.state = r.state[:count]
	}
	kept := r.queue[:0]
	for _, i := range r.queue[r.next:] {
		if int(i) < count {
			kept = append(kept, i)
		}
	}
	r.queue, r.next = kept, 0
}

func (d *Domain) activeBound(j int32, coef float64) float64 {
	if coef > 0 {
		return d.Lower[j]
	}
	return d.Upper[j]
}

func (r *rowSet) enqueue(i int32) {
	if s := &r.state[i]; !s.queued {
		s.queued = true
		r.queue = append(r.queue, i)
	}
}

// raiseActivities follows a tightened bound, and queues the rows that may now tighten others.
func (d *Domain) raiseActivities(slot int32, from, to float64) {
	r := &d.rows
	uses, state := r.uses[slot], r.state
	d.Work += int64(len(uses))
	step, freed := to-from, int32(0)
	if math.IsInf(from, 0) {
		step, freed = to, 1
	}
	for _, u := range uses {
		s := &state[u.row]
		s.activity += u.coef * step
		s.infinite -= freed
		if s.side-s.activity < s.reach && s.infinite <= 1 && !s.queued {
			s.queued = true
			r.queue = append(r.queue, u.row)
		}
	}
}

func (d *Domain) lowerActivities(slot int32, from, to float64) {
	uses, state := d.rows.uses[slot], d.rows.state
	d.Work += int64(len(uses))
	step, lost := to-from, int32(0)
	if math.IsInf(to, 0) {
		step, lost = -from, 1
	}
	for _, u := range uses {
		s := &state[u.row]
		s.activity += u.coef * step
		s.infinite += lost
	}
}

func (r *rowSet) backtrack(reaches int) {
	for k := len(r.reaches) - 1; k >= reaches; k-- {
		r.state[r.reaches[k].row].reach = r.reaches[k].reach
	}
	r.reaches = r.reaches[:reaches]
	for _, i := range r.queue[r.next:] {
		r.state[i].queued = false
	}
	r.queue, r.next = r.queue[:0], 0
}

// propagateNextRow scans one queued row, and reports whether there was one.
func (d *Domain) propagateNextRow() bool {
	r := &d.rows
	if r.next == len(r.queue) {
		r.queue, r.next = r.queue[:0], 0
		return false
	}
	i := r.queue[r.next]
	r.next++
	s := &r.state[i]
	s.queued = false
	if s.infinite > 1 || math.IsInf(s.side, 1) {
		return true
	}
	index, value := r.line(int(i))
	magnitude, terms, unbounded := exactSize, 1, -1
	if s.form != exactKnapsack {
		s.activity, magnitude, unbounded = d.leastActivity(index, value)
		terms = len(index)
	}
	magnitude += math.Abs(s.side)
	slack := s.side - s.activity + dataError*magnitude + safe.SumError(terms, magnitude)
	switch {
	case unbounded >= 0:
		d.limit(index[unbounded], value[unbounded], 0, slack, reason(i))
	case slack < -d.tolerance:
		d.fail(reason(i))
	default:
		d.spreadSlack(i, slack)
	}
	return true
}

// leastActivity sums a row's finite terms and their sizes. It also returns the place of an infinite one, or -1.
func (d *Domain) leastActivity(index []int32, value []float64) (activity, magnitude float64, unbounded int) {
	d.Work += int64(len(index))
	unbounded, value = -1, value[:len(index)]
	bySign := [2][]float64{d.Lower, d.Upper} // a branch on the sign would often be mispredicted
	for p, j := range index {
		term := value[p] * bySign[math.Float64bits(value[p])>>63][j]
		if term < -math.MaxFloat64 {
			unbounded = p
			continue
		}
		activity += term
		magnitude += math.Abs(term)
	}
	return activity, magnitude, unbounded
}

// spreadSlack tightens each column of row i that could use more than the slack.
func (d *Domain) spreadSlack(i int32, slack float64) {
	r := &d.rows
	index, value := r.line(int(i))
	reach := -d.tolerance
	if r.state[i].form != general {
		end := sort.Search(len(value), func(p int) bool { return math.Abs(value[p]) <= slack })
		for end < len(index) && d.Fixed(index[end]) {
			end++
		}
		index = index[:min(end+1, len(index))] // with the largest that fits, which sets the reach
	}
	d.Work += int64(len(index))
	// An integer column with a larger coefficient cannot take one step: the common case, which needs no division.
	room := max(slack, 0)
	noStep := (room + d.tolerance) * (1 + 2*integralSlack)
	// A fixed column passes through with no effect, which costs less than a mispredicted test for it.
	lower := d.Lower
	upper, integer, value := d.Upper[:len(lower)], d.Integer[:len(lower)], value[:len(index)]
	for p, j := range index {
		size, width := math.Abs(value[p]), upper[j]-lower[j]
		if size*width > room {
			if from := d.activeBound(j, value[p]); size > noStep && width <= wideRange && integer[j] && math.Abs(from) < hugeBound {
				d.tighten(Bound{j, value[p] > 0, from}, reason(i))
				continue
			}
			d.limit(j, value[p], d.activeBound(j, value[p]), slack, reason(i))
			width = upper[j] - lower[j]
		}
		if !integer[j] {
			width *= 1 - continuousGain
		}
		if need := size*width - d.tolerance; need > reach {
			reach = need
		}
	}
	if s := &r.state[i]; reach != s.reach {
		if len(d.levels) > 0 {
			r.reaches = append(r.reaches, oldReach{i, s.reach})
		}
		s.reach = reach
	}
}

// limit imposes coef·(x[j] - from) ≤ slack, if that gains enough.
func (d *Domain) limit(j int32, coef, from, slack float64, why reason) {
	b := Bound{Col: j, Upper: coef > 0}
	share := 0.0
	width := d.Upper[j] - d.Lower[j]
	if d.Integer[j] {
		b.Value = from + math.Copysign(1, coef)*math.Floor((slack+d.tolerance)/math.Abs(coef)+integralSlack)
		if width > wideRange {
			share = wideGain
		}
	} else {
		b.Value, share = from+slack/coef, continuousGain
		if b.Upper {
			b.Value = max(b.Value, d.Lower[j])
		} else {
			b.Value = min(b.Value, d.Upper[j])
		}
	}
	gain := b.Value - d.Lower[j]
	if b.Upper {
		gain = d.Upper[j] - b.Value
	}
	if math.IsInf(width, 1) {
		width = max(1, math.Abs(b.Value))
	}
	// What violates the row only within its tolerance stays: the row may be nothing but round-off.
	if gain > max(minContinuousStep, d.tolerance/math.Abs(coef)) && gain >= share*width && math.Abs(b.Value) < hugeBound {
		d.tighten(b, why)
	}
}
