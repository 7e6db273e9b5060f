package bnb_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// branchy returns a model that takes some thousands of nodes: knapsacks whose
// profits follow their weights, with one pair of like columns for symmetry.
func branchy(t *testing.T, seed uint64, cols int) *mip.Model {
	t.Helper()
	const rows = 4
	random := rand.New(rand.NewPCG(seed, 1))
	b := mip.Builder{Sense: mip.Maximize}
	terms, sums := make([][]mip.Term, rows), make([]float64, rows)
	for j := range cols {
		weights, profit := make([]float64, rows), float64(random.IntN(100))
		for i := range weights {
			weights[i] = float64(1 + random.IntN(1000))
			profit += weights[i]
		}
		for range 1 + max(1-j, 0) {
			x := b.Binary("", profit)
			for i, w := range weights {
				terms[i], sums[i] = append(terms[i], x.Times(w)), sums[i]+w
			}
		}
	}
	for i := range rows {
		b.AtMost("", sums[i]/2, terms[i]...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func optimumOf(t *testing.T, m *mip.Model) testmodel.Answer {
	t.Helper()
	result := mustSolve(t, m, bnb.Options{Tolerances: exact()})
	if result.Status != mip.Optimal {
		t.Fatalf("one thread gives %v", result.Status)
	}
	return testmodel.Answer{Status: mip.Optimal, Objective: result.Solution.Objective, Values: result.Solution.Values}
}

func TestThreadsKeepTheOptimum(t *testing.T) {
	for seed := range *models / 300 {
		m := branchy(t, seed, 17)
		answer := optimumOf(t, m)
		options := bnb.Options{Tolerances: exact(), Seed: seed, Threads: 2 + int(seed%3)}
		if seed%2 == 0 {
			options.Skip, options.KnownOptimum = withoutHeuristics(), answer.Values
		}
		verify(t, m, answer, options)
	}
}

func TestThreadsRepeatExactly(t *testing.T) {
	for name, m := range map[string]*mip.Model{"tree": branchy(t, 1, 40), "root": branchy(t, 1, 1200)} {
		options := bnb.Options{Tolerances: exact(), Threads: 3, NodeLimit: map[string]int64{"tree": 1500, "root": 3}[name]}
		results := make([]*bnb.Result, 3)
		var runs sync.WaitGroup // side by side, so that the threads are scheduled differently
		for k := range results {
			runs.Go(func() { results[k], _ = bnb.Solve(context.Background(), m, options) })
		}
		runs.Wait()
		first := results[0]
		if first.Nodes != options.NodeLimit || usageOf(first, map[string]string{"tree": "waiting", "root": "scouts"}[name]).Calls == 0 {
			t.Fatalf("%s: %d nodes, using %+v", name, first.Nodes, first.Usage)
		}
		for _, r := range results[1:] {
			if r.LPIterations != first.LPIterations || r.Bound != first.Bound || !slices.Equal(r.Solution.Values, first.Solution.Values) {
				t.Errorf("%s: %d iterations and the bound %v, then %d and %v", name, first.LPIterations, first.Bound, r.LPIterations, r.Bound)
			}
		}
	}
}

// eagerScouts has scouts take turns from the start, on any model.
func eagerScouts() map[string]string {
	parameters := longLP()
	parameters["threads/scout-size"] = "0"
	return parameters
}

func TestScoutsKeepTheOptimumAndRepeat(t *testing.T) {
	found := int64(0)
	for seed := range *models / 100 {
		m := testmodel.Medium(seed)
		plain := mustSolve(t, m, bnb.Options{Tolerances: exact(), NodeLimit: 2000})
		if plain.Status != mip.Optimal {
			continue
		}
		options := bnb.Options{Tolerances: exact(), Threads: 2 + int(seed%4), Parameters: eagerScouts(), KnownOptimum: plain.Solution.Values}
		verify(t, m, testmodel.Answer{Status: mip.Optimal, Objective: plain.Solution.Objective, Values: plain.Solution.Values}, options)
		first, second := mustSolve(t, m, options), mustSolve(t, m, options)
		if first.Work != second.Work || first.LPIterations != second.LPIterations || !slices.Equal(first.Solution.Values, second.Solution.Values) {
			t.Errorf("seed %d: %v units of work and %d iterations, then %v and %d", seed, first.Work, first.LPIterations, second.Work, second.LPIterations)
		}
		found += usageOf(first, "scouts").Found
	}
	if found == 0 {
		t.Error("no scout found an incumbent")
	}
}

func TestEveryThreadKeepsTheCutoff(t *testing.T) {
	for seed := range uint64(4) {
		m := branchy(t, seed, 22)
		options := bnb.Options{Tolerances: exact(), Threads: 3, HasCutoff: true, Cutoff: optimumOf(t, m).Objective + 1}
		if seed%2 == 1 {
			options.Parameters = eagerScouts()
		}
		if result := mustSolve(t, m, options); result.Status != mip.ObjectiveLimit || result.Solution != nil {
			t.Errorf("seed %d: got %v and %v, with a cutoff past the optimum", seed, result.Status, result.Solution)
		}
	}
}

func TestThreadsKeepLimits(t *testing.T) {
	m := marketSplit(t)
	if result := mustSolve(t, m, bnb.Options{Threads: 2, MemoryLimit: 2000}); result.Status != mip.MemoryLimit {
		t.Errorf("got %v past the memory limit", result.Status)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	result, err := bnb.Solve(ctx, m, bnb.Options{Threads: 4, Progress: func(p bnb.Progress) {
		if p.Nodes > 1000 {
			cancel()
		}
	}})
	if err != nil || result.Status != mip.Interrupted || result.Bound > result.Solution.Objective {
		t.Errorf("got %+v, %v", result, err)
	}
}
