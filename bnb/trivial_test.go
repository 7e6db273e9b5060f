package bnb_test

import (
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

func TestALargeCoverHasASolutionBeforePresolve(t *testing.T) {
	const rows, perRow = 5000, 101
	var b mip.Builder
	for j := range rows {
		b.Binary("", float64(1+j%7))
	}
	for i := range rows {
		terms := make([]mip.Term, perRow)
		for k := range terms {
			terms[k] = mip.Var((i + k) % rows).Times(1)
		}
		b.AtLeast("", 1, terms...)
	}
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{SolutionLimit: 1})
	// A minimal cover has under two columns for each row's length, and the cheapest are kept.
	if usageOf(result, "trivial").Found != 1 || usageOf(result, "presolve").Calls != 0 || result.Solution.Objective > 2*rows/perRow {
		t.Errorf("got %+v, with the objective %v", result, result.Solution.Objective)
	}
}
