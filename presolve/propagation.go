package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
)

const (
	// propagationPasses is enough for nearly all that propagation can show.
	propagationPasses = 4
	// A later pass must move a bound by this share of its magnitude to count.
	propagationGain = 1e-3
)

// derivation holds bounds that follow from a system line·v ∈ sides, without
// changing the problem. The lines are rows and v the columns' values, or the
// lines are columns and v the duals.
//
// A line that is not a source can be judged by the bounds, and removed if they
// imply it: the sources stay, and go on implying the bounds.
type derivation struct {
	lines, crossing [][]entry
	sides           func(line int32) interval
	variables       []derivedRange
	states          []lineState
}

// derivedRange is a variable's bounds, and the best offers for them in the running pass.
type derivedRange struct {
	bounds, next interval
	offeredBy    [2]int32
}

type lineState struct {
	source   bool // it gave some bound
	affected bool // a bound of one of its variables moved
	settled  bool // none moved since the line last made its offers
}

// newDerivation borrows storage from the problem, until the next call.
func (p *problem) newDerivation(lines, crossing [][]entry, sides, bounds func(int32) interval) *derivation {
	d := &p.derivation
	d.lines, d.crossing, d.sides = lines, crossing, sides
	d.variables, d.states = reuse.Zeroed(d.variables, len(crossing)), reuse.Zeroed(d.states, len(lines))
	for v := 0; v < len(d.variables) && !p.endsAfter(1); v++ {
		start := bounds(int32(v))
		d.variables[v] = derivedRange{bounds: start, next: start}
	}
	return d
}

// derive tightens the bounds. Within a pass all lines see the same bounds and only
// the best offer for each is taken, which keeps the sources few. It returns false
// if no bound moves, bounds cross or the budget runs out.
func (d *derivation) derive(p *problem) bool {
	for pass := range propagationPasses {
		for k, line := range d.lines {
			if len(line) > 0 && !d.states[k].settled {
				d.states[k].settled = true
				d.offer(int32(k))
				if p.spend(2 * len(line)); p.stopped() {
					return false
				}
			}
		}
		if moved, crossed := d.acceptOffers(&p.budget); crossed || !moved {
			return !crossed && pass > 0
		}
	}
	return true
}

func (d *derivation) acceptOffers(b *budget) (moved, crossed bool) {
	for k := range d.variables {
		v := &d.variables[k]
		if v.next == v.bounds {
			continue
		}
		if v.next.lower > v.next.upper && !nearlyEqual(v.next.lower, v.next.upper) || b.endsAfter(len(d.crossing[k])) {
			return true, true
		}
		if v.next.lower != v.bounds.lower {
			d.states[v.offeredBy[0]].source = true
		}
		if v.next.upper != v.bounds.upper {
			d.states[v.offeredBy[1]].source = true
		}
		for _, e := range d.crossing[k] {
			d.states[e.index].affected, d.states[e.index].settled = true, false
		}
		v.bounds, moved = v.next, true
	}
	return moved, false
}

// canJudge is true for a line that the derived bounds say something new about, and do not rest on.
func (d *derivation) canJudge(k int32) bool { return d.states[k].affected && !d.states[k].source }

func (d *derivation) offer(k int32) {
	sides := d.sides(k)
	if sides == integralLine() {
		return
	}
	sums := d.activity(k)
	if (sums.min.infinite > 1 || !isFinite(sides.upper)) && (sums.max.infinite > 1 || !isFinite(sides.lower)) {
		return
	}
	for _, e := range d.lines[k] {
		if math.Abs(e.value) < leastImplying {
			continue
		}
		v := &d.variables[e.index]
		offer := sums.possibleFor(e.value, v.bounds, sides).overOutwards(e.value)
		if offer.lower > v.next.lower && improves(v.bounds.lower, offer.lower) {
			v.next.lower, v.offeredBy[0] = offer.lower, k
		}
		if offer.upper < v.next.upper && improves(-v.bounds.upper, -offer.upper) {
			v.next.upper, v.offeredBy[1] = offer.upper, k
		}
	}
}

func improves(old, lower float64) bool {
	return math.Abs(lower) < hugeBound && lower-old > propagationGain*max(math.Abs(lower), propagationGain)
}

func (d *derivation) activity(k int32) activity {
	var least, most extreme
	for _, e := range d.lines[k] {
		bounds := d.variables[e.index].bounds
		least, most = least.plus(e.value, bounds.end(e.value < 0)), most.plus(e.value, bounds.end(e.value > 0))
	}
	return activity{min: least, max: most}
}
