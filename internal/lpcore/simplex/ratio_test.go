package simplex

import (
	"slices"
	"testing"
)

func TestDualStepsKeepDualFeasibilityAndRaiseTheBound(t *testing.T) {
	flips := 0
	for seed := range uint64(10) {
		s := newTestSolver(t, randomModel(seed))
		startDual(s)
		before := s.it.objective
		for range 20 {
			if stepDual(s) != pivoted {
				break
			}
			flips += len(s.dual.ratio.flips)
			s.it.costs.checkFeasibility()
			if !s.it.costs.feasible || s.it.objective < before {
				t.Fatalf("seed %d: dual feasible %v, objective from %v to %v", seed, s.it.costs.feasible, before, s.it.objective)
			}
			before = s.it.objective
			assertClose(t, "the Lagrangian bound", lagrangianBound(&s.it), before)
		}
	}
	if flips == 0 {
		t.Error("the ratio test flipped no bound")
	}
}

func TestPrimalStepsKeepFeasibilityAndLowerTheObjective(t *testing.T) {
	for seed := range uint64(10) {
		m := randomModel(seed)
		s := newTestSolver(t, m)
		s.Solve(t.Context(), Limits{})
		slices.Reverse(m.Cost)
		s.lp.SetCosts(m.Cost)
		s.CostsChanged()
		s.it.prepare()
		startPrimal(s)
		for range 10 {
			before, result := s.it.trueObjective(), stepPrimal(s)
			if after := s.it.trueObjective(); !s.it.values.isFeasible() || after >= before {
				t.Fatalf("seed %d: outcome %v, feasible %v, objective from %v to %v", seed, result, s.it.values.isFeasible(), before, after)
			}
		}
	}
}
