package simplex

import (
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// matrix holds A both ways. Each row has the entries of priced columns first,
// and each entry knows its place in the other copy, so that moving it across
// that divide takes constant time. Each column is sorted by row and may have
// room to grow, so that adding or removing the last rows touches only those.
type matrix struct {
	cols      lu.Columns
	colLimit  []int32 // the end of each column's room
	rows      sparse.Matrix
	pricedEnd []int32 // for each row
	rowPlace  []int32 // for each entry of cols
	colPlace  []int32 // for each entry of rows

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
func newMatrix(rows sparse.Matrix, columns int) matrix {
	a := matrix{rows: rows, colLimit: make([]int32, columns)}
	size := len(rows.Index)
	a.cols = lu.Columns{
		Start: make([]int32, columns), End: make([]int32, columns),
		Index: make([]int32, size), Value: make([]float64, size),
	}
	a.rowPlace, a.colPlace = make([]int32, size), make([]int32, size)
	for _, j := range rows.Index {
		a.colLimit[j]++
	}
	start := int32(0)
	for j, count := range a.colLimit {
		a.cols.Start[j], a.cols.End[j], a.colLimit[j] = start, start, start+count
		start += count
	}
	a.chunked, a.pricedEnd = make([]chunkedRow, rows.Lines()), slices.Clone(rows.Start[:rows.Lines()])
	for i := range rows.Lines() {
		a.enterRow(int32(i))
	}
	return a
}

// enterRow appends the entries of row i to their columns.
func (a *matrix) enterRow(i int32) {
	for q := a.rows.Start[i]; q < a.rows.Start[i+1]; q++ {
		j := a.rows.Index[q]
		if a.cols.End[j] == a.colLimit[j] {
			a.moveColumn(j)
		}
		p := a.cols.End[j]
		a.cols.End[j]++
		a.cols.Index[p], a.cols.Value[p] = i, a.rows.Value[q]
		a.rowPlace[p], a.colPlace[q] = q, p
	}
}

// moveColumn moves column j to the end of the storage, with more room.
func (a *matrix) moveColumn(j int32) {
	const minRoom = 4
	c := &a.cols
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

// closeRow makes a row of the entries pushed on a.rows since the last one.
func (a *matrix) closeRow(priced bitset) {
	a.rows.EndLine()
	i := int32(a.rows.Lines() - 1)
	a.colPlace = reuse.Resized(a.colPlace, len(a.rows.Index))
	index, value := a.rows.Line(int(i))
	front := 0
	for q, j := range index {
		if priced.has(j) {
			index[q], index[front] = index[front], j
			value[q], value[front] = value[front], value[q]
			front++
		}
	}
	a.pricedEnd = append(a.pricedEnd, a.rows.Start[i]+int32(front))
	a.chunked = append(a.chunked, chunkedRow{})
	a.enterRow(i)
}

// removeRows removes the rows marked in drop, of which first is the first.
func (a *matrix) removeRows(drop []bool, first int) {
	r := &a.rows
	from := r.Start[first]
	for _, j := range r.Index[from:] {
		a.cols.End[j]--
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
	if a.chunked = a.chunked[:kept]; 2*a.deadChunks > a.chunks.Len() {
		clear(a.chunked)
		a.chunks.Truncate(0)
		a.deadChunks = 0
	}
}

// setPriced moves the entries of column j to the other side of their rows' divides.
func (a *matrix) setPriced(j int32, priced bool) {
	step, offset := int32(-1), int32(-1)
	if priced {
		step, offset = 1, 0
	}
	index, value, rowPlace, colPlace := a.rows.Index, a.rows.Value, a.rowPlace, a.colPlace
	for p, end := a.cols.Start[j], a.cols.End[j]; p < end; p++ {
		divide := unchecked.At(a.pricedEnd, *unchecked.At(a.cols.Index, p))
		from, to := *unchecked.At(rowPlace, p), *divide+offset
		*divide += step
		other := *unchecked.At(colPlace, to)
		*unchecked.At(index, from), *unchecked.At(index, to) = *unchecked.At(index, to), j
		*unchecked.At(value, from), *unchecked.At(value, to) = *unchecked.At(value, to), *unchecked.At(a.cols.Value, p)
		*unchecked.At(colPlace, from), *unchecked.At(colPlace, to) = other, p
		*unchecked.At(rowPlace, other), *unchecked.At(rowPlace, p) = from, to
	}
}

// addPricedRows adds factor·Aᵀy to x, at the priced columns at least, and
// returns the work done. The capacity of x must be padded to whole chunks.
func (a *matrix) addPricedRows(x []float64, factor float64, y *lu.Vector) int64 {
	work, start, index, value := 0, a.rows.Start, a.rows.Index, a.rows.Value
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
		addScaled(x, multiple, index[from:to], value[from:to])
		work += to - from
	}
	return int64(work + 4*len(y.Index))
}

func (a *matrix) countUse(i int32) {
	line := &a.chunked[i]
	if line.uses++; line.uses == chunkAfter {
		index, value := a.rows.Line(int(i))
		line.Span = a.chunks.Add(index, value, len(a.colLimit))
	}
}

// dot returns the product of y with variable j's column of [A I].
func (a *matrix) dot(j int32, y []float64) float64 {
	if n := int32(len(a.colLimit)); j >= n {
		return y[j-n]
	}
	sum, index, value := 0.0, a.cols.Index, a.cols.Value
	for p, end := int(a.cols.Start[j]), int(a.cols.End[j]); p < end; p++ {
		sum += *unchecked.At(value, p) * *unchecked.At(y, *unchecked.At(index, p))
	}
	return sum
}

// addColumn adds factor times variable j's column of [A I] to v.
func (a *matrix) addColumn(j int32, factor float64, v *lu.Vector) {
	if n := int32(len(a.colLimit)); j >= n {
		v.Add(j-n, factor)
		return
	}
	rows, values := a.cols.Column(j)
	for p, i := range rows {
		v.Add(i, factor*values[p])
	}
}

// length returns the number of entries in variable j's column of [A I].
func (a *matrix) length(j int32) int64 {
	if int(j) >= len(a.colLimit) {
		return 1
	}
	return int64(a.cols.End[j] - a.cols.Start[j])
}

// addScaled adds factor times a sparse vector to the dense vector x.
func addScaled(x []float64, factor float64, index []int32, value []float64) {
	for len(index) >= 4 && len(value) >= 4 {
		*unchecked.At(x, index[0]) += factor * value[0]
		*unchecked.At(x, index[1]) += factor * value[1]
		*unchecked.At(x, index[2]) += factor * value[2]
		*unchecked.At(x, index[3]) += factor * value[3]
		index, value = index[4:], value[4:]
	}
	value = value[:len(index)]
	for p, i := range index {
		*unchecked.At(x, i) += factor * value[p]
	}
}

// bitset is a set of variables.
type bitset []uint64

func (b bitset) has(j int32) bool { return b[j>>6]>>(j&63)&1 != 0 }

func (b bitset) toggle(j int32) { b[j>>6] ^= 1 << (j & 63) }

// assign returns a copy of from in the storage of to.
func assign[S ~[]T, T any](to, from S) S { return append(to[:0], from...) }
