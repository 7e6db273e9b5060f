package simplex

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// ColumnsChanged follows an edit that has left no column priced. Of the columns that there were
// before, those marked in drop are gone, and any new ones follow the rest, nonbasic.
func (s *Solver) ColumnsChanged(before int, drop []bool) {
	it := &s.it
	it.formerStatus, it.formerPosition = assign(it.formerStatus, it.basis.status), assign(it.formerPosition, it.basis.position)
	clear(it.basis.priced[:cap(it.basis.priced)])
	it.factor.current = false
	s.resize()
	it.renumber(before, drop)
	s.CostsChanged()
	s.effort.add(8*s.lp.NumNonzeros() + 4*s.lp.NumVariables())
}

// renumber gives each variable the place that it had under its former number. Positions, and so their weights, stay.
func (it *iterate) renumber(formerCols int, drop []bool) {
	b := &it.basis
	b.free, it.pending = 0, it.pending[:0]
	for j := range b.status {
		b.status[j] = mip.AtLower
	}
	for position := range b.basic {
		b.basic[position] = none
	}
	restore := func(from int, to int32) {
		if position := it.formerPosition[from]; position != none {
			it.makeBasic(to, position, it.values.value[position])
		} else {
			b.leave(to, it.formerStatus[from])
		}
	}
	next := int32(0)
	for j := range formerCols {
		if j >= len(drop) || !drop[j] {
			restore(j, next)
			next++
		}
	}
	for ; it.lp.IsColumn(next); next++ {
		b.leave(next, b.nearerBound(next, 0))
	}
	for i := range it.lp.NumRows {
		restore(formerCols+i, it.lp.Logical(i))
	}
	if slices.Contains(b.basic, none) {
		it.repairBasis(nil)
	}
}
