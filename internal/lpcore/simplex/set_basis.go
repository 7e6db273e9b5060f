package simplex

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// A basis that has farArrivals other variables is too far away for the edge weights to carry over.
const farArrivals = 40

// setBasis moves to the basis b. Variables that stay basic keep their positions and, if it is near, their weights.
func (it *iterate) setBasis(b *mip.Basis) {
	arriving := it.placeNonbasic(b)
	vacant := 0
	for position, j := range it.basis.basic {
		if it.basis.position[j] != none {
			continue
		}
		if vacant < len(arriving) {
			it.makeBasic(arriving[vacant], int32(position), 0)
			it.weights.reset(int32(position))
		}
		vacant++
	}
	if len(arriving) >= farArrivals {
		it.weights.resetAll()
	}
	if vacant != len(arriving) {
		it.repairBasis(arriving[min(vacant, len(arriving)):])
	}
	// Bounds that changed before this call must not move variables off the places asked for.
	for _, j := range it.pending {
		it.reloadBounds(j)
	}
	it.pending, it.unfactored, it.warm = it.pending[:0], nil, true
	it.invalidateSolution()
	if vacant > 0 || len(arriving) > 0 {
		it.factor.current = false
	}
	if it.costs.perturbed {
		it.costs.loadTrueCosts()
	}
}

// placeNonbasic rests the nonbasic variables of b where it says, and returns those that must become basic.
func (it *iterate) placeNonbasic(b *mip.Basis) []int32 {
	arriving, n := it.arriving[:0], it.lp.NumCols
	for j, status := range it.basis.status {
		var want mip.BasisStatus
		if j < n {
			want = b.Cols[j]
		} else {
			want = mirror(b.Rows[j-n])
		}
		switch want {
		case status:
		case mip.Basic:
			arriving = append(arriving, int32(j))
		default:
			it.basis.leave(int32(j), want)
		}
	}
	it.effort.add(len(it.basis.status))
	it.arriving = arriving
	return arriving
}

// repairBasis handles a basis with vacant positions or extra variables. It keeps
// an independent set of the variables and fills up with logicals.
func (it *iterate) repairBasis(extra []int32) {
	wanted := assign(it.candidates, extra)
	for _, j := range it.basis.basic {
		if j != none && it.basis.position[j] != none {
			wanted = append(wanted, j)
		}
	}
	dependent, uncovered := it.factor.findDependent(wanted)
	for _, k := range dependent {
		it.basis.leave(wanted[k], it.basis.nearerBound(wanted[k], 0))
		wanted[k] = none
	}
	wanted = slices.DeleteFunc(wanted, func(j int32) bool { return j == none })
	for _, i := range uncovered {
		wanted = append(wanted, it.lp.Logical(int(i)))
	}
	for position, j := range wanted {
		it.makeBasic(j, int32(position), 0)
		it.weights.reset(int32(position))
	}
	it.candidates = wanted
}
