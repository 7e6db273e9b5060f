package domain

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// maxLearnDepths is how many depths, from the deepest up, each give a nogood for one conflict.
const maxLearnDepths = 3

// The work of looking up a row's entry on the trail, and of merging a cause into the frontier.
const explainWork, causeWork = 4, 16

// learner resolves a conflict backwards along the trail. Its frontier is a set
// of trail positions whose bounds cannot all hold.
type learner struct {
	frontier []int32 // ascending
	causes   []int32
	terms    []cause
	bounds   []Bound
}

// cause is a change on the trail, and how far it raises a row's least activity.
type cause struct {
	at   int32
	coef float64
	rise float64
}

// LearnFailure calls found with sets of at most limit bounds that cannot all
// hold, drawn from the failure of the last Propagate. An empty set means that
// depth 0 has failed. The slice is good only during the call.
func (d *Domain) LearnFailure(limit int, found func([]Bound)) {
	l := &d.learner
	l.causes = l.causes[:0]
	switch {
	case !d.failed || d.culprit == given:
		return
	case d.culprit >= 0:
		index, value, side := d.Row(int(d.culprit))
		if !d.explainRow(index, value, side, int32(len(d.trail)), nil) {
			return
		}
	default:
		d.explainNogood(int32(firstNogood-d.culprit), -1)
	}
	d.resolve(limit, found)
}

// LearnProof is LearnFailure for a row value·x ≤ side that is valid at depth 0
// and that the current bounds violate. It does nothing if they do not.
func (d *Domain) LearnProof(index []int32, value []float64, side float64, limit int, found func([]Bound)) {
	d.learner.causes = d.learner.causes[:0]
	if d.explainRow(index, value, side, int32(len(d.trail)), nil) {
		d.resolve(limit, found)
	}
}

// resolve replaces the frontier's latest changes by their causes until one is
// left at the deepest depth (the first unique implication point), reports that
// set, and goes on to the next depth.
func (d *Domain) resolve(limit int, found func([]Bound)) {
	l := &d.learner
	l.frontier = l.frontier[:0]
	d.mergeCauses()
	end := len(l.frontier) // the positions from here on are settled
	for round := 0; round < maxLearnDepths && len(l.frontier) <= 2*limit; round++ {
		resolved := false
		for end >= 2 && d.trail[l.frontier[end-1]].depth == d.trail[l.frontier[end-2]].depth {
			settled := len(l.frontier) - end
			if d.explainStep(l.frontier[end-1]) {
				l.frontier = slices.Delete(l.frontier, end-1, end)
				d.mergeCauses()
				end, resolved = len(l.frontier)-settled, true
			} else {
				end--
			}
			if len(l.frontier) > 4*limit {
				return
			}
		}
		if round == 0 || resolved {
			d.report(limit, found)
		}
		if end--; end < 2 {
			return
		}
	}
}

func (d *Domain) mergeCauses() {
	l := &d.learner
	d.Work += int64(len(l.causes) * causeWork)
	for _, at := range l.causes {
		if p, known := slices.BinarySearch(l.frontier, at); !known {
			l.frontier = slices.Insert(l.frontier, p, at)
		}
	}
}

// report passes on the frontier, with the tightest bound for each slot.
func (d *Domain) report(limit int, found func([]Bound)) {
	l := &d.learner
	l.bounds = l.bounds[:0]
	for _, at := range l.frontier {
		if !d.superseded(at) {
			l.bounds = append(l.bounds, d.trail[at].Bound)
		}
	}
	if len(l.bounds) <= limit {
		found(l.bounds)
	}
}

// superseded reports whether the frontier has a later change of the same bound.
func (d *Domain) superseded(at int32) bool {
	for later := d.latest[d.trail[at].Slot()]; later > at; later = d.earlier(later) {
		if _, known := slices.BinarySearch(d.learner.frontier, later); known {
			return true
		}
	}
	return false
}

// explainStep finds earlier changes that imply the one at a trail position.
func (d *Domain) explainStep(at int32) bool {
	step := &d.trail[at]
	d.learner.causes = d.learner.causes[:0]
	switch {
	case step.reason == given:
		return false
	case step.reason >= 0:
		index, value, side := d.Row(int(step.reason))
		opposite := d.Opposite(step.Bound)
		return d.explainRow(index, value, side, at, &opposite)
	default:
		d.explainNogood(int32(firstNogood-step.reason), step.Slot()^1)
		return true
	}
}

func (d *Domain) explainNogood(k, skippedSlot int32) {
	d.nogoods.list[k].lastUse = d.nogoods.clock
	for _, b := range d.nogoods.at(k) {
		if b.Slot() == skippedSlot {
			continue
		}
		if at := d.holdsSince(b); at >= 0 {
			d.learner.causes = append(d.learner.causes, at)
		}
	}
}

// explainRow finds few changes before a trail position under which, with the
// supposed bound if there is one, value·x ≤ side cannot hold.
func (d *Domain) explainRow(index []int32, value []float64, side float64, before int32, supposed *Bound) bool {
	l := &d.learner
	l.terms = l.terms[:0]
	d.Work += int64(explainWork * len(index))
	activity, magnitude, margin := 0.0, math.Abs(side), d.tolerance
	for p, j := range index {
		coef := value[p]
		bound := d.RootLower[j]
		if coef < 0 {
			bound = d.RootUpper[j]
		}
		if supposed != nil && j == supposed.Col {
			bound = supposed.Value
			if !d.Integer[j] {
				margin = 0 // the row is tight, not violated, at a continuous bound
			}
		} else if at := d.changeBefore(activeSlot(j, coef), before); at >= 0 {
			l.terms = append(l.terms, cause{at, coef, coef * (d.trail[at].Value - bound)})
			bound = d.trail[at].Value
		}
		activity += coef * bound
		magnitude += math.Abs(coef * bound)
	}
	if margin > 0 {
		margin += dataError * magnitude
	}
	spare := activity - side - margin - safe.SumError(len(index), magnitude)
	if !(spare >= 0) {
		return false
	}
	d.spendSpare(spare)
	return true
}

// earlier returns the change of the same bound before the one at a trail position, or -1.
// It counts as work, since a wide column may have very many.
func (d *Domain) earlier(at int32) int32 {
	if at = d.trail[at].previous; at >= 0 {
		d.Work++
	}
	return at
}

func (d *Domain) changeBefore(slot, before int32) int32 {
	at := d.latest[slot]
	for at >= before {
		at = d.earlier(at)
	}
	return at
}

// spendSpare drops the smallest terms that the violation can do without,
// weakens the others to earlier changes where it can, and makes causes of them.
func (d *Domain) spendSpare(spare float64) {
	l := &d.learner
	optional := l.terms[:0]
	for _, term := range l.terms {
		if term.rise > spare && d.trail[term.at].previous < 0 {
			l.causes = append(l.causes, term.at)
		} else {
			optional = append(optional, term)
		}
	}
	d.Work += 8 * int64(len(optional)*bits.Len(uint(len(optional))))
	slices.SortFunc(optional, func(a, b cause) int {
		if a.rise != b.rise {
			return cmp.Compare(a.rise, b.rise)
		}
		return int(b.at - a.at)
	})
	for _, term := range optional {
		at := term.at
		for at >= 0 {
			step := &d.trail[at]
			loss := term.coef * (step.Value - step.Old)
			if loss > spare {
				l.causes = append(l.causes, at)
				break
			}
			spare -= loss
			at = d.earlier(at)
		}
	}
}
