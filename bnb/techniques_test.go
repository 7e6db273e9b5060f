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

func allBut(name string) []string {
	return slices.DeleteFunc(bnb.Techniques(), func(other string) bool { return other == name })
}

// solveAlone solves with one technique, so that no other gets there first.
func solveAlone(t *testing.T, m *mip.Model, name string, options bnb.Options) *bnb.Result {
	t.Helper()
	options.Skip = allBut(name)
	result := mustSolve(t, m, options)
	for _, other := range options.Skip {
		if usageOf(result, other).Calls > 0 {
			t.Fatalf("%s ran although it was skipped", other)
		}
	}
	return result
}

func solvePlainly(t *testing.T, m *mip.Model, nodes int64) *bnb.Result {
	t.Helper()
	return mustSolve(t, m, bnb.Options{Skip: bnb.Techniques(), NodeLimit: nodes})
}

// below reports whether a is clearly less than b, in the model's sense.
func below(m *mip.Model, a, b float64) bool { return m.Sense.Sign()*(b-a) > 1e-3 }

// An effect reports whether a technique helps on a model, within so many nodes.
type effect func(t *testing.T, m *mip.Model, name string, nodes int64) bool

func raisesTheRootBound(t *testing.T, m *mip.Model, name string, _ int64) bool {
	t.Helper()
	result := solveAlone(t, m, name, bnb.Options{NodeLimit: 1})
	return usageOf(result, name).Found > 0 && below(m, solvePlainly(t, m, 1).Bound, result.Bound)
}

// findsSooner looks for an incumbent that the plain tree has not matched by the same node.
func findsSooner(t *testing.T, m *mip.Model, name string, nodes int64) bool {
	t.Helper()
	var finds []bnb.Progress
	solveAlone(t, m, name, bnb.Options{NodeLimit: nodes, Progress: func(p bnb.Progress) {
		if p.Found != nil && p.Source == name {
			finds = append(finds, p)
		}
	}})
	return slices.ContainsFunc(finds, func(p bnb.Progress) bool {
		plain := solvePlainly(t, m, max(p.Nodes, 1))
		return plain.Solution == nil || below(m, p.Objective, plain.Solution.Objective)
	})
}

// shrinksTheTree asks for the same optimum in a tenth fewer nodes.
func shrinksTheTree(t *testing.T, m *mip.Model, name string, nodes int64) bool {
	t.Helper()
	with, without := solveAlone(t, m, name, bnb.Options{NodeLimit: nodes}), solvePlainly(t, m, nodes)
	if with.Status != mip.Optimal || without.Status != mip.Optimal {
		return false
	}
	if !testmodel.Near(with.Solution.Objective, without.Solution.Objective) {
		t.Fatalf("the optimum is %v, and %v without %s", with.Solution.Objective, without.Solution.Objective, name)
	}
	return usageOf(with, name).Found > 0 && 10*with.Nodes < 9*without.Nodes
}

// helpsOnSome tries seeded models until the effect shows, so that a change in the search's path does not fail a test.
func helpsOnSome(t *testing.T, name string, helps effect) bool {
	t.Helper()
	for seed := range uint64(60) {
		if helps(t, testmodel.Medium(seed), name, 300) || helps(t, branchy(t, seed, 40), name, 300) {
			return true
		}
	}
	return false
}

func TestEachTechniqueHasAnEffect(t *testing.T) {
	// These need a special model or other techniques, and each has a test of its own.
	special := []string{
		"one-machine", "network", "first-order", "face", "local-search", "clause-search", "clause-proof",
		"root-probing", "restarts", "components", "scouts", "lattice", "trivial", "clique-branching",
		"crossover", "mutation", "proximity", "dive-repair",
		"pump", // only a name
	}
	all := bnb.Techniques()
	separators := all[:slices.Index(all, withoutHeuristics()[0])]
	for _, name := range all {
		helps := shrinksTheTree
		switch {
		case slices.Contains(special, name):
			continue
		case slices.Contains(separators, name):
			helps = raisesTheRootBound
		case slices.Contains(withoutHeuristics(), name):
			helps = findsSooner
		}
		t.Run(name, func(t *testing.T) {
			if !helpsOnSome(t, name, helps) {
				t.Error("it helped on no model")
			}
		})
	}
}

func TestTheDefaultsUseEachTechnique(t *testing.T) {
	// These need threads, a structure, size or a long solve, and each has a test of its own.
	special := []string{"scouts", "lattice", "trivial", "clique-branching", "local-search", "crossover", "mutation", "proximity", "dive-repair", "pump"}
	unused := slices.DeleteFunc(bnb.Techniques(), func(name string) bool { return slices.Contains(special, name) })
	for seed := uint64(0); seed < 120 && len(unused) > 0; seed++ {
		options := bnb.Options{NodeLimit: 300}
		// Some run only while there is no incumbent, or beside a long LP.
		early := []string{"jump", "fix-propagate", "shifting", "propagation-rounding", "clause-search", "rens"}
		options.Skip = early[:seed%7]
		if seed%4 == 3 {
			options.Parameters = longLP()
		}
		result := mustSolve(t, testmodel.Medium(seed), options)
		unused = slices.DeleteFunc(unused, func(name string) bool { return usageOf(result, name).Calls > 0 })
	}
	if len(unused) > 0 {
		t.Errorf("%v never ran", unused)
	}
}

