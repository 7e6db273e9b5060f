package cdcl

import "slices"

// maxRedundancyDepth limits how far back a literal's causes are followed to show that the others imply it.
const maxRedundancyDepth = 12

// mark is what an analysis knows of a step.
type mark uint8

const (
	unseen mark = iota
	inConflict
	implied // by the steps in the conflict
	notImplied
)

// analysis resolves a conflict back to the first unique implication point.
type analysis struct {
	trail   *trail
	nogoods *nogoods
	rows    *rows

	marks  []mark  // by position
	marked []int32 // the positions with a mark
	// Of the steps in the conflict, pending lie at its deepest level, earlier are integers before that, and continuous are not.
	pending             int
	earlier, continuous []int32
	level               int32
	work                int

	// learnt is the result. Its first literal is the one to forbid, and its second the deepest of the rest.
	learnt []literal
	// assuming is set if level 1 holds assumptions. If they alone conflict, core is the result: those to blame.
	assuming bool
	core     []literal
	// hasView is false between analyses.
	hasView []bool
}

// conflict is literals that cannot all hold, or else a violated row.
type conflict struct {
	literals []literal
	row      int32
}

// run sets learnt, and returns the level at which that forbids its first literal, and the number of levels that it spans.
// It learns nothing if the root has failed.
func (a *analysis) run(c conflict) (level, glue int32) {
	a.begin()
	if c.literals == nil {
		row := &a.rows.list[c.row]
		a.addRises(row.latest, -row.slack-tolerance, none)
	}
	for _, l := range c.literals {
		a.add(a.trail.since(l))
	}
	first := a.resolve()
	if first == none {
		return 0, 0
	}
	a.earlier = slices.DeleteFunc(a.earlier, func(at int32) bool { return a.causesAreImplied(at, 0) })
	slices.Sort(a.earlier)
	return a.collect(first)
}

func (a *analysis) begin() {
	for _, at := range a.marked {
		a.marks[at] = unseen
	}
	if missing := len(a.trail.steps) - len(a.marks); missing > 0 {
		a.marks = append(a.marks, make([]mark, missing)...)
	}
	a.marked, a.earlier, a.continuous, a.learnt = a.marked[:0], a.earlier[:0], a.continuous[:0], a.learnt[:0]
	a.pending, a.level, a.core = 0, a.trail.depth(), a.core[:0]
}

func (a *analysis) atRoot(at int32) bool { return at == none || a.trail.steps[at].level == 0 }

func (a *analysis) isInteger(at int32) bool { return a.trail.integer[a.trail.steps[at].view>>1] }

func (a *analysis) setMark(at int32, m mark) { a.marks[at], a.marked = m, append(a.marked, at) }

// add puts the step at a position into the conflict.
func (a *analysis) add(at int32) {
	a.work += 2
	if a.atRoot(at) || a.marks[at] != unseen {
		return
	}
	a.setMark(at, inConflict)
	switch {
	case a.trail.steps[at].level == a.level:
		a.pending++
	case a.isInteger(at):
		a.earlier = append(a.earlier, at)
	default:
		a.continuous = append(a.continuous, at)
	}
}

// addRises adds the steps of a row's rises from the given one back, but for a view's own and those that the spare makes up for.
func (a *analysis) addRises(latest int32, spare float64, own view) {
	for k := latest; k != none && !a.atRoot(a.rows.rises[k].at); k = a.rows.rises[k].previous {
		switch r := &a.rows.rises[k]; {
		case a.marks[r.at] != unseen || a.trail.steps[r.at].view == own:
		case r.amount <= spare:
			spare -= r.amount
		default:
			a.add(r.at)
		}
		a.work += 2
	}
}

// addCauses adds the steps that imply the one at a position.
func (a *analysis) addCauses(at int32) {
	switch s := &a.trail.steps[at]; s.reason.kind {
	case byStep:
		a.add(s.reason.ref)
	case byRow:
		a.addRises(s.reason.ref, s.spare, s.view^1)
	case byNogood:
		a.nogoods.list[s.reason.ref].used = true
		for _, l := range a.nogoods.at(s.reason.ref) {
			if l.view != s.view^1 {
				a.add(a.trail.since(l))
			}
		}
	}
}

