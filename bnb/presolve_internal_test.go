package bnb

import (
	"testing"

	"github.com/whittle/whittle/internal/params"
)

func TestPresolveEffortFollowsTheSearch(t *testing.T) {
	var policy params.Set
	policy.Presolve.RestartShare, policy.Presolve.MaxEffort = 0.5, 30
	var effort presolveEffort
	if got := effort.next(&policy, 1e9); got != 1 {
		t.Errorf("the first presolve has effort %g", got)
	}
	effort.record(100, 100)
	effort.record(700, 5000) // a costly one must not lower the next
	for searched, want := range map[int64]float64{0: 1, 200: 1, 1000: 5, 1e6: 30} {
		if got := effort.next(&policy, 5000+searched); got != want {
			t.Errorf("after %d of search the effort is %g, want %g", searched, got, want)
		}
	}
}
