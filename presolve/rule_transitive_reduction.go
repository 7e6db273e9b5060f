package presolve

import "math"

const (
	// A search from one column may visit this many arcs, and so many more for each arc that it tries to bypass.
	searchPerColumn, searchPerArc = 20, 150
	// bypassReward is the work that a removed row earns.
	bypassReward = 500
)

// A row ±x ± y ≤ d of two integer columns is an arc of length d from ±x to ∓y, as a precedence
// x ≤ y or an implication is. It is the sum of the rows on any other path between the two, or weaker,
// if that path is no longer. It is then removed (Aho, Garey and Ullman, "The transitive
// reduction of a directed graph", 1972). The relaxation keeps the same points, so nothing needs undoing.
// Continuous columns are left alone, since the tolerances of a path's rows add up.
func transitiveReductionRule() rule {
	return rule{
		name: "transitive-reduction", summary: "removes precedences and implications that a chain of others implies",
		sweep: removeTransitiveRows, class: exhaustive, effort: 4, needsIntegers: true,
	}
}

// arc says that the column of one move, with its sign, exceeds that of to by at most length.
type arc struct {
	to     move
	row    int32
	length float64
}

// pathEnd is how the search from one move has reached another.
type pathEnd struct {
	search int32 // one more than the move from which it was reached last
	from   move
	arc    arc
	length float64
}

type transitiveReducer struct {
	*problem
	arcs  [][]arc // by move
	ends  []pathEnd
	queue []move
}

func removeTransitiveRows(p *problem) {
	r := transitiveReducer{problem: p}
	if !r.collectArcs() {
		return
	}
	r.ends = make([]pathEnd, len(r.arcs))
	for from := range move(len(r.arcs)) {
		if len(r.arcs[from]) > 1 && !p.stopped() {
			r.searchFrom(from)
		}
	}
}

// collectArcs says whether any of them is new.
func (r *transitiveReducer) collectArcs() (changed bool) {
	for i := range r.numRows() {
		row := r.rows[i]
		if len(row) != 2 || r.endsAfter(8) || !r.isUnitInteger(row[0]) || !r.isUnitInteger(row[1]) {
			continue
		}
		h, ok := r.onlyHalf(i)
		if side := r.side(h); ok && side == math.Trunc(side) && math.Abs(side) < hugeBound {
			if r.arcs == nil {
				r.arcs = make([][]arc, 2*r.numCols())
			}
			x, y := move(h.literal(row[0])), move(h.literal(row[1]))
			r.arcs[x], r.arcs[y] = append(r.arcs[x], arc{y.reverse(), i, side}), append(r.arcs[y], arc{x.reverse(), i, side})
			changed = changed || r.rowChanged(i)
		}
	}
	return changed && !r.ended
}

func (r *transitiveReducer) isUnitInteger(e entry) bool {
	return math.Abs(e.value) == 1 && r.integer[e.index]
}

// searchFrom looks, breadth first, for second paths to the ends of the arcs that leave source.
func (r *transitiveReducer) searchFrom(source move) {
	search := int32(source) + 1
	r.ends[source] = pathEnd{search: search, from: none}
	r.queue = append(r.queue[:0], source)
	limit := r.work + searchPerColumn + searchPerArc*len(r.arcs[source])
	for k := 0; k < len(r.queue) && r.work < limit; k++ {
		from := r.queue[k]
		live := r.arcs[from][:0]
		r.spend(len(r.arcs[from]))
		for _, a := range r.arcs[from] {
			if r.rowGone[a.row] {
				continue
			}
			live = append(live, a)
			end, next := &r.ends[a.to], pathEnd{search, from, a, r.ends[from].length + a.length}
			switch {
			case end.search != search:
				*end, r.queue = next, append(r.queue, a.to)
			case end.from == source && next.length <= end.length && r.bypasses(next, end.arc):
				r.because(a.row, none)
				r.removeRow(end.arc.row)
				r.refund(bypassReward)
				*end = next
			}
		}
		r.arcs[from] = live
	}
}

// bypasses says whether the path to an end does without the row of an arc, and without any row that has gone since.
func (r *transitiveReducer) bypasses(end pathEnd, direct arc) bool {
	for ; end.from != none; end = r.ends[end.from] {
		if r.spend(1); end.arc.row == direct.row || r.rowGone[end.arc.row] {
			return false
		}
	}
	return !r.rowGone[direct.row]
}
