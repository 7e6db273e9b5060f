package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/reuse"
)

const (
	// dominationReward is the work that fixing a column earns, as a multiple of what it took.
	dominationReward = 8
	// dearestSearch caps the work that a success earns back, for each entry of its
	// column. Without it, steady successes along one dense row would pay for a quadratic scan.
	dearestSearch = 100
	// A move whose partners lie in a row this many times longer than those of its reverse is left for them to find.
	lopsided = 20
)

// Let two columns each move one way, by the same amount, without harm to any row
// or to the cost. Then in some optimal solution one of them is at its bound. If the
// first has no such bound, or its rows imply it, the second is fixed there.
// Otherwise the second is bounded by what follows from the first being at its
// bound, by its rows or by its own cost. Integer columns move by integer amounts. Only
// the fixings need undoing.
func dominatedColumnsRule() rule {
	var d columnDomination
	return rule{
		name: "dominated-columns", summary: "fixes and bounds columns whose work another does at least as well",
		sweep: d.sweep, class: exhaustive, effort: 2, givesDuals: true, cutsFeasible: true,
	}
}

// profile sums up a column for the quick tests.
type profile struct {
	// harms has, for each way of moving, a bit for each side of a row that it approaches.
	harms [2]uint64
	// pattern is a hash of the entries in rows with two sides, which a partner must match.
	pattern uint64
	cost    float64
}

type columnDomination struct {
	*problem
	tried    []bool
	order    []int32 // the column of each line of the search
	profiles []profile
	// alike links the columns that may share a pattern into rings, of the sizes in ringSize.
	alike, ringSize []int32
	dense           []float64 // the column under test, by row
	column          []entry   // the same, which outlives its fixing
	partners        []move
}

func (d *columnDomination) sweep(p *problem) {
	if d.problem == nil {
		d.problem, d.tried = p, make([]bool, p.numCols())
	}
	if n := p.numCols(); d.profiles == nil {
		d.order = interleaved(n)
		d.profiles, d.alike, d.ringSize = make([]profile, n), make([]int32, n), make([]int32, n)
	}
	if p.isLarge() {
		defer func() { *d = columnDomination{problem: p, tried: d.tried} }()
	}
	d.dense = reuse.Zeroed(d.dense, len(p.rows))
	if d.profileColumns(); p.ended {
		return
	}
	p.searchLines(p.numCols(), d, func(line int32) { d.tried[d.order[line]] = true })
}

func (d *columnDomination) isDue(line int32) bool {
	j := d.order[line]
	return len(d.cols[j]) > 0 && d.ringSize[j] != 1 && (!d.tried[j] || d.colChanged(j)) && d.hasIntegralBounds(j)
}

func (d *columnDomination) fork(view *problem) lineSearch {
	return &columnDomination{
		problem: view, tried: d.tried, order: d.order, profiles: d.profiles, alike: d.alike, ringSize: d.ringSize, dense: make([]float64, len(d.dense)),
	}
}

func (d *columnDomination) searchLine(line int32) {
	j := d.order[line]
	start, live, length := d.work, d.liveCols, len(d.cols[j])
	for _, m := range [2]move{move(2 * j), move(2*j + 1)} {
		if !d.colGone[j] {
			d.tryMove(m)
		}
	}
	if d.liveCols < live {
		d.refund(dominationReward * min(d.work-start, dearestSearch*length))
	}
}

func (d *columnDomination) profileColumns() {
	slots := slices.Repeat([]int32{none}, 2*d.liveCols+1)
	for j, col := range d.cols {
		if d.endsAfter(1 + len(col)) {
			return
		}
		f := profile{cost: d.cost[j]}
		for _, e := range col {
			lower, upper, rising := isFinite(d.rowLower[e.index]), isFinite(d.rowUpper[e.index]), 0
			if e.value > 0 {
				rising = 1
			}
			if upper {
				f.harms[rising] |= signatureBit(2 * e.index)
			}
			if lower {
				f.harms[1-rising] |= signatureBit(2*e.index + 1)
			}
			if lower && upper {
				f.pattern += scramble(uint64(math.Float32bits(float32(math.Abs(e.value))))<<32 | uint64(e.index))
			}
		}
		d.profiles[j], d.ringSize[j] = f, 0
		if f.pattern != 0 {
			d.joinRing(int32(j), slots)
		}
	}
	for _, first := range slots {
		if first != none && !d.endsAfter(int(d.ringSize[first])) {
			for j := d.alike[first]; j != first; j = d.alike[j] {
				d.ringSize[j] = d.ringSize[first]
			}
		}
	}
}

