package bnb_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func usageOf(result *bnb.Result, name string) bnb.Usage {
	if k := slices.IndexFunc(result.Usage, func(u bnb.Usage) bool { return u.Name == name }); k >= 0 {
		return result.Usage[k]
	}
	return bnb.Usage{}
}

// TestEachTechniqueGivesSomething runs each by itself, so that no other gets there first.
func TestEachTechniqueGivesSomething(t *testing.T) {
	// The medium models hold no implication or clique that their rows do not already state, have few ties, and are too small for scouts and local-search.
	unserved := []string{"implied-bound", "clique", "face", "root-probing", "restarts", "components", "scouts", "local-search"}
	for _, name := range bnb.Techniques() {
		if slices.Contains(unserved, name) {
			continue
		}
		others := slices.DeleteFunc(bnb.Techniques(), func(other string) bool { return other == name })
		found := false
		for seed := uint64(0); seed < 60 && !found; seed++ {
			result := mustSolve(t, testmodel.Medium(seed), bnb.Options{Skip: others, NodeLimit: 300})
			found = usageOf(result, name).Found > 0
			for _, other := range others {
				if usageOf(result, other).Calls > 0 {
					t.Fatalf("%s ran although it was skipped", other)
				}
			}
		}
		if !found {
			t.Errorf("%s never gave anything", name)
		}
	}
}

func TestCliqueCutSolvesPairwiseExclusionAtTheRoot(t *testing.T) {
	b := mip.Builder{Sense: mip.Maximize}
	for j := range mip.Var(6) {
		b.Binary("", 10+0.3*float64(j))
		for k := range j {
			b.AtMost("", 1, j.Times(1), k.Times(1))
		}
	}
	others := slices.DeleteFunc(bnb.Techniques(), func(name string) bool { return name == "clique" })
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{Skip: others, NoPresolve: true})
	if usageOf(result, "clique").Found == 0 || result.Nodes > 1 || result.Solution.Objective != 11.5 {
		t.Errorf("got %+v", result)
	}
}

func TestFaceFindsAnIntegralOptimumOfADegenerateLP(t *testing.T) {
	// Any choice of items that fills the knapsack exactly is optimal.
	b := mip.Builder{Sense: mip.Maximize}
	var load []mip.Term
	for j := range 30 {
		weight := float64(17 + 3*j)
		load = append(load, b.Binary("", weight).Times(weight))
	}
	b.AtMost("", 400, load...)
	others := slices.DeleteFunc(bnb.Techniques(), func(name string) bool { return name == "face" })
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{Skip: others, NoPresolve: true})
	if usageOf(result, "face").Found == 0 || result.Nodes > 1 || result.Solution.Objective != 400 {
		t.Errorf("got %+v", result)
	}
}

func TestLocalSearchBettersACover(t *testing.T) {
	const cols, rows = 200, 2500
	var b mip.Builder
	for range cols {
		b.Binary("", 1)
	}
	random := rand.New(rand.NewPCG(1, 0))
	for range rows {
		some := random.Perm(cols)
		b.AtLeast("", 1, mip.Var(some[0]).Times(1), mip.Var(some[1]).Times(1), mip.Var(some[2]).Times(1))
	}
	others := slices.DeleteFunc(bnb.Techniques(), func(name string) bool { return name == "local-search" })
	if result := mustSolve(t, mustBuild(t, &b), bnb.Options{Skip: others, NodeLimit: 1500}); usageOf(result, "local-search").Found == 0 {
		t.Errorf("got %+v", result.Usage)
	}
}

func TestKnownOptimumCatchesItsExclusion(t *testing.T) {
	// The point is feasible only within a tolerance that the LP does not grant, so the search must lose it.
	b := mip.Builder{Sense: mip.Maximize}
	x, y := b.Continuous("x", 0, 10, 1), b.Binary("y", 1)
	b.AtMost("", 2, x.Times(1), y.Times(2))
	options := bnb.Options{NoPresolve: true, KnownOptimum: []float64{2.009, 0}, Tolerances: mip.Tolerances{Feasibility: 1e-2, RelativeGap: -1}}
	_, err := bnb.Solve(t.Context(), mustBuild(t, &b), options)
	if err == nil || !strings.Contains(err.Error(), "excluded the known optimum") {
		t.Errorf("got %v", err)
	}
}
