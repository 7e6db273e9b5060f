package bnb_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

func TestTheLeastCombinationOfFreeIntegersIsTheirDivisor(t *testing.T) {
	for _, c := range []struct{ p, q, divisor float64 }{{1000003, 611953, 1}, {7 * 99991, 7 * 65537, 7}, {-832040, 514229, 1}} {
		var b mip.Builder
		free := func() mip.Var { return b.Integer("", math.Inf(-1), math.Inf(1), 0) }
		b.Equal("", 0, free().Times(c.p), free().Times(c.q), b.Integer("", 1, math.Inf(1), 1).Times(-1))
		result := mustSolve(t, mustBuild(t, &b), bnb.Options{NodeLimit: 100})
		if result.Status != mip.Optimal || result.Solution.Objective != c.divisor {
			t.Errorf("%+v: got %+v", c, result)
		}
	}
}

// cheapestFilling returns the least cost at which the weights add up to the side, by dynamic programming.
func cheapestFilling(weights, costs []float64, side int) float64 {
	best := make([]float64, side+1)
	for total := 1; total <= side; total++ {
		best[total] = math.Inf(1)
		for k, w := range weights {
			if int(w) <= total {
				best[total] = min(best[total], best[total-int(w)]+costs[k])
			}
		}
	}
	return best[side]
}

func TestTheLatticeSolvesEqualityKnapsacksWithoutTheTree(t *testing.T) {
	const runs = 40
	solved, infeasible := 0, 0
	for seed := range uint64(runs) {
		random := rand.New(rand.NewPCG(seed, 0))
		var weights, costs []float64
		for range 5 {
			weights, costs = append(weights, float64(5000+random.IntN(20000))), append(costs, float64(1+random.IntN(50)))
		}
		side := 200_000 + random.IntN(400_000)
		var b mip.Builder
		b.Equal("", float64(side), mip.Dot(weights, b.Integers("", 0, math.Inf(1), costs))...)
		result, want := mustSolve(t, mustBuild(t, &b), bnb.Options{Tolerances: exact()}), cheapestFilling(weights, costs, side)
		if result.Bound != want || (result.Status == mip.Infeasible) != math.IsInf(want, 1) || result.Solution != nil && result.Solution.Objective != want {
			t.Fatalf("seed %d: got %+v, want %v", seed, result, want)
		}
		if usageOf(result, "lattice").Found > 0 && result.Nodes == 0 {
			solved++
		}
		if result.Status == mip.Infeasible {
			infeasible++
		}
	}
	if solved < runs*9/10 || infeasible == 0 || infeasible == runs {
		t.Errorf("the lattice ended %d of %d searches, and %d were infeasible", solved, runs, infeasible)
	}
}
