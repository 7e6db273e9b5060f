package cholesky

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/kernel"
)

const (
	// An update goes through the packed kernel from this many multiplications
	// for each row on; below, a tile would be mostly padding.
	packedFrom = 12
	// A panel is factored in strips as wide as a tile.
	stripWidth = 8
	// A pivot that round-off has pushed under trustedPivot times its bound is replaced
	// by pivotBoost times the error, which keeps the column below it small.
	trustedPivot, pivotBoost = 0.5, 1e4
)

// Matrix supplies the numbers to be factored. Several goroutines may call it at once.
type Matrix interface {
	// AddColumn adds each entry (i, j) with i ≥ j to column[position[i]]. It returns
	// a nonzero number with the sign of pivot j and no more than its magnitude.
	AddColumn(j int, position []int32, column []float64) (least float64)
}

// worker holds what one thread needs to compute a panel.
type worker struct {
	updater  *kernel.Updater
	position []int32 // where each row lies in the current panel
	places   []int32
	scaled   [panelWidth]float64
	sum      []float64
}

func newWorker(n int) *worker {
	w := &worker{updater: kernel.NewUpdater(), position: make([]int32, n), places: make([]int32, n), sum: make([]float64, n)}
	w.updater.Reserve(n, n)
	return w
}

// computePanel loads a panel, subtracts the panels to its left and factors it.
func (f *Factor) computePanel(ctx context.Context, w *worker, p *panel, m Matrix) {
	block := f.block(p)
	clear(block.Data)
	for k, i := range f.rowsOf(p) {
		w.position[i] = int32(k)
	}
	for k := range p.width {
		// The product's long columns can make one panel's share of it a long job.
		if k%stripWidth == stripWidth-1 && ctx.Err() != nil {
			return
		}
		f.least[p.first+k] = m.AddColumn(p.first+k, w.position, block.Data[k*p.height:][:p.height])
	}
	for _, u := range f.updates[p.updates:p.updatesEnd] {
		f.await(u.source)
		source := &f.panels[u.source]
		switch {
		case source.width == 1:
			f.subtractColumn(w, block, source, u)
		case source.width*int(u.count) < packedFrom || u.count == 1:
			f.subtractNarrow(w, block, source, u)
		case ctx.Err() != nil:
			return
		default:
			f.subtractPacked(w, block, source, u)
		}
	}
	f.factorPanel(w, p)
}

func (f *Factor) subtractColumn(w *worker, target kernel.Block, source *panel, u update) {
	rows := f.rowsOf(source)[u.top:]
	column, position := source.values[u.top:][:len(rows)], w.position
	for k, j := range rows[:u.count] {
		to, factor := target.Data[int(position[j])*target.Stride:], column[k]*f.diagonal[source.first]
		for r := k; r < len(rows); r++ {
			to[position[rows[r]]] -= factor * column[r]
		}
	}
}

func (f *Factor) subtractNarrow(w *worker, target kernel.Block, source *panel, u update) {
	rows, position := f.rowsOf(source)[u.top:], w.position
	for k, j := range rows[:u.count] {
		from, sum := f.block(source).From(int(u.top)+k, 0), w.sum[:len(rows)-k]
		clear(sum)
		kernel.SubtractProduct(sum, from, w.scaleRow(from, f.diagonal[source.first:][:source.width]))
		to := target.Data[int(position[j])*target.Stride:]
		for r, i := range rows[k:] {
			to[position[i]] += sum[r]
		}
	}
}

func (f *Factor) subtractPacked(w *worker, target kernel.Block, source *panel, u update) {
	rows := f.rowsOf(source)[u.top:]
	places := w.places[:len(rows)]
	for r, i := range rows {
		places[r] = w.position[i]
	}
	from := f.block(source).From(int(u.top), 0)
	w.updater.Subtract(target, places, places, &kernel.Product{
		Rows: len(rows), Cols: int(u.count), A: from, B: from, D: f.diagonal[source.first:][:source.width], Lower: true,
	})
}

// scaleRow returns the first row of a block times the pivots.
func (w *worker) scaleRow(b kernel.Block, pivots []float64) []float64 {
	for k, d := range pivots {
		w.scaled[k] = d * b.Data[k*b.Stride]
	}
	return w.scaled[:len(pivots)]
}

// factorPanel is a dense left-looking factorisation, strip by strip.
func (f *Factor) factorPanel(w *worker, p *panel) {
	block, pivots := f.block(p), f.diagonal[p.first:][:p.width]
	for first := 0; first < p.width; first += stripWidth {
		end := min(first+stripWidth, p.width)
		if first > 0 {
			left := block.From(first, 0)
			w.updater.Subtract(block.From(first, first), nil, nil, &kernel.Product{
				Rows: p.height - first, Cols: end - first, A: left, B: left, D: pivots[:first],
			})
		}
		for j := first; j < end; j++ {
			column := block.From(j, j).Data[:p.height-j]
			if j > first {
				left := block.From(j, first)
				kernel.SubtractProduct(column, left, w.scaleRow(left, pivots[first:j]))
			}
			pivots[j] = guardPivot(column[0], f.least[p.first+j])
			inverse := 1 / pivots[j]
			for i := range column {
				column[i] *= inverse
			}
		}
	}
}

func guardPivot(pivot, least float64) float64 {
	if pivot/least >= trustedPivot {
		return pivot
	}
	return math.Copysign(pivotBoost*max(math.Abs(pivot), math.Abs(least)), least)
}