// joinRing enters column j in an open hash table of the rings' first columns.
func (d *columnDomination) joinRing(j int32, slots []int32) {
	pattern := d.profiles[j].pattern
	at := int((pattern >> 32) * uint64(len(slots)) >> 32)
	for slots[at] != none && d.profiles[slots[at]].pattern != pattern {
		at = (at + 1) % len(slots)
	}
	if slots[at] == none {
		slots[at], d.alike[j] = j, j
	}
	first := slots[at]
	d.alike[j], d.alike[first] = d.alike[first], j
	d.ringSize[first]++
}

// tryMove looks for moves that make up for m. A move that harms no row, or only very long ones, is found from its partner.
func (d *columnDomination) tryMove(m move) {
	j := m.col()
	if d.locks(m) == 0 {
		return
	}
	shortest := d.shortestHarmed(m)
	if n := len(d.rows[shortest.index]); n > longLine && d.locks(m.reverse()) > 0 && n > lopsided*len(d.rows[d.shortestHarmed(m.reverse()).index]) {
		return
	}
	if d.findPartners(m, shortest); len(d.partners) == 0 {
		return
	}
	d.column = append(d.column[:0], d.cols[j]...)
	for _, e := range d.column {
		d.dense[e.index] = m.sign() * e.value
	}
	for _, partner := range d.partners {
		if d.colGone[j] || d.stopped() {
			break
		}
		if d.isHarmless(m, partner) {
			d.settlePair(m, partner)
		}
	}
	for _, e := range d.column {
		d.dense[e.index] = 0
	}
}

// shortestHarmed returns the column's entry in the shortest row that m harms. There must be one.
func (d *columnDomination) shortestHarmed(m move) entry {
	shortest := entry{index: none}
	for _, e := range d.cols[m.col()] {
		if isFinite(d.rowSides(e.index).end(m.sign()*e.value > 0)) && (shortest.index == none || len(d.rows[e.index]) < len(d.rows[shortest.index])) {
			shortest = e
		}
	}
	return shortest
}

// findPartners lists the moves that pass the quick tests. They come from the
// shortest row that m harms, or from the columns of the same pattern.
func (d *columnDomination) findPartners(m move, shortest entry) {
	j := m.col()
	own, row := &d.profiles[j], d.rows[shortest.index]
	harms, helps, cost := own.harms[m&1], own.harms[m&1^1], m.sign()*own.cost
	d.partners = d.partners[:0]
	consider := func(other move) {
		f := &d.profiles[other>>1]
		if harms&^f.harms[other&1^1]|f.harms[other&1]&^helps|f.pattern^own.pattern == 0 && cost+other.sign()*f.cost <= 0 && other.col() != j {
			d.partners = append(d.partners, other)
		}
	}
	if size := int(d.ringSize[j]); size > 0 && 2*size < len(row) {
		d.spend(len(d.cols[j]) + 2*size)
		for k := d.alike[j]; k != j; k = d.alike[k] {
			consider(move(2 * k))
			consider(move(2*k + 1))
		}
		return
	}
	d.spend(len(d.cols[j]) + len(row))
	push := m.sign() * shortest.value
	least := math.Abs(push) * (1 - cancellation)
	for _, e := range row {
		if math.Abs(e.value) >= least {
			other := move(2 * e.index)
			if e.value*push < 0 {
				other++
			}
			consider(other)
		}
	}
}

// isHarmless says whether m, which is in dense, and partner together approach no side of any row.
func (d *columnDomination) isHarmless(m, partner move) bool {
	k := partner.col()
	if d.colGone[k] || d.locks(m) > d.locks(partner.reverse()) || d.locks(partner) > d.locks(m.reverse()) || !d.hasIntegralBounds(k) {
		return false
	}
	var met int32 // of the rows that m harms
	for _, e := range d.cols[k] {
		d.spend(1)
		a, b, sides := d.dense[e.index], partner.sign()*e.value, d.rowSides(e.index)
		if a != -b && isFinite(sides.end(a+b > 0)) && !d.cancelUnnoticed(e.index, m.col(), k, a, b) {
			return false
		}
		if a != 0 && isFinite(sides.end(a > 0)) {
			met++
		}
	}
	return met == d.locks(m)
}

// cancelUnnoticed says whether the entries a and b of columns j and k cancel but for a drift that row i can bear.
func (d *columnDomination) cancelUnnoticed(i, j, k int32, a, b float64) bool {
	return nearlyEqual(a, -b) && math.Abs(a+b)*min(d.reach(j), d.reach(k)) <= d.rowAllowance(d.givenRounded[i]) && !d.mayRunAway(k) && !d.mayRunAway(j)
}
