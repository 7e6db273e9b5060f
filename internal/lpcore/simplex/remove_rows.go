package simplex

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/mip"
)

// isDropped reports whether variable j is the logical of a row marked in drop.
func isDropped(lp *program.Program, j int32, drop []bool) bool {
	return !lp.IsColumn(j) && drop[int(j)-lp.NumCols]
}

// forceIntoBasis makes the logical j basic. It takes the largest pivot that spares the logicals of dropped rows.
func (it *iterate) forceIntoBasis(j int32, drop []bool) {
	if !it.factor.current || it.factor.lu.Full() {
		it.factorize()
		if it.basis.status[j] == mip.Basic {
			return
		}
	}
	column := it.factor.ftran(j)
	position, largest := int32(0), -1.0
	for k, other := range it.basis.basic {
		if size := math.Abs(column.Value[k]); size > largest && !isDropped(it.lp, other, drop) {
			position, largest = int32(k), size
		}
	}
	if largest > minUpdatedPivot {
		it.factor.btran(position)
		it.weights.update(position)
		it.factor.update(position)
	} else {
		it.factor.current = false
	}
	leaving, value := it.basis.basic[position], it.values.value[position]
	it.exchange(position, j, 0, it.basis.nearerBound(leaving, value))
	it.invalidateSolution()
}

// closeUpFactor takes the dropped rows out of the factor, if they are few.
func (it *iterate) closeUpFactor(drop []bool) {
	f := &it.factor
	if !f.follows(len(drop) - it.lp.NumRows) {
		return
	}
	f.dropped = f.dropped[:0]
	for _, j := range it.basis.basic {
		f.dropped = append(f.dropped, isDropped(it.lp, j, drop))
	}
	f.lu.RemoveRows(drop, f.dropped)
}

// closeUpPositions removes the positions of the dropped rows' logicals.
func (it *iterate) closeUpPositions(drop []bool) {
	kept := int32(0)
	for position, j := range it.basis.basic {
		if isDropped(it.lp, j, drop) {
			if it.costs.cost[j] != 0 {
				it.costs.invalidate()
			}
			continue
		}
		it.basis.movePosition(int32(position), kept)
		it.values.movePosition(int32(position), kept)
		it.weights.movePosition(int32(position), kept)
		kept++
	}
}

// closeUpLogicals renumbers the logicals of the kept rows.
func (it *iterate) closeUpLogicals(drop []bool) {
	first := slices.Index(drop, true)
	to, pendingBefore := it.lp.Logical(first), len(it.pending)
	// If a pending variable gets a new number, all renumbered ones become pending.
	it.pending = slices.DeleteFunc(it.pending, func(j int32) bool { return j >= to })
	revisit := len(it.pending) < pendingBefore
	for i := first; i < len(drop); i++ {
		if drop[i] {
			continue
		}
		it.basis.moveLogical(it.lp.Logical(i), to)
		it.costs.moveLogical(it.lp.Logical(i), to)
		if revisit {
			it.pending = append(it.pending, to)
		}
		to++
	}
}
