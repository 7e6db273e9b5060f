package program

import (
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// Matrix holds A by columns and by rows. Only a [Program] changes its entries.
//
// The columns are in two parts. That of the model's rows is a [Scaled], which threads share;
// that of the rows added since is the matrix's own. An edit of the former first copies it into the latter.
//
// Each row stores the entries of the priced columns first, so that the simplex
// method can skip the others. That order follows the basis, so the rows are not shared. Each entry
// knows its place in the other copy, so moving it between the two parts of its row takes constant time.
type Matrix struct {
	shared     columnPart
	sharedRows int
	own        growingPart
	gathered   lu.Columns

	Rows      sparse.Matrix
	priced    []bool  // for each column
	pricedEnd []int32 // for each row
	colPlace  []int32 // for each entry of Rows, in its row's part of the columns

	// Rows whose entries cluster have a second copy, with all their columns.
	chunks     lanes.Chunks
	chunked    []chunkedRow // for each row
	deadChunks int          // of removed rows
}

// chunkAfter is the number of uses after which a row repays being stored as chunks.
const chunkAfter = 8

type chunkedRow struct {
	lanes.Span
	uses int32 // up to chunkAfter
}

// newMatrix shares the columns. No column is priced.
func newMatrix(columns *sparse.Matrix, numRows, numCols int) Matrix {
	size := len(columns.Index)
	a := Matrix{
		shared: columnPart{lu.ColumnsOf(columns), make([]int32, size)}, sharedRows: numRows,
		Rows:     sparse.Matrix{Start: make([]int32, numRows+1), Index: make([]int32, size), Value: make([]float64, size)},
		colPlace: make([]int32, size),
	}
	r := &a.Rows
	for _, i := range columns.Index {
		r.Start[i+1]++
	}
	for i := range numRows {
		r.Start[i+1] += r.Start[i]
	}
	next := slices.Clone(r.Start)
	for j := range int32(numCols) {
		for p, end := a.shared.span(j); p < end; p++ {
			i := columns.Index[p]
			q := next[i]
			next[i]++
			r.Index[q], r.Value[q], a.colPlace[q], a.shared.rowPlace[p] = j, columns.Value[p], p, q
		}
	}
	a.own.makeRoom(numCols, nil)
	a.priceNone(numCols)
	return a
}

// priceNone starts the priced parts and the chunks of all rows afresh.
func (a *Matrix) priceNone(columns int) {
	rows := a.Rows.Lines()
	a.priced, a.pricedEnd = reuse.Zeroed(a.priced, columns), append(a.pricedEnd[:0], a.Rows.Start[:rows]...)
	a.chunked, a.deadChunks = reuse.Zeroed(a.chunked, rows), 0
	a.chunks.Truncate(0)
}

// unshare makes all entries of the columns the matrix's own.
func (a *Matrix) unshare() {
	if a.sharedRows > 0 {
		a.shared, a.sharedRows = columnPart{}, 0
		a.layOutColumns()
	}
}

// layOutColumns makes the matrix's own part of the columns from Rows, in the storage that it has.
func (a *Matrix) layOutColumns() {
	a.own.makeRoom(len(a.priced), a.Rows.Index[a.Rows.Start[a.sharedRows]:])
	a.colPlace = reuse.Resized(a.colPlace, len(a.Rows.Index))
	for i := a.sharedRows; i < a.Rows.Lines(); i++ {
		a.enterRow(int32(i))
	}
}

// enterRow appends the entries of row i to their columns.
func (a *Matrix) enterRow(i int32) {
	c := &a.own
	for q := a.Rows.Start[i]; q < a.Rows.Start[i+1]; q++ {
		j := a.Rows.Index[q]
		if c.End[j] == c.limit[j] {
			c.move(j, a.colPlace)
		}
		p := c.End[j]
		c.End[j]++
		c.Index[p], c.Value[p] = i, a.Rows.Value[q]
		c.rowPlace[p], a.colPlace[q] = q, p
	}
}

// closeRow makes a row of the entries pushed on a.Rows since the last one.
func (a *Matrix) closeRow() {
	a.Rows.EndLine()
	i := int32(a.Rows.Lines() - 1)
	a.colPlace = reuse.Resized(a.colPlace, len(a.Rows.Index))
	index, value := a.Rows.Line(int(i))
	front := 0
	for q, j := range index {
		if a.priced[j] {
			index[q], index[front] = index[front], j
			value[q], value[front] = value[front], value[q]
			front++
		}
	}
	a.pricedEnd = append(a.pricedEnd, a.Rows.Start[i]+int32(front))
	a.chunked = append(a.chunked, chunkedRow{})
	a.enterRow(i)
}

// removeRows removes the rows marked in drop, starting at row first.
func (a *Matrix) removeRows(drop []bool, first int) {
	if first < a.sharedRows {
		a.unshare()
	}
	r := &a.Rows
	from := r.Start[first]
	for _, j := range r.Index[from:] {
		a.own.End[j]--
	}
	kept := first
	for i := first; i < len(drop); i++ {
		to := r.Start[i+1]
		if drop[i] {
			a.deadChunks += a.chunked[i].Len()
		} else {
			a.chunked[kept] = a.chunked[i]
			start := r.Start[kept]
			copy(r.Index[start:], r.Index[from:to])
			copy(r.Value[start:], r.Value[from:to])
			r.Start[kept+1], a.pricedEnd[kept] = start+to-from, start+a.pricedEnd[i]-from
			a.enterRow(int32(kept))
			kept++
		}
		from = to
	}
	size := r.Start[kept]
	r.Start, r.Index, r.Value = r.Start[:kept+1], r.Index[:size], r.Value[:size]
	a.pricedEnd, a.colPlace = a.pricedEnd[:kept], a.colPlace[:size]
	a.chunked = a.chunked[:kept]
	if 2*a.deadChunks > a.chunks.Len() {
		clear(a.chunked)
		a.chunks.Truncate(0)
		a.deadChunks = 0
	}
}

// SetPriced moves the entries of column j into or out of the priced part of their rows.
// The column must not be there already.
func (a *Matrix) SetPriced(j int32, priced bool) {
	a.priced[j] = priced
	step, offset := int32(-1), int32(-1)
	if priced {
		step, offset = 1, 0
	}
	index, value, colPlace := a.Rows.Index, a.Rows.Value, a.colPlace
	for _, c := range a.parts() {
		rowPlace := c.rowPlace
		for p, end := c.span(j); p < end; p++ {
			divide := unchecked.At(a.pricedEnd, *unchecked.At(c.Index, p))
			from, to := *unchecked.At(rowPlace, p), *divide+offset
			*divide += step
			other := *unchecked.At(colPlace, to)
			*unchecked.At(index, from), *unchecked.At(index, to) = *unchecked.At(index, to), j
			*unchecked.At(value, from), *unchecked.At(value, to) = *unchecked.At(value, to), *unchecked.At(c.Value, p)
			*unchecked.At(colPlace, from), *unchecked.At(colPlace, to) = other, p
			*unchecked.At(rowPlace, other), *unchecked.At(rowPlace, p) = from, to
		}
	}
}

// AddPricedRows adds factor·Aᵀy to x, at the priced columns at least, and
// returns the work done. The capacity of x must be padded to whole chunks.
func (a *Matrix) AddPricedRows(x []float64, factor float64, y *lu.Vector) int64 {
	work, start, index, value := 0, a.Rows.Start, a.Rows.Index, a.Rows.Value
	for _, i := range y.Index {
		from, to := int(*unchecked.At(start, i)), int(*unchecked.At(a.pricedEnd, i))
		multiple := factor * *unchecked.At(y.Value, i)
		line := &a.chunked[i]
		if line.uses < chunkAfter {
			a.countUse(i)
		}
		if line.Len() > 0 && line.Len()*lanes.ChunkWork < to-from {
			a.chunks.AddTo(x, multiple, line.Span)
			work += line.Len() * lanes.ChunkWork
			continue
		}
		arith.AddScaled(x, multiple, index[from:to], value[from:to])
		work += to - from
	}
	return int64(work + 4*len(y.Index))
}

func (a *Matrix) countUse(i int32) {
	line := &a.chunked[i]
	line.uses++
	if line.uses == chunkAfter {
		index, value := a.Rows.Line(int(i))
		line.Span = a.chunks.Add(index, value, len(a.priced))
	}
}

// PricedRange returns where the priced entries of row i lie in Rows.
func (a *Matrix) PricedRange(i int32) (from, to int32) { return a.Rows.Start[i], a.pricedEnd[i] }
