package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// Costs are scaled up until the smallest reaches safeCost, well above the dual tolerance, or the largest reaches largeCost.
const safeCost, largeCost = 1e-2, 1e6

// objectiveMap relates the caller's objective to the one that is minimised: factor times the caller's, less a constant.
// Without its constant an objective keeps all its digits for what a solution can change.
type objectiveMap struct {
	caller, minimized *mip.Model
	factor            float64
	constant          safe.Sum
	// constantRemoved is false only for a checkpoint of format 1.
	constantRemoved bool
}

// costScale returns a power of two, so that scaling changes no digit.
func costScale(m *mip.Model) float64 {
	smallest, largest := math.Inf(1), 0.0
	for j, c := range m.Cost {
		if c != 0 && m.ColLower[j] != m.ColUpper[j] {
			smallest, largest = min(smallest, math.Abs(c)), max(largest, math.Abs(c))
		}
	}
	const maxExponent = 60
	_, exponent := math.Frexp(min(safeCost/smallest, largeCost/largest))
	return math.Ldexp(1, min(max(exponent, 0), maxExponent))
}

// minimized returns the model that minimises factor times m's objective, and the way back.
// Its constant includes the costs of fixed columns.
func minimized(m *mip.Model, factor float64, removeConstant bool) (*mip.Model, objectiveMap) {
	scaled, back := *m, objectiveMap{caller: m, factor: factor, constantRemoved: removeConstant}
	scaled.Sense, scaled.Offset, scaled.Cost = mip.Minimize, factor*m.Offset, slices.Clone(m.Cost)
	back.minimized = &scaled
	if removeConstant {
		back.constant, scaled.Offset = safe.Of(scaled.Offset), 0
	}
	for j := range scaled.Cost {
		scaled.Cost[j] *= factor
		if v := m.ColLower[j]; removeConstant && v == m.ColUpper[j] && (!m.Integer[j] || v == math.Round(v)) {
			back.constant.AddProduct(scaled.Cost[j], v)
			scaled.Cost[j] = 0
		}
	}
	return &scaled, back
}

// objective returns the caller's objective of an incumbent. It adds 0 so that a negated zero does not print as -0.
func (o *objectiveMap) objective(best solutions.Incumbent) float64 {
	if best.Values == nil {
		return best.Objective / o.factor
	}
	return o.caller.Objective(best.Values) + 0
}

// bound returns the caller's bound. One that differs from the incumbent only in its last digit is given as equal.
func (o *objectiveMap) bound(bound float64, best solutions.Incumbent) float64 {
	if math.IsInf(bound, 0) {
		return bound / o.factor
	}
	sum := o.constant
	sum.Add(bound)
	if best.Values == nil {
		return sum.Lower()/o.factor + 0
	}
	objective := o.objective(best)
	if apart := best.Objective - bound; apart <= min(2*safe.Epsilon*sum.Size(), 0.5) {
		return objective
	}
	return min(sum.Lower(), objective*o.factor)/o.factor + 0
}

// ceiling returns the minimised objective above which a solution is worse than the caller's cutoff. Its
// margin lets an objective pass that was printed with twelve digits, but not one a whole cost worse.
func (o *objectiveMap) ceiling(cutoff, cheapestCost float64) float64 {
	const ofSize, ofCost, ulps = 1e-9, 1e-3, 8
	sum := o.constant.Neg()
	sum.AddProduct(cutoff, o.factor)
	size := max(sum.Size(), cheapestCost)
	return safe.AddUp(sum.Upper(), max(min(ofSize*size, ofCost*cheapestCost), ulps*safe.Epsilon*size))
}

// addDuals gives the caller's solution the duals and the basis of a solution of the minimised model.
func (o *objectiveMap) addDuals(to, from *mip.Solution) {
	back := func(v float64) float64 { return v/o.factor + 0 }
	to.Duals, to.ReducedCosts, to.Basis = seq.Map(from.Duals, back), seq.Map(from.ReducedCosts, back), from.Basis
	for j, cost := range o.caller.Cost {
		if o.minimized.Cost[j] == 0 {
			to.ReducedCosts[j] += cost
		}
	}
}
