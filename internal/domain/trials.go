package domain

import (
	"math"
	"slices"
)

// Trials takes one decision at a time on a domain at depth 0, and takes it back
// without a trace, not even round-off. So what follows from a decision depends on
// the bounds at depth 0 alone, and any copy of the domain finds the same.
//
// The domain must have no nogoods, and its rows must not change.
type Trials struct {
	*Domain
	resting  []float64 // each row's activity at depth 0
	replayed bool
}

// Outcome is what followed from a decision.
type Outcome struct {
	trail   []Step
	failed  bool
	culprit reason
	// Work is what it took to find it and to take it back.
	Work int64
}

// Failed reports whether the decision admits no point.
func (o *Outcome) Failed() bool { return o.failed }

// NewTrials takes over d, which must be propagated and at depth 0.
func NewTrials(d *Domain) *Trials {
	t := &Trials{Domain: d, resting: make([]float64, d.NumRows())}
	for i := range t.resting {
		t.resting[i] = d.rows.state[i].activity
	}
	return t
}

// Fork returns a copy, for another goroutine, that shares the rows' entries.
func (t *Trials) Fork() *Trials {
	return NewTrials(&Domain{
		Lower: slices.Clone(t.Lower), Upper: slices.Clone(t.Upper),
		RootLower: slices.Clone(t.RootLower), RootUpper: slices.Clone(t.RootUpper),
		Integer: t.Integer, tolerance: t.tolerance,
		latest: slices.Clone(t.latest), isTouched: make([]bool, len(t.Lower)),
		rows: rowSet{shared: t.rows.shared, added: t.rows.added, uses: t.rows.uses, state: slices.Clone(t.rows.state)},
	})
}

// Rest must follow any change at depth 0 and its propagation. It returns the columns that moved.
func (t *Trials) Rest() []int32 {
	moved := t.TakeTouched()
	for _, j := range moved {
		for _, uses := range t.rows.uses[2*j : 2*j+2] {
			for _, u := range uses {
				t.resting[u.row] = t.rows.state[u.row].activity
			}
		}
	}
	return moved
}

// Undo takes the decision back, if there is one.
func (t *Trials) Undo() {
	for p := len(t.trail) - 1; p >= 0; p-- {
		step := &t.trail[p]
		*t.bound(step.Bound), t.latest[step.Slot()] = step.Old, -1
		if !t.replayed {
			t.restoreActivities(step)
		}
	}
	t.trail, t.levels, t.failed, t.replayed = t.trail[:0], t.levels[:0], false, false
	t.rows.backtrack(0)
	t.TakeTouched()
}

func (t *Trials) restoreActivities(step *Step) {
	uses, state, lost := t.rows.uses[step.Slot()], t.rows.state, int32(0)
	t.Work += int64(len(uses))
	if math.IsInf(step.Old, 0) {
		lost = 1
	}
	for _, u := range uses {
		s := &state[u.row]
		s.activity = t.resting[u.row]
		s.infinite += lost
	}
}

// Keep is Undo that returns the outcome of the decision, which was taken when Work stood at since.
func (t *Trials) Keep(since int64) Outcome {
	o := Outcome{trail: slices.Clone(t.trail), failed: t.failed, culprit: t.culprit}
	t.Undo()
	o.Work = t.Work - since
	return o
}

// Replay sets the bounds and the trail to an outcome found under the same bounds
// at depth 0. They can then be read, but not changed, until Undo.
func (t *Trials) Replay(o *Outcome) {
	t.Open()
	for _, step := range o.trail {
		*t.bound(step.Bound) = step.Value
	}
	t.trail, t.failed, t.culprit, t.replayed = append(t.trail, o.trail...), o.failed, o.culprit, true
	t.Work += o.Work
}

// bound returns the place of the bound that b is on.
func (d *Domain) bound(b Bound) *float64 {
	if b.Upper {
		return &d.Upper[b.Col]
	}
	return &d.Lower[b.Col]
}
