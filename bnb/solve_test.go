package bnb_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var models = flag.Uint64("models", 1500, "how many small random models to try")

// exact asks for no gap, so that results can be compared with the oracle's.
func exact() mip.Tolerances { return mip.Tolerances{RelativeGap: -1} }

// withoutHeuristics leaves the tree to find the solutions, so that faults in it cannot hide behind an early incumbent.
func withoutHeuristics() []string {
	all := bnb.Techniques()
	return all[slices.Index(all, "jump") : slices.Index(all, "one-opt")+1]
}

func mustSolve(t *testing.T, m *mip.Model, options bnb.Options) *bnb.Result {
	t.Helper()
	result, err := bnb.Solve(context.Background(), m, options)
	if err != nil {
		t.Fatalf("%v, with %+v\n%s", err, options, testmodel.Text(m))
	}
	return result
}

func verify(t *testing.T, m *mip.Model, answer testmodel.Answer, options bnb.Options) {
	t.Helper()
	result := mustSolve(t, m, options)
	var x []float64
	if result.Solution != nil {
		x = result.Solution.Values
	}
	if err := answer.Verify(m, result.Status, x); err != nil {
		t.Fatalf("%v, with %+v\n%s", err, options, testmodel.Text(m))
	}
	if result.Status == mip.Optimal && !testmodel.Near(result.Bound, answer.Objective) {
		t.Fatalf("the bound is %v and the optimum %v, with %+v\n%s", result.Bound, answer.Objective, options, testmodel.Text(m))
	}
}

func TestSmallModelsMatchEnumeration(t *testing.T) {
	kinds := []testmodel.Kind{testmodel.Mixed, testmodel.Integer, testmodel.Binary}
	for seed := range *models {
		m := testmodel.Random(seed, testmodel.Options{Kind: kinds[seed%3]})
		answer := testmodel.Solve(m)
		if answer.Status == mip.Unknown {
			continue
		}
		verify(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed})
		verify(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed, NoPresolve: true})
		bare := bnb.Options{Tolerances: exact(), Seed: seed, NoPresolve: true, Skip: withoutHeuristics()}
		if answer.Status == mip.Optimal {
			bare.KnownOptimum = answer.Values
		}
		verify(t, m, answer, bare)
		verify(t, m, answer, bnb.Options{Tolerances: exact(), NoPresolve: true, Skip: bnb.Techniques(), NodeLP: bnb.NodeLP(seed % 3)})
	}
}

func TestMediumModelsAgreeWithPlainBranching(t *testing.T) {
	for seed := range *models / 30 {
		m := testmodel.Medium(seed)
		plain := mustSolve(t, m, bnb.Options{Tolerances: exact(), NoPresolve: true, Skip: bnb.Techniques(), NodeLimit: 20000})
		if plain.Status != mip.Optimal {
			continue
		}
		answer := testmodel.Answer{Status: mip.Optimal, Objective: plain.Solution.Objective, Values: plain.Solution.Values}
		verify(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed})
		verify(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed, Skip: withoutHeuristics()})
		verify(t, m, answer, bnb.Options{
			Tolerances: exact(), Seed: seed, NoPresolve: seed%2 == 0, Skip: withoutHeuristics(), KnownOptimum: answer.Values,
		})
	}
}

// marketSplit has a relaxation that says almost nothing, so its tree is huge.
func marketSplit(t *testing.T) *mip.Model {
	t.Helper()
	const rows, cols = 5, 45
	var b mip.Builder
	for range cols {
		b.Binary("", 0)
	}
	random := rand.New(rand.NewPCG(1, 0))
	for range rows {
		terms, half := []mip.Term{b.Continuous("", 0, math.Inf(1), 1).Times(1)}, 0.0
		for j := range cols {
			weight := float64(random.IntN(100))
			terms, half = append(terms, mip.Var(j).Times(weight)), half+weight/2
		}
		b.Equal("", math.Floor(half), terms...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLimitsKeepTheIncumbent(t *testing.T) {
	m := marketSplit(t)
	for want, options := range map[mip.Status]bnb.Options{
		mip.NodeLimit:   {NodeLimit: 200},
		mip.MemoryLimit: {MemoryLimit: 2000},
	} {
		result := mustSolve(t, m, options)
		if result.Status != want || result.Solution == nil || result.Bound > result.Solution.Objective {
			t.Errorf("got %+v, want %v with a solution", result, want)
		}
	}
}

func TestCancellationKeepsTheIncumbent(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var first *mip.Solution
	result, err := bnb.Solve(ctx, marketSplit(t), bnb.Options{Progress: func(p bnb.Progress) {
		if p.Found != nil && first == nil {
			first = p.Found
			cancel()
		}
	}})
	if err != nil || result.Status != mip.Interrupted || result.Solution.Objective > first.Objective {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestSameSeedSameSearch(t *testing.T) {
	m, options := marketSplit(t), bnb.Options{NodeLimit: 500, Seed: 7}
	a, b := mustSolve(t, m, options), mustSolve(t, m, options)
	if a.LPIterations != b.LPIterations || !slices.Equal(a.Solution.Values, b.Solution.Values) {
		t.Errorf("%d iterations, then %d", a.LPIterations, b.LPIterations)
	}
}

func TestStartIsCompletedOrRepaired(t *testing.T) {
	m := testmodel.LotSizing(1)
	optimum := mustSolve(t, m, bnb.Options{Tolerances: exact()}).Solution
	partial := slices.Clone(optimum.Values)
	for j := range partial {
		if !m.Integer[j] {
			partial[j] = math.NaN()
		}
	}
	for name, start := range map[string][]float64{"full": optimum.Values, "partial": partial, "infeasible": make([]float64, m.NumCols())} {
		var first bnb.Progress
		mustSolve(t, m, bnb.Options{Start: start, Progress: func(p bnb.Progress) {
			if first.Found == nil {
				first = p
			}
		}})
		if first.Source != "start" || name != "infeasible" && !testmodel.Near(first.Objective, optimum.Objective) {
			t.Errorf("%s: the first incumbent is %v, from %q; the optimum is %v", name, first.Objective, first.Source, optimum.Objective)
		}
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	m := marketSplit(t)
	for _, options := range []bnb.Options{
		{Skip: []string{"nonsense"}}, {Start: []float64{1}}, {NodeLimit: -1}, {NodeLP: 9}, {KnownOptimum: make([]float64, m.NumCols())},
	} {
		if _, err := bnb.Solve(context.Background(), m, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}
