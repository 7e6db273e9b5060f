package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/seq"
)

// watchWork is the cost of a watcher or a bound, which lie scattered, in units of a row's entry.
const watchWork = 8

// NogoodTally is the work spent on nogoods, and how often they failed the domain or tightened a bound.
type NogoodTally struct{ Work, Failures, Deductions int64 }

func (d *Domain) visitNogoodEntries(count int) {
	d.Work += watchWork * int64(count)
	d.Nogoods.Work += watchWork * int64(count)
}

// nogoodSet holds sets of bounds that cannot all hold. Each is watched through
// its first two bounds, and looked at only when one of those comes to hold.
type nogoodSet struct {
	list     []nogood
	bounds   []Bound
	watchers [][]watcher // for each slot of each column; nil until the first nogood
	moved    []int32     // slots whose watchers are still to be visited
	attached int         // the nogoods from here on are not watched yet
	clock    int64       // counts nogoods added, to date their uses
	// forgettable counts the nogoods that are not to be kept.
	forgettable int
}

type nogood struct {
	from, to int32
	lastUse  int64
	keep     bool
	// ofClause is set if the bounds are followed by as many of a clause, which they each overstep.
	ofClause bool
}

// end returns where the nogood's storage ends.
func (g *nogood) end() int32 {
	if g.ofClause {
		return 2*g.to - g.from
	}
	return g.to
}

type watcher struct {
	nogood int32
	value  float64
}

func (n *nogoodSet) at(k int32) []Bound { return n.bounds[n.list[k].from:n.list[k].to] }

// NumNogoods returns the number of nogoods that ForgetNogoods may drop.
func (d *Domain) NumNogoods() int { return d.nogoods.forgettable }

// AddNogood records that two or more bounds, on distinct slots, never all hold.
// It takes effect at the next Propagate. ForgetNogoods spares it if keep is set.
func (d *Domain) AddNogood(bounds []Bound, keep bool) {
	n := &d.nogoods
	if n.watchers == nil {
		n.watchers = make([][]watcher, 2*len(d.Lower))
	}
	n.clock++
	from := len(n.bounds)
	n.bounds = append(n.bounds, bounds...)
	n.list = append(n.list, nogood{from: int32(from), to: int32(len(n.bounds)), lastUse: n.clock, keep: keep})
	if !keep {
		n.forgettable++
	}
}

// AddClause is AddNogood for bounds of which at least one always holds. The opposites of continuous bounds would
// overlap them, so it takes one to fail only where it is missed by the tolerance, and imposes it as it is.
func (d *Domain) AddClause(bounds []Bound, keep bool) {
	d.AddNogood(seq.Map(bounds, d.beyond), keep)
	n := &d.nogoods
	n.list[len(n.list)-1].ofClause, n.bounds = true, append(n.bounds, bounds...)
}

// beyond returns the condition under which b clearly fails.
func (d *Domain) beyond(b Bound) Bound {
	b = d.Opposite(b)
	switch margin := d.tolerance + dataError*math.Abs(b.Value); {
	case d.Integer[b.Col]:
	case b.Upper:
		b.Value -= margin
	default:
		b.Value += margin
	}
	return b
}

// Refutes reports whether the current bounds miss b by the tolerance or more.
func (d *Domain) Refutes(b Bound) bool { return d.Holds(d.beyond(b)) }

// forbidding returns the bound that follows if b is the one bound of nogood k that does not hold.
func (d *Domain) forbidding(k int32, b Bound) Bound {
	if g := &d.nogoods.list[k]; g.ofClause {
		clause := d.nogoods.bounds[g.to:g.end()]
		return clause[slices.IndexFunc(clause, func(c Bound) bool { return c.Slot() == b.Slot()^1 })]
	}
	return d.Opposite(b)
}

