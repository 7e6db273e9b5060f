package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// freeBox bounds a free variable in phase 1. It is wide so that such variables enter early.
	freeBox = 1000
	// Up to fewShifts dual infeasibilities of a warm start are shifted away and
	// left to the primal method. That is cheaper than a phase 1.
	fewShifts = 3
)

// run runs the dual simplex method from any basis. Only round zero of a Solve may
// have a phase 1. The costs may be perturbed when it ends.
func (d *dualMethod) run(round int) mip.Status {
	d.cycling.reset()
	if d.it.costs.feasible {
		return d.optimize()
	}
	cold := !d.it.warm
	if cold {
		d.perturbation.perturbColumnCosts()
	}
	unflippable := d.countUnflippable()
	if round == 0 && (unflippable > fewShifts || cold && unflippable > 0) {
		status := d.phaseOne()
		if status != mip.Optimal {
			return status
		}
	}
	d.forceDualFeasible()
	return d.optimize()
}

// countUnflippable counts the dual infeasibilities that no bound flip removes.
func (d *dualMethod) countUnflippable() int {
	it, count := d.it, 0
	for j := range it.basis.eachPriced {
		if it.costs.isInfeasible(j) && !it.bounds.isBoxed(j) {
			count++
		}
	}
	return count
}

// forceDualFeasible flips bounds where it can and shifts costs where it must. Then it recomputes the values.
func (d *dualMethod) forceDualFeasible() {
	it := d.it
	for j := range it.basis.eachPriced {
		switch {
		case !it.costs.isInfeasible(j):
		case it.bounds.isBoxed(j) && !d.cycling.isCycling():
			it.basis.flip(j)
		case it.basis.status[j] == mip.AtZero:
			it.shiftCost(j, -it.costs.reduced[j])
		default:
			margin := d.perturbation.randomFactor() * it.tolerances.Dual
			it.shiftCost(j, it.basis.direction[j]*margin-it.costs.reduced[j])
		}
	}
	it.effort.add(it.lp.NumCols / 2)
	it.costs.feasible = true
	it.recomputeValues()
	d.cycling.observe(it.objective)
}

// phaseOne minimises the sum of dual infeasibilities. It solves the program with every
// finite bound at zero and every infinite one at unit distance. If infeasibilities
// remain, the dual is infeasible; the primal method settles that later.
func (d *dualMethod) phaseOne() mip.Status {
	it := d.it
	it.bounds.detach()
	for j := range int32(it.lp.NumVariables()) {
		lower, upper := 0.0, 0.0
		if !isFinite(it.bounds.lower[j]) {
			lower = -1
		}
		if !isFinite(it.bounds.upper[j]) {
			upper = 1
		}
		if lower != 0 && upper != 0 {
			lower, upper = -freeBox, freeBox
		}
		it.bounds.set(j, lower, upper)
	}
	it.applyAllBounds()

	nextCheck := d.cutoff.nextCheck
	d.cutoff.nextCheck, d.inPhaseOne = math.Inf(1), true
	status := d.optimize()
	d.cutoff.nextCheck, d.inPhaseOne = nextCheck, false
	d.cycling.reset()

	it.bounds.reset()
	it.applyAllBounds()
	it.costs.feasible = false
	return status
}
