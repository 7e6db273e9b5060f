package presolve

import (
	"slices"

	"github.com/whittle/whittle/internal/reuse"
)

// raysShrink is the share of its size that the problem must lose before its rays are traced again.
const raysShrink = 0.1

// rays tells which columns may move along a ray that improves the objective
// without end. It errs on the side of yes. No reduction adds such a ray, so an
// answer of no lasts, until the column absorbs another.
type rays struct {
	open []bool // by move
	size int    // of the problem when open was computed
}

// mayRunAway says whether column j may be part of an improving ray.
func (p *problem) mayRunAway(j int32) bool {
	if isFinite(p.lower[j]) && isFinite(p.upper[j]) {
		return false
	}
	if p.rays.open == nil || float64(p.size()) < (1-raysShrink)*float64(p.rays.size) {
		if !p.mayEdit() {
			return true
		}
		p.traceRays()
	}
	return p.rays.open[2*j] || p.rays.open[2*j+1]
}

// absorb notes that column j now stands for column k too.
func (r *rays) absorb(j, k int32) {
	if r.open != nil {
		either := r.open[2*j] || r.open[2*j+1] || r.open[2*k] || r.open[2*k+1]
		r.open[2*j], r.open[2*j+1] = either, either
	}
}

// traceRays reasons from signs alone: a move that approaches a side of a row
// can go on for ever only if another move in that row makes up for it.
func (p *problem) traceRays() {
	t := rayTracer{problem: p, open: reuse.Zeroed(p.rays.open, 2*len(p.cols)), relief: make([][2]int32, len(p.rows))}
	for j := range p.numCols() {
		if p.endsAfter(1 + len(p.cols[j])) {
			p.rays = rays{open: slices.Repeat([]bool{true}, len(t.open))}
			return
		}
		if !p.colGone[j] {
			t.start(move(2*j), p.lower[j])
			t.start(move(2*j+1), p.upper[j])
		}
	}
	for i := int32(0); i < p.numRows() && !p.endsAfter(len(p.rows[i])); i++ {
		t.block(i, false)
		t.block(i, true)
	}
	for len(t.closed) > 0 && t.improving > 0 && !p.endsAfter(8) {
		m := t.closed[len(t.closed)-1]
		t.closed = t.closed[:len(t.closed)-1]
		for _, e := range p.cols[m.col()] {
			upper := m.sign()*e.value < 0
			*t.reliefOf(e.index, upper)--
			t.block(e.index, upper)
		}
	}
	if t.improving == 0 {
		clear(t.open)
	}
	p.rays = rays{t.open, p.size()}
}

type rayTracer struct {
	*problem
	open      []bool
	relief    [][2]int32 // for each side of each row, the open moves that lead away from it
	closed    []move     // and still counted in relief
	improving int        // the open moves that lower the objective
}

func (t *rayTracer) reliefOf(i int32, upper bool) *int32 {
	if upper {
		return &t.relief[i][1]
	}
	return &t.relief[i][0]
}

func (t *rayTracer) start(m move, bound float64) {
	if isFinite(bound) {
		return
	}
	t.open[m] = true
	if m.sign()*t.cost[m.col()] < 0 {
		t.improving++
	}
	for _, e := range t.cols[m.col()] {
		*t.reliefOf(e.index, m.sign()*e.value < 0)++
	}
}

// block closes the moves towards a side of row i, if none leads away from it.
func (t *rayTracer) block(i int32, upper bool) {
	if t.improving == 0 || *t.reliefOf(i, upper) > 0 || !isFinite(t.rowSides(i).end(upper)) {
		return
	}
	for _, e := range t.rows[i] {
		m := move(2 * e.index)
		if (e.value > 0) == upper {
			m++
		}
		if t.open[m] {
			t.open[m], t.closed = false, append(t.closed, m)
			if m.sign()*t.cost[e.index] < 0 {
				t.improving--
			}
		}
	}
}
