package cdcl

import (
	"cmp"
	"slices"
)

// keptGlue is the number of levels up to which a learnt nogood is never forgotten.
const keptGlue = 3

// nogoods holds sets of literals that cannot all hold. Each is watched through its first two.
type nogoods struct {
	list     []nogood
	literals []literal
	watchers [][]watcher // by view
	// given is the number of nogoods, at the front, that stand for rows.
	given int
}

type nogood struct {
	from, to int32
	glue     int32 // the number of levels that it spanned when it was learnt
	used     bool  // in a conflict, since nogoods were last forgotten
}

// watcher wakes a nogood once its view reaches bound, unless the blocker, another of its literals, has failed.
type watcher struct {
	nogood  int32 // none for a pair, which the watcher holds whole
	bound   int32
	blocker literal
}

func (n *nogoods) at(k int32) []literal { return n.literals[n.list[k].from:n.list[k].to] }

// add stores two or more literals, and returns their index, or none for a pair.
func (n *nogoods) add(literals []literal, glue int32) int32 {
	k := int32(none)
	if len(literals) > 2 {
		k = int32(len(n.list))
		from := int32(len(n.literals))
		n.literals = append(n.literals, literals...)
		n.list = append(n.list, nogood{from, int32(len(n.literals)), glue, true})
	}
	n.watch(k, literals[0], literals[1])
	n.watch(k, literals[1], literals[0])
	return k
}

func (n *nogoods) watch(k int32, l, blocker literal) {
	n.watchers[l.view] = append(n.watchers[l.view], watcher{k, l.bound, blocker})
}

// propagate follows the step at a position. It returns the work done, and the literals of a nogood that now all hold, or nil.
func (n *nogoods) propagate(t *trail, at int32) (work int, failed []literal) {
	v, bound, old := t.steps[at].view, t.steps[at].bound, t.steps[at].old
	watchers := n.watchers[v]
	kept := watchers[:0]
	for _, w := range watchers {
		if b := float64(w.bound); failed != nil || b > bound || b <= old || t.fails(w.blocker) {
			kept = append(kept, w)
			continue
		}
		why := reason{byStep, at}
		if w.nogood != none {
			moved, read := n.moveWatch(t, v, &w)
			if work += read; moved {
				continue
			}
			why = reason{byNogood, w.nogood}
		}
		kept = append(kept, w)
		switch {
		case t.fails(w.blocker):
		case !t.holds(w.blocker):
			t.impose(w.blocker.negated(), why)
		case w.nogood == none:
			failed = []literal{{v, w.bound}, w.blocker}
		default:
			failed = n.at(w.nogood)
		}
	}
	n.watchers[v] = kept
	return work + len(watchers), failed
}

// moveWatch moves a watch from view v to a literal that does not hold. Failing that, the blocker becomes the other watched literal.
func (n *nogoods) moveWatch(t *trail, v view, w *watcher) (moved bool, read int) {
	const visitWork = 4
	literals := n.at(w.nogood)
	if literals[0].view == v {
		literals[0], literals[1] = literals[1], literals[0]
	}
	if w.blocker = literals[0]; t.fails(w.blocker) {
		return false, visitWork
	}
	// Starting each search elsewhere keeps a long nogood from costing the square of its length.
	rest := literals[2:]
	p := int(uint32(len(t.steps)) * 0x9e3779b1 >> 8 % uint32(len(rest)))
	for read := range rest {
		if l := rest[p]; !t.holds(l) {
			literals[1], rest[p] = l, literals[1]
			n.watch(w.nogood, l, w.blocker)
			return true, visitWork + read/2
		}
		if p++; p == len(rest) {
			p = 0
		}
	}
	return false, visitWork + len(rest)/2
}

// forget drops the worse half of the learnt nogoods that have been idle. The trail must be at its root.
func (n *nogoods) forget() (work int) {
	learnt := n.list[n.given:]
	worth := func(g nogood) int32 {
		if g.used && g.glue <= 2*keptGlue {
			return keptGlue
		}
		return g.glue
	}
	slices.SortStableFunc(learnt, func(a, b nogood) int { return cmp.Compare(worth(a), worth(b)) })
	count := len(learnt) / 2
	for count < len(learnt) && worth(learnt[count]) <= keptGlue {
		count++
	}
	for v, watchers := range n.watchers {
		n.watchers[v] = slices.DeleteFunc(watchers, func(w watcher) bool { return int(w.nogood) >= n.given })
		work += len(watchers) + 1
	}
	end := int32(0)
	if n.given > 0 {
		end = n.list[n.given-1].to
	}
	old, kept := slices.Clone(n.literals[end:]), slices.Clone(learnt[:count])
	n.list, n.literals = n.list[:n.given], n.literals[:end]
	for _, g := range kept {
		n.list[n.add(old[g.from-end:g.to-end], g.glue)].used = false
	}
	return work + len(old)
}
