package program

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// Matrix holds A by columns and by rows. Only a [Program] changes its entries.
//
// Each row stores the entries of the priced columns first, so that the simplex
// method can skip the others. Each entry knows its place in the other copy, so
// moving it between the two parts of its row takes constant time. Each column is
// sorted by row and may have room to grow, so adding or removing the last rows
// touches only those rows.
type Matrix struct {
	Cols      lu.Columns
	colLimit  []int32 // the end of each column's room
	Rows      sparse.Matrix
	priced    []bool  // for each column
	pricedEnd []int32 // for each row
	rowPlace  []int32 // for each entry of Cols
	colPlace  []int32 // for each entry of Rows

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

// newMatrix takes over rows. No column is priced.
func newMatrix(rows sparse.Matrix, columns int) Matrix {
	a := Matrix{Rows: rows}
	a.layOutColumns(columns)
	return a
}

// layOutColumns makes all else from Rows, in the storage that it has. No column is then priced.
func (a *Matrix) layOutColumns(columns int) {
	c, rows, size := &a.Cols, a.Rows.Lines(), len(a.Rows.Index)
	a.priced, a.colLimit = reuse.Filled(a.priced, columns, false), reuse.Filled(a.colLimit, columns, 0)
	c.Start, c.End = reuse.Resized(c.Start, columns), reuse.Resized(c.End, columns)
	c.Index, c.Value = reuse.Resized(c.Index, size), reuse.Resized(c.Value, size)
	a.rowPlace, a.colPlace = reuse.Resized(a.rowPlace, size), reuse.Resized(a.colPlace, size)
	for _, j := range a.Rows.Index {
		a.colLimit[j]++
	}
	start := int32(0)
	for j, count := range a.colLimit {
		c.Start[j], c.End[j], a.colLimit[j] = start, start, start+count
		start += count
	}
	a.chunked, a.pricedEnd = reuse.Zeroed(a.chunked, rows), append(a.pricedEnd[:0], a.Rows.Start[:rows]...)
	a.chunks.Truncate(0)
	a.deadChunks = 0
	for i := range rows {
		a.enterRow(int32(i))
	}
}

// enterRow appends the entries of row i to their columns.
func (a *Matrix) enterRow(i int32) {
	for q := a.Rows.Start[i]; q < a.Rows.Start[i+1]; q++ {
		j := a.Rows.Index[q]
		if a.Cols.End[j] == a.colLimit[j] {
			a.moveColumn(j)
		}
		p := a.Cols.End[j]
		a.Cols.End[j]++
		a.Cols.Index[p], a.Cols.Value[p] = i, a.Rows.Value[q]
		a.rowPlace[p], a.colPlace[q] = q, p
	}
}

// moveColumn moves column j to the end of the storage, with more room.
func (a *Matrix) moveColumn(j int32) {
	const minRoom = 4
	c := &a.Cols
	from, to, start := c.Start[j], c.End[j], int32(len(c.Index))
	limit := int(start + 2*(to-from) + minRoom)
	c.Index, c.Value, a.rowPlace = reuse.Resized(c.Index, limit), reuse.Resized(c.Value, limit), reuse.Resized(a.rowPlace, limit)
	for p := from; p < to; p++ {
		at := p - from + start
		c.Index[at], c.Value[at], a.rowPlace[at] = c.Index[p], c.Value[p], a.rowPlace[p]
		a.colPlace[a.rowPlace[p]] = at
	}
	c.Start[j], c.End[j], a.colLimit[j] = start, start+to-from, int32(limit)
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
	r := &a.Rows
	from := r.Start[first]
	for _, j := range r.Index[from:] {
		a.Cols.End[j]--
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
	index, value, rowPlace, colPlace := a.Rows.Index, a.Rows.Value, a.rowPlace, a.colPlace
	for p, end := a.Cols.Start[j], a.Cols.End[j]; p < end; p++ {
		divide := unchecked.At(a.pricedEnd, *unchecked.At(a.Cols.Index, p))
		from, to := *unchecked.At(rowPlace, p), *divide+offset
		*divide += step
		other := *unchecked.At(colPlace, to)
		*unchecked.At(index, from), *unchecked.At(index, to) = *unchecked.At(index, to), j
		*unchecked.At(value, from), *unchecked.At(value, to) = *unchecked.At(value, to), *unchecked.At(a.Cols.Value, p)
		*unchecked.At(colPlace, from), *unchecked.At(colPlace, to) = other, p
		*unchecked.At(rowPlace, other), *unchecked.At(rowPlace, p) = from, to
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
		line.Span = a.chunks.Add(index, value, len(a.colLimit))
	}
}

// Dot returns the product of y with variable j's column of [A I].
func (a *Matrix) Dot(j int32, y []float64) float64 {
	if n := int32(len(a.colLimit)); j >= n {
		return y[j-n]
	}
	sum, index, value := 0.0, a.Cols.Index, a.Cols.Value
	for p, end := int(a.Cols.Start[j]), int(a.Cols.End[j]); p < end; p++ {
		sum += *unchecked.At(value, p) * *unchecked.At(y, *unchecked.At(index, p))
	}
	return sum
}

// AddColumn adds factor times variable j's column of [A I] to v.
func (a *Matrix) AddColumn(j int32, factor float64, v *lu.Vector) {
	if n := int32(len(a.colLimit)); j >= n {
		v.Add(j-n, factor)
		return
	}
	rows, values := a.Cols.Column(j)
	for p, i := range rows {
		v.Add(i, factor*values[p])
	}
}

// Length returns the number of entries in variable j's column of [A I].
func (a *Matrix) Length(j int32) int64 {
	if int(j) >= len(a.colLimit) {
		return 1
	}
	return int64(a.Cols.End[j] - a.Cols.Start[j])
}

// PricedRange returns where the priced entries of row i lie in Rows.
func (a *Matrix) PricedRange(i int32) (from, to int32) { return a.Rows.Start[i], a.pricedEnd[i] }

// TermSize returns the sum of the magnitudes of the terms of Dot(j, y).
func (a *Matrix) TermSize(j int32, y []float64) (size float64) {
	if n := int32(len(a.colLimit)); j >= n {
		return math.Abs(y[j-n])
	}
	rows, values := a.Cols.Column(j)
	for p, i := range rows {
		size += math.Abs(values[p] * y[i])
	}
	return size
}
