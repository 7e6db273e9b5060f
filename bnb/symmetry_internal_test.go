package bnb

import (
	"testing"

	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

func TestDetectionOfSymmetryTellsWhenItsAllowanceEndedIt(t *testing.T) {
	var b mip.Builder
	for range 1000 { // cycles that are all alike
		var cycle [5]mip.Var
		for k := range cycle {
			cycle[k] = b.Binary("", -1)
		}
		for k, x := range cycle {
			b.AtMost("", 1, x.Times(1), cycle[(k+1)%len(cycle)].Times(1))
		}
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	detect := func(stepsPerNonzero int64) (complete bool, steps int64) {
		policy := params.Default()
		policy.Presolve.SymmetryWork = stepsPerNonzero
		s := newCallersSolver(t.Context(), m, Options{}, policy)
		_, complete = s.detectSymmetry(m)
		return complete, s.Budget.Own.Work / symmetry.TicksPerStep
	}
	if complete, steps := detect(0); complete || steps < symmetryAllowance || steps > 2*symmetryAllowance {
		t.Errorf("with the least allowance: complete is %v after %d steps", complete, steps)
	}
	if complete, steps := detect(1_000_000); !complete {
		t.Errorf("with a large allowance: not complete after %d steps", steps)
	}
}
