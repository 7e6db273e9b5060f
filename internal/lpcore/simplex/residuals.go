package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
)

// A residual up to harmlessResidual is left alone. One beyond alarmingResidual casts doubt on an updated factor.
const harmlessResidual, alarmingResidual = 1e-10, 1e-6

// residuals measures how far the updated values and duals have drifted from the matrix.
type residuals struct {
	primal   float64 // the largest |rᵢ| of r = [A I]x, inflated in rows whose scale would magnify it
	dual     float64 // the largest reduced cost of a basic variable
	weighted float64 // Σ|yᵢrᵢ|
	size     float64 // what primalValues.computeResidual returns

	// The figures hold as long as valid is set and the count of iterations stands at this one.
	valid     bool
	iteration int64
}

func measureResiduals(values *primalValues, costs *reducedCosts) residuals {
	size := values.computeResidual()
	rowScale, dual, tolerance := values.lp.Scale[values.lp.NumCols:], costs.dual, values.tolerances.Primal
	largest, weighted := 0.0, 0.0
	for i, r := range values.residual {
		largest = arith.Greater(largest, math.Abs(r)*arith.Greater(rowScale[i]*harmlessResidual/tolerance, 1))
		weighted += math.Abs(r * dual[i])
	}
	return residuals{primal: largest, dual: costs.residual(), weighted: weighted, size: size}
}

// accuracy is the outcome of correctDrift.
type accuracy uint8

const (
	accurate  accuracy = iota // nothing was changed
	corrected                 // values, duals or the factor were computed again
)

// correctDrift checks the updated values and duals against the matrix, and corrects them if they are off.
func (it *iterate) correctDrift() accuracy {
	it.residuals = measureResiduals(&it.values, &it.costs)
	primal, dual := it.residuals.primal, it.residuals.dual/(1+it.lp.LargestCost/1024)
	switch {
	case primal <= harmlessResidual && dual <= harmlessResidual:
		it.residuals.valid, it.residuals.iteration = true, it.effort.iterations
		return accurate
	case !it.factor.isFresh() && !(primal <= alarmingResidual && dual <= alarmingResidual):
		it.factorize()
		it.recomputeDuals()
		it.recomputeValues()
		it.values.computeResidual()
	case dual > harmlessResidual:
		it.recomputeDuals()
	}
	it.values.absorbResidual()
	return corrected
}

// currentResiduals returns the residuals, and measures them first if they are out of date.
func (it *iterate) currentResiduals() residuals {
	if !it.residuals.valid || it.residuals.iteration != it.effort.iterations {
		it.residuals = measureResiduals(&it.values, &it.costs)
	}
	return it.residuals
}