// resolve replaces steps by their causes until one integer is left at the deepest level, and none is continuous.
// It returns the position of that one, or none if the conflict needs no decision but the assumptions.
func (a *analysis) resolve() int32 {
	for at := int32(len(a.trail.steps) - 1); ; at-- {
		a.work++
		if a.pending == 0 {
			if a.resolveContinuous(); len(a.earlier) == 0 {
				return none
			}
			at = a.descend()
		}
		if a.assuming && a.level == 1 {
			a.collectCore(at)
			return none
		}
		if a.marks[at] != inConflict {
			continue
		}
		if a.pending--; a.pending == 0 && a.isInteger(at) {
			a.resolveContinuous()
			return at
		}
		a.addCauses(at)
	}
}

// blame finds the core of an assumption that the others have made fail.
func (a *analysis) blame(l literal) {
	a.begin()
	a.core = append(a.core, l)
	at := a.trail.since(l.negated())
	a.add(at)
	a.collectCore(at)
}

// collectCore replaces the conflict's steps, from a position at level 1 back, by the assumptions that they rest on.
func (a *analysis) collectCore(from int32) {
	for at := from; at >= a.trail.levels[1].start; at-- {
		switch a.work++; {
		case a.marks[at] != inConflict:
		case a.trail.steps[at].reason.kind == decided:
			a.core = append(a.core, a.trail.literalAt(at))
		default:
			a.addCauses(at)
		}
	}
}

func (a *analysis) resolveContinuous() {
	for k := 0; k < len(a.continuous); k++ { //nolint:intrange // The list grows.
		a.addCauses(a.continuous[k])
	}
	a.continuous = a.continuous[:0]
}

// descend moves on to the deepest level of the earlier steps, and returns the last of them.
// The continuous ones there have been resolved, and are passed over.
func (a *analysis) descend() int32 {
	last := slices.Max(a.earlier)
	a.level = a.trail.steps[last].level
	before := len(a.earlier)
	a.earlier = slices.DeleteFunc(a.earlier, func(at int32) bool { return a.trail.steps[at].level == a.level })
	a.pending = before - len(a.earlier)
	for _, at := range a.marked {
		if !a.isInteger(at) {
			a.marks[at] = implied
		}
	}
	return last
}

// causesAreImplied reports whether the conflict's other steps imply the one at a position. It gives up at a row.
func (a *analysis) causesAreImplied(at int32, depth int) bool {
	switch s := &a.trail.steps[at]; s.reason.kind {
	case byStep:
		return a.isImplied(s.reason.ref, depth)
	case byNogood:
		return !slices.ContainsFunc(a.nogoods.at(s.reason.ref), func(l literal) bool {
			return l.view != s.view^1 && !a.isImplied(a.trail.since(l), depth)
		})
	}
	return false
}

func (a *analysis) isImplied(at int32, depth int) bool {
	a.work += 2
	if a.atRoot(at) {
		return true
	}
	if a.marks[at] == unseen {
		m := notImplied
		if depth < maxRedundancyDepth && a.causesAreImplied(at, depth+1) {
			m = implied
		}
		a.setMark(at, m)
	}
	return a.marks[at] != notImplied
}

// collect writes the nogood, with the latest step of each view.
func (a *analysis) collect(first int32) (level, glue int32) {
	last := int32(none)
	for _, at := range slices.Backward(append(a.earlier, first)) {
		s := &a.trail.steps[at]
		if a.hasView[s.view] {
			continue
		}
		a.hasView[s.view], a.learnt = true, append(a.learnt, a.trail.literalAt(at))
		if len(a.learnt) == 2 {
			level = s.level
		}
		if s.level != last {
			glue, last = glue+1, s.level
		}
	}
	for _, l := range a.learnt {
		a.hasView[l.view] = false
	}
	a.work += 8 * len(a.learnt)
	return level, glue
}
