package presolve

import "slices"

// A bound that bound-tightening gave a continuous column has done its work once
// the other rules stall. If a row still implies it, it only makes vertices
// degenerate, so it is taken back, the latest first. Integer bounds stay. The
// feasible points are the same, and nothing needs undoing.
func loosenBoundsRule() rule {
	return rule{
		name: "loosen-bounds", summary: "takes back derived bounds of continuous columns that a row still implies",
		sweep: loosenBounds, class: final, paysInPassing: true,
	}
}

// derivedBound is a move of a continuous column's bound by bound-tightening.
type derivedBound struct {
	col      int32
	upper    bool
	from, to float64
}

func loosenBounds(p *problem) {
	for _, b := range slices.Backward(p.derived) {
		j := b.col
		if p.colGone[j] || p.isIntegral(j) || p.isLogical(j) || p.colBounds(j).end(b.upper) != b.to || p.stopped() {
			continue
		}
		p.because(none, j)
		switch below, above := p.freeEnds(j); {
		case b.upper && above:
			p.restoreBounds(j, interval{p.lower[j], b.from})
			p.bounds++
		case !b.upper && below:
			p.restoreBounds(j, interval{b.from, p.upper[j]})
			p.bounds++
		}
	}
}
