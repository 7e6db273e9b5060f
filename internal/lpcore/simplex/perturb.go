package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// costPerturbation and boundPerturbation are relative sizes: enough to
	// break ties beyond the tolerances, little enough to need few pivots to undo.
	costPerturbation  = 2e-6
	boundPerturbation = 1e-6
	// patience is the number of degenerate pivots in a row before a warm start
	// perturbs. Most re-solves end sooner and never pay for the clean-up.
	patience = 10
	// After a perturbation, patience grows by this factor.
	patienceGrowth = 4
)

// shiftCost changes the working cost of the nonbasic j.
func (s *Solver) shiftCost(j int32, shift float64) {
	s.cost[j] += shift
	s.reducedCost[j] += shift
	s.objective += shift * s.value[j]
	s.perturbed = true
}

// costUnit is the size of a perturbation for each unit of cost.
func (s *Solver) costUnit() float64 {
	size := s.largestCost
	switch {
	case size == 0:
		size = 1
	case size > 100:
		size = math.Sqrt(math.Sqrt(size))
	}
	return costPerturbation * min(max(size, 1e-2), 1) * s.run.perturbation
}

func (s *Solver) randomShift(j int32, unit float64) float64 {
	return unit * (1 + math.Abs(s.trueCost[j])) * (1 + s.random.Float64())
}

// perturbAllCosts perturbs the columns' costs before a cold start, towards dual feasibility.
func (s *Solver) perturbAllCosts() {
	unit := s.costUnit()
	for j := range int32(s.n) {
		lower, upper := isFinite(s.lower[j]), isFinite(s.upper[j])
		switch {
		case s.lower[j] == s.upper[j], !lower && !upper:
		case !lower, upper && s.cost[j] < 0:
			s.cost[j] -= s.randomShift(j, unit)
		default:
			s.cost[j] += s.randomShift(j, unit)
		}
	}
	s.perturbed = true
	s.run.patience *= patienceGrowth * patienceGrowth
	s.computeDuals()
}

// stalls counts a pivot and reports that too many in a row were degenerate.
func (r *runState) stalls(degenerate bool) bool {
	if !degenerate {
		r.degenerate = 0
		return false
	}
	if r.degenerate++; r.degenerate < r.patience {
		return false
	}
	r.degenerate = 0
	r.patience *= patienceGrowth
	return true
}

// watchDualStalling perturbs the costs of the priced variables if the dual objective stalls.
// Logicals are spared at first, as their perturbation spoils the cheap bound.
func (s *Solver) watchDualStalling(slack float64) {
	if !s.run.stalls(slack <= s.options.Tolerances.Zero) {
		return
	}
	unit, logicalsToo := s.costUnit(), s.run.patience > patience*patienceGrowth
	for j := range s.eachPriced {
		if s.status[j] != mip.AtZero && (logicalsToo || int(j) < s.n) {
			s.shiftCost(j, s.direction[j]*s.randomShift(j, unit))
		}
	}
	s.work += 2 * int64(s.n)
}

// restoreCosts removes perturbations and shifts.
func (s *Solver) restoreCosts() {
	if s.perturbed {
		copy(s.cost, s.trueCost)
		s.perturbed, s.dualFeasible = false, false
		s.computeDuals()
		s.objective = s.objectiveFor(s.cost)
	}
}

// heldBounds keeps the true bounds while a Solve works with others.
type heldBounds struct {
	lower, upper []float64
	active       bool
}

func (s *Solver) holdBounds() {
	if !s.held.active {
		s.held = heldBounds{assign(s.held.lower, s.lower), assign(s.held.upper, s.upper), true}
	}
}

func (s *Solver) releaseBounds() {
	copy(s.lower, s.held.lower)
	copy(s.upper, s.held.upper)
	s.held.active = false
}

// perturbBounds widens the bounds of the basic variables that are not fixed.
func (s *Solver) perturbBounds() {
	s.holdBounds()
	for position, j := range s.basic {
		if s.lower[j] == s.upper[j] {
			continue
		}
		share := boundPerturbation * s.run.perturbation * (1 + s.random.Float64())
		s.lower[j] -= share * (1 + math.Abs(s.lower[j])/1024)
		s.upper[j] += share * (1 + math.Abs(s.upper[j])/1024)
		s.loadBasicBounds(int32(position))
	}
}

// restoreBounds undoes the primal method's perturbations and shifts.
func (s *Solver) restoreBounds() {
	if !s.held.active {
		return
	}
	s.releaseBounds()
	for j, status := range s.status {
		if status == mip.Basic {
			s.loadBasicBounds(s.position[j])
		} else {
			s.place(int32(j), status)
		}
	}
	s.computeValues()
}
