package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// A bound farther away than this is too far to charge a tolerated reduced cost for.
const distantBound = proofReach / 1024

// lagrangianBound returns the bound that the present duals give for the true costs.
// It is the objective of the iterate, less what each variable could gain by moving
// to the bound that its true reduced cost prefers.
func lagrangianBound(it *iterate) float64 {
	basis, costs := &it.basis, &it.costs
	bound := it.trueObjective()
	for j := range basis.eachPriced {
		if d := costs.forTrueCost(j); d*basis.direction[j] < 0 || basis.status[j] == mip.AtZero {
			bound += changeAtPreferredBound(it, j, d, basis.value[j])
		}
	}
	if costs.perturbed {
		for position, j := range basis.basic {
			bound += changeAtPreferredBound(it, j, costs.costError(j), it.values.value[position])
		}
	}
	it.effort.add(it.lp.NumCols / 2)
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}

// changeAtPreferredBound is the change in objective if j moves from x to the bound that the reduced cost d prefers.
// Toward a distant bound, a d within the tolerance counts as zero, unless the search for long edges would look at it.
func changeAtPreferredBound(it *iterate, j int32, d, x float64) float64 {
	distance := it.bounds.toward(j, -d) - x
	tolerated := math.Abs(d) <= it.tolerances.dualFor(j) && math.Abs(distance) > distantBound
	if tolerated && (!it.tolerances.longEdgesMatter || !it.costs.exceedsRoundOff(j, math.Abs(d))) {
		return 0
	}
	return d * distance
}
