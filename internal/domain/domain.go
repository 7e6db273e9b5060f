package domain

import (
	"math"

	"github.com/whittle/whittle/internal/seq"
)

// Bound is the condition x[Col] ≤ Value if Upper, and x[Col] ≥ Value if not.
type Bound struct {
	Col   int32
	Upper bool
	Value float64
}

// Slot numbers a column's lower bound 2·Col and its upper bound 2·Col+1.
func (b Bound) Slot() int32 {
	if b.Upper {
		return 2*b.Col + 1
	}
	return 2 * b.Col
}

// Admits reports whether the point x meets b, give or take tolerance.
func (b Bound) Admits(x []float64, tolerance float64) bool {
	if b.Upper {
		return x[b.Col] <= b.Value+tolerance
	}
	return x[b.Col] >= b.Value-tolerance
}

// Rounding returns the bound that moves column j from v up, or down, to an integer.
func Rounding(j int32, v float64, up bool) Bound {
	if up {
		return Bound{j, false, math.Ceil(v)}
	}
	return Bound{j, true, math.Floor(v)}
}

// reason says why a bound changed: a row's index, or one of the values below.
type reason int32

const (
	given       reason = -1 // by the caller
	firstNogood reason = -2 // nogood k is firstNogood - k
)

// Step is one change on the trail.
type Step struct {
	Bound
	Old      float64
	depth    int32
	previous int32 // the trail position of the last change to the same bound, or -1
	reason   reason
}

// Domain is a set of column bounds and the constraints that tighten them.
// Changes at depth 0 are permanent and leave no trail.
type Domain struct {
	// Lower and Upper are the current bounds; RootLower and RootUpper are those
	// at depth 0. Callers only read them.
	Lower, Upper         []float64
	RootLower, RootUpper []float64
	Integer              []bool
	// Work counts the entries visited.
	Work int64
	// Changes counts the changes of bounds below depth 0.
	Changes int64
	// Nogoods tallies what the nogoods cost and give. The caller may reset it.
	Nogoods NogoodTally

	tolerance float64
	trail     []Step
	levels    []level
	latest    []int32 // for each slot, the trail position of its last change, or -1

	failed  bool
	culprit reason

	touched   []int32
	isTouched []bool

	rows    rowSet
	nogoods nogoodSet
	learner learner
}

// level is where the logs stood when a decision was taken.
type level struct{ trail, reaches int }

// Depth returns the number of decisions in force.
func (d *Domain) Depth() int { return len(d.levels) }

// Trail returns the changes made since depth 0, oldest first.
func (d *Domain) Trail() []Step { return d.trail }

// Failed reports whether the bounds are known to admit no point.
func (d *Domain) Failed() bool { return d.failed }

// Fixed reports whether column j has one value left.
func (d *Domain) Fixed(j int32) bool { return d.Lower[j] >= d.Upper[j] }

// Binary reports whether column j is an integer with the bounds 0 and 1 at depth 0.
func (d *Domain) Binary(j int32) bool {
	return d.Integer[j] && d.RootLower[j] == 0 && d.RootUpper[j] == 1
}

// Holds reports whether the current bounds imply b.
func (d *Domain) Holds(b Bound) bool {
	if b.Upper {
		return d.Upper[b.Col] <= b.Value
	}
	return d.Lower[b.Col] >= b.Value
}

// Opposite returns the condition that holds wherever b does not. For a
// continuous column the two overlap in one point.
func (d *Domain) Opposite(b Bound) Bound {
	b.Upper = !b.Upper
	switch {
	case !d.Integer[b.Col]:
	case b.Upper:
		b.Value--
	default:
		b.Value++
	}
	return b
}

// Open starts a new depth. The domain must not have failed.
func (d *Domain) Open() { d.levels = append(d.levels, level{len(d.trail), len(d.rows.reaches)}) }

// Decide opens a new depth with the bound b.
func (d *Domain) Decide(b Bound) {
	d.Open()
	d.Tighten(b)
}

// Fix imposes x[j] = v at the current depth.
func (d *Domain) Fix(j int32, v float64) {
	d.Tighten(Bound{j, false, v})
	d.Tighten(Bound{j, true, v})
}

// Tighten imposes b at the current depth. For an integer column its value must be integral.
func (d *Domain) Tighten(b Bound) { d.tighten(b, given) }

func (d *Domain) tighten(b Bound, why reason) {
	if d.failed || d.Holds(b) {
		return
	}
	own, root, room := d.Lower, d.RootLower, d.Upper[b.Col]-b.Value
	other := d.Upper[b.Col]
	if b.Upper {
		own, root, room = d.Upper, d.RootUpper, b.Value-d.Lower[b.Col]
		other = d.Lower[b.Col]
	}
	if room < -d.tolerance {
		d.fail(given)
		return
	}
	if room < 0 {
		b.Value = other
	}
	old, slot := own[b.Col], b.Slot()
	if old == b.Value {
		return
	}
	own[b.Col] = b.Value
	if len(d.levels) == 0 {
		root[b.Col] = b.Value
	} else {
		step := seq.Extend(&d.trail)
		step.Bound, step.Old, step.depth, step.previous, step.reason = b, old, int32(len(d.levels)), d.latest[slot], why
		d.latest[slot] = int32(len(d.trail) - 1)
		d.Changes++
	}
	d.Touch(b.Col)
	d.raiseActivities(slot, old, b.Value)
	if watchers := d.nogoods.watchers; watchers != nil && len(watchers[slot]) > 0 {
		d.nogoods.moved = append(d.nogoods.moved, slot)
	}
}

func (d *Domain) fail(why reason) { d.failed, d.culprit = true, why }

// Propagate tightens bounds until nothing more follows, and reports whether
// the domain still stands.
func (d *Domain) Propagate() bool { return d.PropagateUntil(math.MaxInt64) }

// PropagateUntil is Propagate that pauses once Work has reached a limit. Another call goes on from there.
func (d *Domain) PropagateUntil(work int64) bool {
	d.attachFreshNogoods()
	for !d.failed && d.Work < work {
		if len(d.nogoods.moved) > 0 {
			d.propagateNogoods()
		} else if !d.propagateNextRow() {
			break
		}
	}
	return !d.failed
}

// Backtrack undoes every decision past depth, with all that followed from it.
func (d *Domain) Backtrack(depth int) {
	if depth >= len(d.levels) {
		return
	}
	to := d.levels[depth]
	for p := len(d.trail) - 1; p >= to.trail; p-- {
		step := &d.trail[p]
		if step.Upper {
			d.Upper[step.Col] = step.Old
		} else {
			d.Lower[step.Col] = step.Old
		}
		d.latest[step.Slot()] = step.previous
		d.Touch(step.Col)
		d.lowerActivities(step.Slot(), step.Value, step.Old)
	}
	d.trail, d.levels = d.trail[:to.trail], d.levels[:depth]
	d.rows.backtrack(to.reaches)
	d.nogoods.moved = d.nogoods.moved[:0]
	d.failed = false
}

// Touch has the next TakeTouched return column j.
func (d *Domain) Touch(j int32) {
	if !d.isTouched[j] {
		d.isTouched[j] = true
		d.touched = append(d.touched, j)
	}
}

// TakeTouched returns the columns whose bounds may have moved since the last
// call. The slice is good until the next change.
func (d *Domain) TakeTouched() []int32 {
	touched := d.touched
	for _, j := range touched {
		d.isTouched[j] = false
	}
	d.touched = d.touched[:0]
	return touched
}
