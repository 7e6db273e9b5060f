package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// reducedCosts holds the working costs c, their duals y = B⁻ᵀc_B, and the reduced costs c − [A I]ᵀy.
type reducedCosts struct {
	lp         *program.Program
	tolerances *tolerances
	basis      *basis
	factor     *basisFactor
	effort     *effort

	cost    []float64 // by variable: the program's, or as perturbed, shifted or set for phase 1
	dual    []float64 // by row
	reduced []float64 // by variable; current only if priced

	current   bool
	feasible  bool // known to be dual feasible, but for variables whose bounds have changed since
	perturbed bool // cost differs from the program's
}

func (r *reducedCosts) resize(rows, variables int) {
	r.cost, r.reduced = resizedPadded(r.cost, variables), resizedPadded(r.reduced, variables)
	r.dual = reuse.Resized(r.dual, rows)
}

func (r *reducedCosts) invalidate() { r.current, r.feasible = false, false }

// recompute solves for the duals and prices the variables.
func (r *reducedCosts) recompute() {
	y, cost, n := &r.factor.scratch, r.cost, r.lp.NumCols
	y.Clear()
	for position, j := range r.basis.basic {
		if cost[j] != 0 {
			y.Add(int32(position), cost[j])
		}
	}
	r.factor.lu.SolveTransposed(y)
	copy(r.dual, y.Value)
	copy(r.reduced, cost)
	r.effort.work += r.lp.A.AddPricedRows(r.reduced, -1, y)
	lanes.AddScaled(r.reduced[n:], -1, y.Value)
	r.effort.add(n/4 + 2*r.lp.NumRows)
	r.current = true
}

// recomputeOne computes the reduced cost of j from the duals.
func (r *reducedCosts) recomputeOne(j int32) { r.reduced[j] = r.cost[j] - r.lp.A.Dot(j, r.dual) }

// update adds step times y to the duals. The row must be yᵀ[A I].
func (r *reducedCosts) update(step float64, y *lu.Vector, row *pivotRow) {
	if row.isDense {
		lanes.AddScaled(r.reduced, -step, row.dense)
		lanes.AddScaled(r.dual, step, y.Value)
		r.effort.add(len(r.reduced) / 4)
		return
	}
	arith.AddScaled(r.reduced, -step, row.index, row.value)
	dual, rate := r.dual, y.Value
	for _, i := range y.Index {
		dual[i] += step * rate[i]
	}
	r.effort.add(len(row.index) + len(y.Index))
}

// residual returns the largest reduced cost of a basic variable, which should be zero.
func (r *reducedCosts) residual() float64 {
	largest, work, a := 0.0, int64(0), &r.lp.A
	for _, j := range r.basis.basic {
		largest = arith.Greater(largest, math.Abs(r.cost[j]-a.Dot(j, r.dual)))
		work += a.Length(j)
	}
	r.effort.work += work
	return largest
}

// shift changes the working cost of the nonbasic j.
func (r *reducedCosts) shift(j int32, by float64) {
	r.cost[j] += by
	r.reduced[j] += by
	r.perturbed = true
}

// loadTrueCosts returns to the program's costs. The duals need recomputing afterwards.
func (r *reducedCosts) loadTrueCosts() {
	copy(r.cost, r.lp.Cost)
	r.perturbed = false
}

// costError returns the true cost of j less its working cost.
func (r *reducedCosts) costError(j int32) float64 { return r.lp.Cost[j] - r.cost[j] }

// forTrueCost returns the reduced cost of the priced j with its true cost and the present duals.
func (r *reducedCosts) forTrueCost(j int32) float64 {
	if r.perturbed {
		return r.reduced[j] + r.costError(j)
	}
	return r.reduced[j]
}

// infeasibility is positive if moving the priced j would lower the objective.
func (r *reducedCosts) infeasibility(j int32) float64 {
	if r.basis.status[j] == mip.AtZero {
		return math.Abs(r.reduced[j])
	}
	return -r.basis.direction[j] * r.reduced[j]
}

func (r *reducedCosts) isInfeasible(j int32) bool {
	excess := r.infeasibility(j)
	return excess > tightestDualShare*r.tolerances.dualInForce && excess > r.tolerances.dualFor(j)
}

// checkFeasibility sets feasible by looking at every priced variable.
func (r *reducedCosts) checkFeasibility() {
	r.effort.add(r.lp.NumCols / 4)
	r.feasible = false
	for j := range r.basis.eachPriced {
		if r.isInfeasible(j) {
			return
		}
	}
	r.feasible = true
}

// preferredBound returns the bound that the reduced cost of the nonbasic j asks for.
// If that cost is about zero, it returns the bound nearer to where j rests.
func (r *reducedCosts) preferredBound(j int32) mip.BasisStatus {
	switch d := r.reduced[j]; {
	case math.Abs(d) <= r.tolerances.dualFor(j):
		return r.basis.nearerBound(j, r.basis.value[j])
	case d > 0:
		return mip.AtLower
	default:
		return mip.AtUpper
	}
}

// exceedsRoundOff reports whether a reduced cost of j with this magnitude is too large to be the round-off of its terms.
func (r *reducedCosts) exceedsRoundOff(j int32, magnitude float64) bool {
	return magnitude > tiny*arith.Greater(math.Abs(r.cost[j]), 1) && magnitude > proofNoise*r.lp.A.TermSize(j, r.dual)
}

func (r *reducedCosts) moveLogical(from, to int32) {
	n := int32(r.lp.NumCols)
	r.cost[to], r.reduced[to], r.dual[to-n] = r.cost[from], r.reduced[from], r.dual[from-n]
}

// copyFrom copies the duals and reduced costs. The costs may be left out if neither side has perturbed them.
func (r *reducedCosts) copyFrom(from *reducedCosts, withCosts bool) {
	if withCosts {
		r.cost = assign(r.cost, from.cost)
	}
	r.reduced, r.dual = assign(r.reduced, from.reduced), assign(r.dual, from.dual)
	r.current, r.feasible, r.perturbed = from.current, from.feasible, from.perturbed
}
