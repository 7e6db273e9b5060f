package presolve

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/safe"
)

// dominatedRowReward is the work that a dropped side earns, for each entry of its row.
const dominatedRowReward = 50

// A side of row i is dropped if one other row k and the bounds imply it: if for
// some λ ≥ 0 the greatest value of (a_i - λ·a_k)ᵀx + λ·b_k is at most b_i. The best
// λ is a ratio of two entries. The relaxation keeps the same points, so nothing
// needs undoing. Integrality plays no part.
func dominatedRowsRule() rule {
	var d rowDomination
	return rule{
		name: "dominated-rows", summary: "removes rows that another row implies",
		sweep: d.sweep, class: exhaustive, effort: 2, givesDuals: true,
	}
}

// overlap sums over the columns that row k shares, with like signs, with the row under test.
type overlap struct {
	// The ranges of the shared terms, in the row under test and in row k.
	here, there float64
	infinite    int32 // shared terms that make the activity under test infinite
}

type rowDomination struct {
	*problem
	overlaps []overlap // at 2k for row k's upper side, at 2k+1 for its lower side
	touched  []int32
	dense    []float64 // the row under test, as "at most"
	ratios   []breakpoint
	hidden   []entry // what bestExcess has taken out of dense
}

// breakpoint is the λ at which the entry value of row k cancels its column.
type breakpoint struct {
	at, value float64
	col       int32
}

func (d *rowDomination) sweep(p *problem) {
	if p.isLarge() {
		defer func() { *d = rowDomination{} }()
	}
	d.problem, d.overlaps, d.dense = p, reuse.Zeroed(d.overlaps, 2*len(p.rows)), reuse.Zeroed(d.dense, len(p.cols))
	p.searchLines(p.numRows(), d, nil)
}

func (d *rowDomination) isDue(i int32) bool {
	return len(d.rows[i]) > 1 && !d.isEquation(i) && d.rowChanged(i)
}

func (d *rowDomination) fork(view *problem) lineSearch {
	return &rowDomination{problem: view, overlaps: make([]overlap, len(d.overlaps)), dense: make([]float64, len(d.dense))}
}

func (d *rowDomination) searchLine(i int32) {
	unknown := interval{math.Inf(1), math.Inf(-1)}
	slack := unknown
	if isFinite(d.rowUpper[i]) && d.isImplied(i, 1) {
		slack.upper = 0
	}
	if isFinite(d.rowLower[i]) && d.isImplied(i, -1) {
		slack.lower = 0
	}
	if slack != unknown && d.mayEdit() {
		d.refund(dominatedRowReward * len(d.rows[i]))
		d.dropImpliedSides(i, slack)
	}
}

// isImplied says whether another row implies the upper side of sign times row i.
func (d *rowDomination) isImplied(i int32, sign float64) bool {
	d.collect(i, sign)
	top := &d.activity[i].max
	if sign < 0 {
		top = &d.activity[i].min
	}
	side := d.rowSides(i).times(sign).upper
	excess := sign*(top.high+top.low) - side
	implied := false
	for _, slot := range d.touched {
		o, k, signK := d.overlaps[slot], slot/2, float64(1-2*(slot%2))
		d.overlaps[slot] = overlap{}
		// Row k must reach enough of row i, and row i's best point must violate row k.
		if implied || k == i || d.stopped() || o.infinite < top.infinite || o.here < excess-d.tol.Zero {
			continue
		}
		room := d.rowSides(k).times(signK).upper - d.activity[k].span().times(signK).lower
		if (o.there > room || !isFinite(o.there) || !isFinite(room)) && d.bestExcess(i, side, k, signK) <= d.tol.Zero {
			implied = true
			d.because(k, none)
		}
	}
	for _, e := range d.rows[i] {
		d.dense[e.index] = 0
	}
	return implied
}

