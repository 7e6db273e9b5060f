package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// freeBox bounds a free variable in phase 1. It is wide so that such variables enter early.
	freeBox = 1000
	// fewShifts dual infeasibilities in a warm start are cheaper to shift away
	// and leave to the primal method than to remove in a phase 1.
	fewShifts = 3
)

// dual runs the dual simplex method from any basis. The costs may be perturbed when it ends.
func (s *Solver) dual(firstRound bool) mip.Status {
	if !s.dualFeasible {
		cold := !s.started
		if cold {
			s.perturbAllCosts()
		}
		if stuck := s.countUnflippable(); firstRound && (stuck > fewShifts || cold && stuck > 0) {
			if status := s.dualPhaseOne(); status != mip.Optimal {
				return status
			}
		}
		s.forceDualFeasible()
		s.computeValues()
	}
	return s.dualIterations()
}

// countUnflippable counts the dual infeasibilities that no bound flip removes.
func (s *Solver) countUnflippable() int {
	count := 0
	for j := range s.eachPriced {
		if s.isDualInfeasible(j) && !s.isBoxed(j) {
			count++
		}
	}
	return count
}

// forceDualFeasible flips bounds where it can and shifts costs where it must.
// The values need computing afterwards.
func (s *Solver) forceDualFeasible() {
	for j := range s.eachPriced {
		switch {
		case !s.isDualInfeasible(j):
		case s.isBoxed(j):
			s.flip(j)
		case s.status[j] == mip.AtZero:
			s.shiftCost(j, -s.reducedCost[j])
		default:
			margin := (1 + s.random.Float64()) * s.options.Tolerances.Dual
			s.shiftCost(j, s.direction[j]*margin-s.reducedCost[j])
		}
	}
	s.work += int64(s.n) / 2
	s.dualFeasible = true
}

// dualPhaseOne minimises the sum of dual infeasibilities, by solving the program
// with every finite bound at zero and every infinite one at unit distance. Any
// that remain show the dual to be infeasible; the primal method settles that later.
func (s *Solver) dualPhaseOne() mip.Status {
	s.holdBounds()
	for j := range int32(len(s.lower)) {
		lower, upper := 0.0, 0.0
		if !isFinite(s.lower[j]) {
			lower = -1
		}
		if !isFinite(s.upper[j]) {
			upper = 1
		}
		if lower != 0 && upper != 0 {
			lower, upper = -freeBox, freeBox
		}
		s.lower[j], s.upper[j] = lower, upper
	}
	s.placeAll()
	cutoff := s.run.cutoff
	s.run.cutoff, s.run.inDualPhaseOne = math.Inf(1), true
	status := s.dualIterations()
	s.run.cutoff, s.run.inDualPhaseOne = cutoff, false
	s.releaseBounds()
	s.placeAll()
	s.dualFeasible = false
	return status
}

// placeAll follows a change of all bounds, placing the nonbasic variables by their reduced costs.
func (s *Solver) placeAll() {
	for j := range int32(len(s.status)) {
		s.moved = append(s.moved, j)
	}
	s.valuesKnown = false
	s.prepare()
}
