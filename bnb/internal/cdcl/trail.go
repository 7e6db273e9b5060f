package cdcl

import "github.com/whittle/whittle/internal/seq"

const none = -1

// A view is a column or its negation: 2j stands for x[j], and 2j+1 for -x[j]. So every bound is a lower one.
type view = int32

// literal is the condition that an integer view is at least bound.
type literal struct {
	view  view
	bound int32
}

func (l literal) negated() literal { return literal{l.view ^ 1, 1 - l.bound} }

// reason says why a bound holds. Its kind says what ref is.
type reason struct {
	kind reasonKind
	ref  int32
}

type reasonKind uint8

const (
	decided  reasonKind = iota
	byStep              // ref is the position of the one cause
	byNogood            // ref is the nogood
	byRow               // ref is the row's latest rise, or none
)

// step is one change of a bound.
type step struct {
	bound, old float64
	// spare is how much of a row's rises the bound could do without.
	spare    float64
	reason   reason
	view     view
	previous int32 // the position of the view's change before, or none
	level    int32
	repeats  int32 // the view's earlier changes at this level
}

// level is where the trail stood at a decision. No two levels ever have the same serial.
type level struct {
	start  int32
	serial int64
}

// trail is the bounds, and the changes that led to them.
type trail struct {
	lower   []float64 // by view
	latest  []int32   // by view: the position of its last change, or none
	integer []bool    // by column
	steps   []step
	levels  []level // the first is the root
	serial  int64
	// walked counts the steps that since has passed, until the solver takes them as work.
	walked int
}

func (t *trail) depth() int32 { return int32(len(t.levels) - 1) }

func (t *trail) holds(l literal) bool { return t.lower[l.view] >= float64(l.bound) }

func (t *trail) fails(l literal) bool { return t.lower[l.view^1] > float64(-l.bound) }

func (t *trail) width(v view) float64 { return -t.lower[v^1] - t.lower[v] }

func (t *trail) open() {
	t.serial++
	t.levels = append(t.levels, level{int32(len(t.steps)), t.serial})
}

// repeats returns how often the view has changed at this level.
func (t *trail) repeats(v view) int32 {
	if at := t.latest[v]; at != none && t.steps[at].level == t.depth() {
		return t.steps[at].repeats + 1
	}
	return 0
}

// raise gives a view a higher bound, which must not pass its upper one.
func (t *trail) raise(v view, bound float64, why reason, spare float64) {
	s := seq.Extend(&t.steps)
	s.bound, s.old, s.spare, s.reason = bound, t.lower[v], spare, why
	s.view, s.previous, s.level, s.repeats = v, t.latest[v], t.depth(), t.repeats(v)
	t.lower[v], t.latest[v] = bound, int32(len(t.steps)-1)
}

func (t *trail) impose(l literal, why reason) { t.raise(l.view, float64(l.bound), why, 0) }

// since returns the position from which a literal holds. If it holds at the root, that is none or any position there:
// a wide column gathers ever more steps at the root.
func (t *trail) since(l literal) int32 {
	at := t.latest[l.view]
	for at != none && t.steps[at].level > 0 && t.steps[at].old >= float64(l.bound) {
		at = t.steps[at].previous
		t.walked++
	}
	return at
}

func (t *trail) literalAt(at int32) literal {
	return literal{t.steps[at].view, int32(t.steps[at].bound)}
}
