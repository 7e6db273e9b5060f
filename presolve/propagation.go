package presolve

import (
	"math"
	"slices"
)

const (
	// propagationPasses is enough for nearly all that propagation can show.
	propagationPasses = 4
	// A later pass must move a bound by this share of its magnitude to count.
	propagationGain = 1e-3
)

// derivation holds bounds that follow from a system sides ∋ line·v, without
// changing the problem. The lines are rows and v the columns' values, or the
// lines are columns and v the duals.
//
// A line that is not a source can be judged by the bounds, and removed if they
// imply it: the sources stay, and go on implying the bounds.
type derivation struct {
	lines  [][]entry
	sides  []interval
	bounds []interval
	source []bool // by line: it gave some bound
}

// derive tightens the bounds. Within a pass all lines see the same bounds and only
// the best offer for each is taken, which keeps the sources few. It returns false
// if bounds cross or the budget runs out.
func (d *derivation) derive(p *problem) bool {
	d.source = make([]bool, len(d.lines))
	next := slices.Clone(d.bounds)
	offeredBy := make([][2]int32, len(d.bounds))
	for range propagationPasses {
		for k, line := range d.lines {
			if len(line) > 0 && d.sides[k] != wholeLine() {
				d.offer(int32(k), next, offeredBy)
				p.spend(2 * len(line))
				if p.stopped() {
					return false
				}
			}
		}
		moved := false
		for v, bounds := range next {
			if bounds.lower > bounds.upper && !nearlyEqual(bounds.lower, bounds.upper) {
				return false
			}
			if bounds.lower != d.bounds[v].lower {
				d.source[offeredBy[v][0]], moved = true, true
			}
			if bounds.upper != d.bounds[v].upper {
				d.source[offeredBy[v][1]], moved = true, true
			}
		}
		copy(d.bounds, next)
		if !moved {
			break
		}
	}
	return true
}

func (d *derivation) offer(k int32, next []interval, offeredBy [][2]int32) {
	sums, sides := d.activity(k), d.sides[k]
	if (sums.min.infinite > 1 || !isFinite(sides.upper)) && (sums.max.infinite > 1 || !isFinite(sides.lower)) {
		return
	}
	for _, e := range d.lines[k] {
		v := e.index
		old := d.bounds[v]
		offer := sides.minus(sums.without(e.value, old)).over(e.value)
		if offer.lower > next[v].lower && improves(old.lower, offer.lower) {
			next[v].lower, offeredBy[v][0] = offer.lower, k
		}
		if offer.upper < next[v].upper && improves(-old.upper, -offer.upper) {
			next[v].upper, offeredBy[v][1] = offer.upper, k
		}
	}
}

func improves(old, lower float64) bool {
	return math.Abs(lower) < hugeBound && lower-old > propagationGain*max(math.Abs(lower), propagationGain)
}

func (d *derivation) activity(k int32) activity {
	var sums activity
	for _, e := range d.lines[k] {
		sums.add(e.value, d.bounds[e.index], 1)
	}
	return sums
}

func (d *derivation) span(k int32) interval {
	sums := d.activity(k)
	return sums.span()
}