// ForgetNogoods drops all but the count most lately useful nogoods, and those
// to keep. The depth must be 0.
func (d *Domain) ForgetNogoods(count int) {
	n := &d.nogoods
	for k := range n.attached {
		for _, b := range n.at(int32(k))[:2] {
			n.watchers[b.Slot()] = n.watchers[b.Slot()][:0]
		}
	}
	slices.SortStableFunc(n.list, func(a, b nogood) int { return cmp.Compare(b.lastUse, a.lastUse) })
	old, kept := n.bounds, n.list[:0]
	n.bounds = make([]Bound, 0, len(old))
	n.forgettable = 0
	for _, g := range n.list {
		if !g.keep {
			count--
		}
		bounds := old[g.from:g.to]
		if (g.keep || count >= 0) && !slices.ContainsFunc(bounds, d.excludes) {
			from := int32(len(n.bounds))
			n.bounds = append(n.bounds, old[g.from:g.end()]...)
			g.from, g.to = from, from+int32(len(bounds))
			kept = append(kept, g)
			if !g.keep {
				n.forgettable++
			}
		}
	}
	n.list, n.attached = kept, 0
	d.Work += int64(len(old))
}

// excludes reports whether b can no longer come to hold.
func (d *Domain) excludes(b Bound) bool { return d.Holds(d.Opposite(b)) && !d.Holds(b) }

// attachFreshNogoods watches each new nogood by the two bounds that a
// backtrack frees first, and propagates it.
func (d *Domain) attachFreshNogoods() {
	n := &d.nogoods
	for ; n.attached < len(n.list) && !d.failed; n.attached++ {
		k := int32(n.attached)
		bounds := n.at(k)
		for w := range 2 {
			best, bestSince := w, int32(-2)
			for p := w; p < len(bounds); p++ {
				if since := d.holdsSince(bounds[p]); since > bestSince {
					best, bestSince = p, since
				}
			}
			bounds[w], bounds[best] = bounds[best], bounds[w]
			n.watch(k, bounds[w])
		}
		if d.Holds(bounds[1]) {
			d.enforce(k, bounds[0])
		}
	}
}

// holdsSince returns the trail position from which b holds: -1 if it holds at
// depth 0, and the trail's length if it does not hold.
func (d *Domain) holdsSince(b Bound) int32 {
	if !d.Holds(b) {
		return int32(len(d.trail))
	}
	at := d.latest[b.Slot()]
	for at >= 0 {
		step := &d.trail[at]
		if b.Upper && step.Old > b.Value || !b.Upper && step.Old < b.Value {
			break
		}
		at = d.earlier(at)
	}
	return at
}

func (n *nogoodSet) watch(k int32, b Bound) {
	n.watchers[b.Slot()] = append(n.watchers[b.Slot()], watcher{k, b.Value})
}

// enforce forbids last, the one bound of nogood k that is not known to hold.
func (d *Domain) enforce(k int32, last Bound) {
	opposite := d.forbidding(k, last)
	switch {
	case d.Holds(last):
		d.fail(firstNogood - reason(k))
		d.Nogoods.Failures++
	case d.Holds(opposite):
		return
	default:
		d.tighten(opposite, firstNogood-reason(k))
		d.Nogoods.Deductions++
	}
	d.nogoods.list[k].lastUse = d.nogoods.clock
}

// propagateNogoods visits the watchers of one slot that has moved.
func (d *Domain) propagateNogoods() {
	n := &d.nogoods
	slot := n.moved[len(n.moved)-1]
	n.moved = n.moved[:len(n.moved)-1]
	watchers := n.watchers[slot]
	d.visitNogoodEntries(len(watchers))
	kept := watchers[:0]
	for _, w := range watchers {
		if d.failed || !d.Holds(Bound{slot >> 1, slot&1 == 1, w.value}) || !d.moveWatch(w.nogood, slot) {
			kept = append(kept, w)
		}
	}
	n.watchers[slot] = kept
}

// moveWatch shifts the watch of nogood k from slot to a bound that does not
// hold. If there is none it enforces the nogood and returns false.
func (d *Domain) moveWatch(k, slot int32) bool {
	bounds := d.nogoods.at(k)
	if bounds[0].Slot() == slot {
		bounds[0], bounds[1] = bounds[1], bounds[0]
	}
	if d.excludes(bounds[0]) {
		return false
	}
	for p := 2; p < len(bounds); p++ {
		if !d.Holds(bounds[p]) {
			d.visitNogoodEntries(p)
			bounds[1], bounds[p] = bounds[p], bounds[1]
			d.nogoods.watch(k, bounds[1])
			return true
		}
	}
	d.visitNogoodEntries(len(bounds))
	d.enforce(k, bounds[0])
	return false
}
