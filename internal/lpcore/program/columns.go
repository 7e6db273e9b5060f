package program

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/unchecked"
)

// columnPart holds, by columns, the entries of some of a [Matrix]'s rows. The zero value has none.
type columnPart struct {
	lu.Columns
	rowPlace []int32 // where each entry lies in the matrix's Rows
}

// span returns where the entries of column j lie.
func (c *columnPart) span(j int32) (from, to int32) {
	if len(c.Index) == 0 {
		return 0, 0
	}
	return c.Start[j], c.End[j]
}

func (c *columnPart) column(j int32) (rows []int32, values []float64) {
	from, to := c.span(j)
	return c.Index[from:to], c.Value[from:to]
}

// addDot returns sum plus the product of y with column j.
func (c *columnPart) addDot(sum float64, j int32, y []float64) float64 {
	index, value := c.Index, c.Value
	for p, end := c.span(j); p < end; p++ {
		sum += *unchecked.At(value, p) * *unchecked.At(y, *unchecked.At(index, p))
	}
	return sum
}

// growingPart is a columnPart whose columns are sorted by row and may have room to
// grow, so adding or removing the last rows touches only those rows.
type growingPart struct {
	columnPart
	limit []int32 // the end of each column's room
}

// makeRoom empties the part, and gives each column room for as many entries as it is listed.
func (c *growingPart) makeRoom(columns int, entries []int32) {
	c.limit = reuse.Zeroed(c.limit, columns)
	c.Start, c.End = reuse.Resized(c.Start, columns), reuse.Resized(c.End, columns)
	c.resize(len(entries))
	for _, j := range entries {
		c.limit[j]++
	}
	start := int32(0)
	for j, count := range c.limit {
		c.Start[j], c.End[j], c.limit[j] = start, start, start+count
		start += count
	}
}

func (c *growingPart) resize(size int) {
	c.Index, c.Value, c.rowPlace = reuse.Resized(c.Index, size), reuse.Resized(c.Value, size), reuse.Resized(c.rowPlace, size)
}

// move moves column j to the end of the storage, with more room, and notes its entries' new places in colPlace.
func (c *growingPart) move(j int32, colPlace []int32) {
	const minRoom = 4
	from, to, start := c.Start[j], c.End[j], int32(len(c.Index))
	limit := start + 2*(to-from) + minRoom
	c.resize(int(limit))
	for p := from; p < to; p++ {
		at := p - from + start
		c.Index[at], c.Value[at], c.rowPlace[at] = c.Index[p], c.Value[p], c.rowPlace[p]
		colPlace[c.rowPlace[p]] = at
	}
	c.Start[j], c.End[j], c.limit[j] = start, start+to-from, limit
}

func (a *Matrix) parts() [2]*columnPart { return [...]*columnPart{&a.shared, &a.own.columnPart} }

// Column returns the entries of column j. They are good until the next call of Column or Gather.
func (a *Matrix) Column(j int32) (rows []int32, values []float64) {
	rows, values = a.shared.column(j)
	if from, to := a.own.span(j); from == to {
		return rows, values
	}
	g := &a.gathered
	g.Index, g.Value = g.Index[:0], g.Value[:0]
	a.gather(j)
	return g.Index, g.Value
}

// Gather returns a matrix that has those columns of A which are among the variables, each in one piece.
// It is good until the next call of Column or Gather.
func (a *Matrix) Gather(variables []int32) *lu.Columns {
	switch {
	case len(a.shared.Index) == 0:
		return &a.own.Columns
	case len(a.own.Index) == 0:
		return &a.shared.Columns
	}
	g, n := &a.gathered, len(a.priced)
	g.Start, g.End, g.Index, g.Value = reuse.Resized(g.Start, n), reuse.Resized(g.End, n), g.Index[:0], g.Value[:0]
	for _, j := range variables {
		if int(j) < n {
			g.Start[j] = int32(len(g.Index))
			a.gather(j)
			g.End[j] = int32(len(g.Index))
		}
	}
	return g
}

func (a *Matrix) gather(j int32) {
	g := &a.gathered
	for _, part := range a.parts() {
		if rows, values := part.column(j); len(rows) > 0 {
			g.Index, g.Value = append(g.Index, rows...), append(g.Value, values...)
		}
	}
}

// Dot returns the product of y with variable j's column of [A I].
func (a *Matrix) Dot(j int32, y []float64) float64 {
	if n := int32(len(a.priced)); j >= n {
		return y[j-n]
	}
	return a.own.addDot(a.shared.addDot(0, j, y), j, y)
}

// TermSize returns the sum of the magnitudes of the terms of Dot(j, y).
func (a *Matrix) TermSize(j int32, y []float64) (size float64) {
	if n := int32(len(a.priced)); j >= n {
		return math.Abs(y[j-n])
	}
	for _, part := range a.parts() {
		rows, values := part.column(j)
		for p, i := range rows {
			size += math.Abs(values[p] * y[i])
		}
	}
	return size
}

// AddColumn adds factor times variable j's column of [A I] to v.
func (a *Matrix) AddColumn(j int32, factor float64, v *lu.Vector) {
	if n := int32(len(a.priced)); j >= n {
		v.Add(j-n, factor)
		return
	}
	for _, part := range a.parts() {
		rows, values := part.column(j)
		for p, i := range rows {
			v.Add(i, factor*values[p])
		}
	}
}

// AddColumnTo adds factor times column j of A to x, and returns the column's length.
func (a *Matrix) AddColumnTo(x []float64, j int32, factor float64) (length int) {
	for _, part := range a.parts() {
		rows, values := part.column(j)
		arith.AddScaled(x, factor, rows, values)
		length += len(rows)
	}
	return length
}

// Length returns the number of entries in variable j's column of [A I].
func (a *Matrix) Length(j int32) int64 {
	if int(j) >= len(a.priced) {
		return 1
	}
	from, to := a.shared.span(j)
	ownFrom, ownTo := a.own.span(j)
	return int64(to - from + ownTo - ownFrom)
}
