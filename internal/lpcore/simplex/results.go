package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// Results gives the iterate in the model's units and sense. It computes each result when asked, and then keeps it.
type Results struct {
	it            *iterate
	infeasibility *infeasibilityProof
	unboundedness *unboundednessProof

	values, activities, duals, reducedCosts []float64
	bound                                   float64
	known                                   knownResults
}

type knownResults struct{ values, activities, duals, reducedCosts, bound bool }

func (r *Results) forget() { r.known = knownResults{} }

func (r *Results) setBound(bound float64) { r.bound, r.known.bound = bound, true }

// Objective returns the objective of the current values.
func (r *Results) Objective() float64 {
	r.it.prepare()
	return r.it.lp.ModelObjective(r.it.trueObjective())
}

// Bound returns a bound on the optimum that holds for the true costs.
func (r *Results) Bound() float64 {
	it := r.it
	if !r.known.bound {
		it.prepare()
		bound := lagrangianBound(it)
		if math.IsInf(bound, -1) && it.costs.perturbed {
			it.restoreCosts()
			r.forget()
			bound = lagrangianBound(it)
		}
		r.setBound(bound)
	}
	return it.lp.ModelObjective(r.bound)
}

// Values returns the values of the columns.
func (r *Results) Values() []float64 {
	if r.known.values {
		return r.values
	}
	it, n := r.it, r.it.lp.NumCols
	it.prepare()
	r.values, r.known.values = reuse.Resized(r.values, n), true
	values, scale, basicValue := r.values, it.lp.Scale[:n], it.values.value
	for j, x := range it.basis.value[:n] {
		values[j] = x * scale[j]
	}
	for position, j := range it.basis.basic {
		if int(j) < n {
			values[j] = basicValue[position] * scale[j]
		}
	}
	it.effort.add(n/2 + it.lp.NumRows)
	return values
}

// RowActivities returns the activities of the rows.
func (r *Results) RowActivities() []float64 {
	if r.known.activities {
		return r.activities
	}
	it, lp := r.it, r.it.lp
	it.prepare()
	r.activities, r.known.activities = reuse.Resized(r.activities, lp.NumRows), true
	for i := range r.activities {
		j := lp.Logical(i)
		r.activities[i] = 0 - it.values.of(j)*lp.Scale[j]
	}
	return r.activities
}

// Duals returns the duals of the rows.
func (r *Results) Duals() []float64 {
	if r.known.duals {
		return r.duals
	}
	it, lp := r.it, r.it.lp
	it.prepare()
	r.duals, r.known.duals = reuse.Resized(r.duals, lp.NumRows), true
	for i, y := range it.costs.dual {
		r.duals[i] = 0
		if j := lp.Logical(i); y != 0 && (it.basis.status[j] != mip.Basic || it.costs.perturbed && it.costs.cost[j] != 0) {
			r.duals[i] = lp.Sign * y / lp.Scale[j]
		}
	}
	return r.duals
}

// ReducedCosts returns c − Aᵀ·Duals.
func (r *Results) ReducedCosts() []float64 {
	if r.known.reducedCosts {
		return r.reducedCosts
	}
	r.it.prepare()
	r.reducedCosts, r.known.reducedCosts = reuse.Resized(r.reducedCosts, r.it.lp.NumCols), true
	for j := range r.reducedCosts {
		r.reducedCosts[j] = r.ReducedCost(j)
	}
	r.it.effort.add(len(r.reducedCosts))
	return r.reducedCosts
}

// ReducedCost returns entry j of ReducedCosts.
func (r *Results) ReducedCost(j int) float64 {
	it, lp := r.it, r.it.lp
	if !it.costs.current || len(it.pending) > 0 {
		it.prepare()
	}
	d := lp.Cost[j] - it.costs.cost[j]
	if it.basis.priced.has(int32(j)) {
		d += it.costs.reduced[j]
	} else if it.basis.status[j] != mip.Basic {
		d = lp.Cost[j] - lp.A.Dot(int32(j), it.costs.dual)
		it.effort.work += lp.A.Length(int32(j))
	}
	return lp.Sign * d / lp.Scale[j]
}

// DualRay returns the proof behind the last Infeasible, or nil.
func (r *Results) DualRay() []float64 {
	if !r.infeasibility.found {
		return nil
	}
	return r.infeasibility.ray
}

// PrimalRay returns the direction behind the last Unbounded, or nil.
func (r *Results) PrimalRay() []float64 {
	if !r.unboundedness.found {
		return nil
	}
	return r.unboundedness.ray
}
