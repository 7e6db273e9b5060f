package bnb_test

import (
	"math"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

// A move of x within the tolerance is worth far more than the whole objective.
func TestNoOptimumIsClaimedInRoundOff(t *testing.T) {
	for cost, want := range map[float64]mip.Status{7e12: mip.NumericalTrouble, 7e4: mip.Optimal} {
		var b mip.Builder
		x, y, z := b.Continuous("x", 0, 9, cost), b.Continuous("y", 0, 9, -cost), b.Integer("z", 0, 9, -3)
		b.AtLeast("", 0, x.Times(1), y.Times(-1))
		b.AtLeast("", 0.5, y.Times(1), z.Times(-1))
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		options := bnb.Options{NoPresolve: true}
		options.Checkpoint = func(state []byte) { options.Resume = state }
		for run := range 2 {
			result := mustSolve(t, m, options)
			if result.Status != want || want == mip.Optimal && math.Abs(result.Solution.Objective+24) > 1e-6 {
				t.Errorf("run %d with the cost %v: %v at %v", run, cost, result.Status, result.Solution)
			}
			if strings.Contains(result.Trouble, "7e+12 (x)") != (want == mip.NumericalTrouble) || result.Bound > -24 {
				t.Errorf("run %d with the cost %v: the bound is %v, and the trouble %q", run, cost, result.Bound, result.Trouble)
			}
		}
	}
}
