package lp_test

import (
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

func TestFirstOrderMatchesTheOracle(t *testing.T) {
	unaided := 0
	for seed := range uint64(300) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Mixed}).Relaxation()
		result, err := lp.Solve(t.Context(), m, lp.Options{Method: lp.FirstOrder, NoPresolve: true, NoCrossover: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		var x []float64
		if result.Status == mip.Optimal {
			x = result.Solution.Values
		}
		if answer := testmodel.Solve(m); answer.Status != result.Status || x != nil && answer.Verify(m, result.Status, x) != nil {
			t.Fatalf("seed %d: %+v, but the oracle gives %+v\n%s", seed, result, answer, testmodel.Text(m))
		}
		if x != nil && result.Solution.Basis == nil && result.FirstOrderIterations > 0 {
			unaided++
		}
	}
	if unaided < 20 {
		t.Errorf("it proved only %d optima without the simplex method", unaided)
	}
}

func TestFirstOrderKeepsToItsLimits(t *testing.T) {
	m := testmodel.SetCover(1).Relaxation()
	result, err := lp.Solve(t.Context(), m, lp.Options{Method: lp.FirstOrder, NoPresolve: true, WorkLimit: 1})
	if err != nil || result.Status != mip.WorkLimit {
		t.Errorf("%+v, %v", result, err)
	}
	solver, err := lp.NewSolver(m, lp.Options{Method: lp.FirstOrder})
	if err != nil {
		t.Fatal(err)
	}
	if status := solver.Solve(t.Context(), lp.Limits{Iterations: 1}); status != mip.IterationLimit {
		t.Errorf("the status is %v", status)
	}
}
