package program

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/undo"
)

// SetBounds gives variable j new bounds, in the model's units, and reports whether they differ from the old.
func (p *Program) SetBounds(j int32, lower, upper float64) (changed bool) {
	if scale := p.Scale[j]; lower == p.Lower[j]*scale && upper == p.Upper[j]*scale {
		return false
	}
	p.storeBounds(j, lower, upper)
	return true
}

func (p *Program) storeBounds(j int32, lower, upper float64) {
	if p.saved.log.Wants(j) {
		p.saved.log.Keep(j, [2]float64{p.Lower[j], p.Upper[j]})
	}
	if p.Lower[j] > p.Upper[j] {
		p.Crossed--
	}
	if lower > upper {
		if lower-upper <= p.tolerance {
			lower = (lower + upper) / 2
			upper = lower
		} else {
			p.Crossed++
		}
	}
	p.Lower[j], p.Upper[j] = lower/p.Scale[j], upper/p.Scale[j]
}

// SetCosts replaces the costs of the columns, given in the model's units and sense.
func (p *Program) SetCosts(cost []float64) {
	p.LargestCost = 0
	for j, c := range cost {
		p.Cost[j] = p.Sign * c * p.Scale[j]
		p.LargestCost = arith.Greater(p.LargestCost, math.Abs(p.Cost[j]))
	}
}

// AddRows scales and appends valid rows.
func (p *Program) AddRows(rows *sparse.Matrix, lower, upper []float64) {
	first := p.NumRows
	p.resize(first + len(lower))
	for k := range lower {
		index, value := rows.Line(k)
		scale := equilibrate(index, value, p.Scale)
		for q, j := range index {
			if entry := value[q] * scale * p.Scale[j]; entry != 0 {
				p.A.Rows.Push(j, entry)
			}
		}
		p.A.closeRow()
		p.startLogical(first+k, scale, lower[k], upper[k])
	}
}

func (p *Program) startLogical(i int, rowScale, lower, upper float64) {
	j := p.Logical(i)
	p.Scale[j], p.Cost[j], p.Lower[j], p.Upper[j] = 1/rowScale, 0, 0, 0
	p.storeBounds(j, -upper, -lower)
}

// RemoveRows removes the rows marked in drop, of which the lowest is first. The later rows close up.
func (p *Program) RemoveRows(drop []bool, first int) {
	p.A.removeRows(drop, first)
	kept := first
	for i := first; i < p.NumRows; i++ {
		from, to := p.Logical(i), p.Logical(kept)
		if drop[i] {
			p.storeBounds(from, 0, 0) // takes it out of Crossed
			continue
		}
		p.Scale[to], p.Lower[to], p.Upper[to] = p.Scale[from], p.Lower[from], p.Upper[from]
		kept++
	}
	p.resize(kept)
}

type savedBounds struct {
	log     undo.Log[[2]float64]
	crossed int
}

// SaveBounds remembers the bounds of all variables.
func (p *Program) SaveBounds() {
	p.saved.log.Mark(p.NumVariables())
	p.saved.crossed = p.Crossed
}

// RestoreBounds returns to the bounds of SaveBounds. No row or column may have come or gone since.
func (p *Program) RestoreBounds() {
	for _, e := range p.saved.log.Rewind() {
		p.Lower[e.At], p.Upper[e.At] = e.Old[0], e.Old[1]
	}
	p.Crossed = p.saved.crossed
}