func TestAReleasedNameCanStillBeSkipped(t *testing.T) {
	m := testmodel.Medium(1)
	with, without := mustSolve(t, m, bnb.Options{NodeLimit: 50}), mustSolve(t, m, bnb.Options{NodeLimit: 50, Skip: []string{"pump"}})
	if with.LPIterations != without.LPIterations {
		t.Errorf("%d iterations became %d", with.LPIterations, without.LPIterations)
	}
}

func TestRootProbingFixesWhatTheLPCannot(t *testing.T) {
	// Each x = 1 needs its y at both 0 and 1, but the LP can set both to 1/2.
	b := mip.Builder{Sense: mip.Maximize}
	for range 6 {
		x, y := b.Binary("", 1), b.Binary("", 0)
		b.AtMost("", 0, x.Times(1), y.Times(-1))
		b.AtMost("", 1, x.Times(1), y.Times(1))
	}
	m, options := mustBuild(t, &b), bnb.Options{NoPresolve: true, NodeLimit: 1, Skip: bnb.Techniques()}
	with, without := solveAlone(t, m, "root-probing", options), mustSolve(t, m, options)
	if usageOf(with, "root-probing").Found != 6 || with.Bound != 0 || without.Bound < 1 {
		t.Errorf("got %+v, and the bound %v without probing", with, without.Bound)
	}
}

func TestARestartLetsPresolveRemoveMore(t *testing.T) {
	if !helpsOnSome(t, "restarts", func(t *testing.T, m *mip.Model, name string, nodes int64) bool {
		t.Helper()
		with, without := mustSolve(t, m, bnb.Options{NodeLimit: nodes}), mustSolve(t, m, bnb.Options{NodeLimit: nodes, Skip: []string{name}})
		return usageOf(with, name).Calls > 0 && usageOf(with, "presolve").Found > usageOf(without, "presolve").Found && with.Nodes < without.Nodes
	}) {
		t.Error("no restart gave a smaller model and a smaller tree")
	}
}

func TestComponentsKeepTreesFromMultiplying(t *testing.T) {
	var parts []known
	for seed := range uint64(6) {
		m := branchy(t, seed, 14)
		parts = append(parts, known{model: m, optimum: optimumOf(t, m).Objective})
	}
	all := sideBySide(t, parts, false)
	with := solveAlone(t, all.model, "components", bnb.Options{NodeLimit: 2000})
	if with.Status != mip.Optimal || !testmodel.Near(with.Solution.Objective, all.optimum) {
		t.Errorf("got %+v, want the optimum %v", with, all.optimum)
	}
	if solvePlainly(t, all.model, 2000).Status != mip.NodeLimit {
		t.Error("the model is too easy to need components")
	}
}

func TestARepairFinishesADiveThatFailed(t *testing.T) {
	skip := slices.DeleteFunc(allBut("dive-repair"), func(name string) bool { return name == "length-dive" })
	for seed := range uint64(200) {
		result := mustSolve(t, testmodel.Medium(seed), bnb.Options{Skip: skip, Emphasis: bnb.EmphasizeFeasibility, NodeLimit: 1})
		if usageOf(result, "dive-repair").Found > 0 && usageOf(result, "length-dive").Found == 0 {
			return
		}
	}
	t.Error("no repair found a solution")
}

func TestScoutsImproveTheRootsIncumbent(t *testing.T) {
	for seed := range uint64(12) {
		m := branchy(t, seed, 1200)
		with := mustSolve(t, m, bnb.Options{Threads: 4, NodeLimit: 1})
		without := mustSolve(t, m, bnb.Options{Threads: 4, NodeLimit: 1, Skip: []string{"scouts"}})
		if usageOf(with, "scouts").Found > 0 && below(m, with.Solution.Objective, without.Solution.Objective) {
			return
		}
	}
	t.Error("the root did as well without scouts")
}

func TestCliqueCutSolvesPairwiseExclusionAtTheRoot(t *testing.T) {
	b := mip.Builder{Sense: mip.Maximize}
	for j := range mip.Var(6) {
		b.Binary("", 10+0.3*float64(j))
		for k := range j {
			b.AtMost("", 1, j.Times(1), k.Times(1))
		}
	}
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{Skip: allBut("clique"), NoPresolve: true})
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
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{Skip: allBut("face"), NoPresolve: true})
	if usageOf(result, "face").Found == 0 || result.Nodes > 1 || result.Solution.Objective != 400 {
		t.Errorf("got %+v", result)
	}
}

func TestSearchesWithoutTheLPBetterACover(t *testing.T) {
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
	m := mustBuild(t, &b)
	plain := solvePlainly(t, m, 300).Solution.Objective
	for _, name := range []string{"local-search", "clause-search"} {
		result := solveAlone(t, m, name, bnb.Options{NodeLimit: 300, Emphasis: bnb.EmphasizeFeasibility, WorkLimit: 1})
		if usageOf(result, name).Found == 0 || result.Solution.Objective >= plain {
			t.Errorf("%s gets to %v, and the tree to %v", name, result.Solution.Objective, plain)
		}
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
