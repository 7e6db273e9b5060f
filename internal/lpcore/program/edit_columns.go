package program

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

// Each edit here changes the columns' copy of the matrix, and then makes the rest again in its old
// storage. That takes one pass over the matrix, and leaves no column priced.

// AddColumns scales and appends valid columns, fixed at 0. The logicals move up to make room.
func (p *Program) AddColumns(columns *sparse.Matrix, cost []float64) {
	first := p.NumCols
	p.NumCols += len(cost)
	p.resize(p.NumRows)
	for _, byVariable := range [...][]float64{p.Scale, p.Cost, p.Lower, p.Upper} {
		copy(byVariable[p.NumCols:], byVariable[first:])
	}
	p.A.unshare()
	c := &p.A.own
	for k := range cost {
		index, value := columns.Line(k)
		j, scale := int32(first+k), p.columnScale(index, value)
		c.Start = append(c.Start, int32(len(c.Index)))
		for q, i := range index {
			c.Index, c.Value = append(c.Index, i), append(c.Value, value[q]*scale/p.Scale[p.Logical(int(i))])
		}
		c.End = append(c.End, int32(len(c.Index)))
		p.Scale[j], p.Cost[j], p.Lower[j], p.Upper[j] = scale, p.Sign*cost[k]*scale, 0, 0
		p.LargestCost = arith.Greater(p.LargestCost, math.Abs(p.Cost[j]))
	}
	p.A.rebuild(p.NumRows)
}

// columnScale returns the power of two that brings the largest entry of a new column nearest to one.
func (p *Program) columnScale(index []int32, value []float64) float64 {
	largest := 0.0
	for q, i := range index {
		largest = arith.Greater(largest, math.Abs(value[q])/p.Scale[p.Logical(int(i))])
	}
	return arith.PowerOfTwo(geometricScale(largest, largest))
}

// RemoveColumns removes the columns marked in drop, which may be short. The later variables close up.
func (p *Program) RemoveColumns(drop []bool) {
	p.A.unshare()
	c, kept := &p.A.own, 0
	for j := range p.NumVariables() {
		if j < len(drop) && drop[j] {
			p.storeBounds(int32(j), 0, 0) // takes it out of Crossed
			continue
		}
		p.Scale[kept], p.Cost[kept], p.Lower[kept], p.Upper[kept] = p.Scale[j], p.Cost[j], p.Lower[j], p.Upper[j]
		if j < p.NumCols {
			c.Start[kept], c.End[kept] = c.Start[j], c.End[j]
		}
		kept++
	}
	p.NumCols = kept - p.NumRows
	c.Start, c.End = c.Start[:p.NumCols], c.End[:p.NumCols]
	p.resize(p.NumRows)
	p.A.rebuild(p.NumRows)
}

// SetCoefficient changes, adds or with 0 removes the entry of row i and column j, in the model's units.
func (p *Program) SetCoefficient(i, j int32, value float64) {
	a, c := &p.A, &p.A.own
	a.unshare()
	rows, _ := c.Column(j)
	place := int32(slices.Index(rows, i))
	if place < 0 {
		c.move(j, a.colPlace)
		place = c.End[j] - c.Start[j]
		c.End[j]++
	}
	c.Index[c.Start[j]+place], c.Value[c.Start[j]+place] = i, value*p.Scale[j]/p.Scale[p.Logical(int(i))]
	a.rebuild(p.NumRows)
}

// rebuild makes Rows from the nonzeros of the columns, which are not shared, and then all else from Rows.
func (a *Matrix) rebuild(rows int) {
	c, r := &a.own, &a.Rows
	r.Start = reuse.Zeroed(r.Start, rows+1)
	for j := range c.Start {
		index, value := c.Column(int32(j))
		for p, i := range index {
			if value[p] != 0 {
				r.Start[i+1]++
			}
		}
	}
	for i := range rows {
		r.Start[i+1] += r.Start[i]
	}
	r.Index, r.Value = reuse.Resized(r.Index, int(r.Start[rows])), reuse.Resized(r.Value, int(r.Start[rows]))
	next := append(a.pricedEnd[:0], r.Start[:rows]...)
	for j := range c.Start {
		index, value := c.Column(int32(j))
		for p, i := range index {
			if value[p] != 0 {
				r.Index[next[i]], r.Value[next[i]] = int32(j), value[p]
				next[i]++
			}
		}
	}
	a.priceNone(len(c.Start))
	a.layOutColumns()
}