func (d *rowDomination) collect(i int32, sign float64) {
	d.touched = d.touched[:0]
	for _, e := range d.rows[i] {
		if d.endsAfter(1) {
			return
		}
		j, a := e.index, sign*e.value
		d.dense[j] = a
		width := d.upper[j] - d.lower[j]
		if len(d.cols[j]) > longLine || width == 0 {
			continue
		}
		var infinite int32
		if !isFinite(d.colBounds(j).end(a > 0)) {
			infinite = 1
		}
		d.spend(len(d.cols[j]))
		for _, f := range d.cols[j] {
			slot, side := 2*f.index, d.rowUpper[f.index]
			if (f.value > 0) != (a > 0) {
				slot, side = slot+1, d.rowLower[f.index]
			}
			if !isFinite(side) {
				continue
			}
			o := &d.overlaps[slot]
			if o.here == 0 {
				d.touched = append(d.touched, slot)
			}
			o.here += math.Abs(a) * width
			o.there += math.Abs(f.value) * width
			o.infinite += infinite
		}
	}
}

// bestExcess returns a bound on how far the row under test passes its side, from the upper side of sign times row k.
// Both rows are multiplied, each by an entry of the other, so that no factor is rounded.
func (d *rowDomination) bestExcess(i int32, side float64, k int32, sign float64) float64 {
	d.spend(2 * len(d.rows[k]))
	sideK := d.rowSides(k).times(sign).upper
	best := d.bestBreakpoint(k, sign, sideK)
	if best.at == 0 || !isSafeFactor(best.at) {
		return math.Inf(1)
	}
	d.spend(len(d.rows[i]))
	own, other := math.Abs(best.value), math.Abs(d.dense[best.col])
	var excess safe.Sum
	excess.AddProduct(-own, side)
	excess.AddProduct(other, sideK)
	bounded := true
	add := func(j int32, a, b float64) {
		var coef safe.Sum
		coef.AddProduct(-own, a)
		coef.AddProduct(other, b)
		if left := math.Abs(coef.Value()); left > cancelledEntry*own*math.Abs(a) || left*d.reach(j) > own*d.rowAllowance(d.givenRounded[i] || d.givenRounded[k]) {
			bounded = bounded && excess.Drop(coef, d.lower[j], d.upper[j])
		}
	}
	d.hidden = d.hidden[:0]
	for _, e := range d.rows[k] {
		d.hidden = append(d.hidden, entry{index: e.index, value: d.dense[e.index]})
		add(e.index, d.dense[e.index], sign*e.value)
		d.dense[e.index] = 0
	}
	for _, e := range d.rows[i] {
		add(e.index, d.dense[e.index], 0)
	}
	for _, e := range d.hidden {
		d.dense[e.index] = e.value
	}
	if !bounded {
		return math.Inf(1)
	}
	return excess.Upper() / own
}

func (d *rowDomination) greatestTerm(j int32, a float64) float64 {
	if a == 0 {
		return 0
	}
	return a * d.colBounds(j).end(a > 0)
}

// bestBreakpoint minimises the bound, which is convex in λ, by walking down from the
// largest breakpoint while the slope stays positive.
func (d *rowDomination) bestBreakpoint(k int32, sign, side float64) breakpoint {
	d.ratios = d.ratios[:0]
	slope := extreme{high: side} // for λ beyond every breakpoint
	for _, e := range d.rows[k] {
		if d.endsAfter(1) {
			return breakpoint{}
		}
		b := sign * e.value
		slope.add(d.greatestTerm(e.index, -b), 1)
		if ratio := d.dense[e.index] / b; ratio > 0 {
			d.ratios = append(d.ratios, breakpoint{ratio, b, e.index})
		}
	}
	d.spend(2 * len(d.ratios) * bits.Len(uint(len(d.ratios))))
	sortWatching(&d.budget, d.ratios, func(x, y breakpoint) int { return cmp.Compare(y.at, x.at) })
	for _, r := range d.ratios {
		if d.endsAfter(1) {
			break
		}
		slope.add(d.greatestTerm(r.col, -r.value), -1)
		below := d.greatestTerm(r.col, r.value)
		if slope.add(-below, 1); !isFinite(below) || slope.value(math.Inf(1)) <= 0 {
			return r
		}
	}
	return breakpoint{}
}
