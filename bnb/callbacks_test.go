package bnb_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func TestTheCallersCutsTightenTheRoot(t *testing.T) {
	// An odd cycle of five. The fixed column gives presolve something to do.
	b := mip.Builder{Sense: mip.Maximize}
	fixed, x := b.Integer("", 1, 1, 0), b.Binaries("x", []float64{1.01, 1.02, 1.03, 1.04, 1.05})
	for k := range x {
		b.AtMost("", 1, x[k].Times(1), x[(k+1)%len(x)].Times(1))
	}
	m := mustBuild(t, &b)
	for _, noPresolve := range []bool{false, true} {
		options := bnb.Options{Skip: bnb.Techniques(), NodeLimit: 1, NoPresolve: noPresolve}
		options.Parameters = map[string]string{"presolve/quick": "1"}
		plain := mustSolve(t, m, options)
		options.Cuts = func([]float64) []mip.Row {
			return []mip.Row{mip.AtMost(4, append(mip.Sum(x...), fixed.Times(1), fixed.Times(1))...)}
		}
		result := mustSolve(t, m, options)
		if result.Status != mip.Optimal || !testmodel.Near(result.Solution.Objective, 2.08) || plain.Status != mip.Optimal && usageOf(result, "callbacks").Found == 0 {
			t.Errorf("got %+v", result)
		}
		if options.NoPresolve && plain.Status == mip.Optimal {
			t.Error("the model is too easy to need the cut")
		}
	}
}

func TestValidCutsKeepTheOptimum(t *testing.T) {
	added := int64(0)
	for seed := range uint64(30) {
		m := testmodel.Medium(seed)
		plain := mustSolve(t, m, bnb.Options{NodeLimit: 500})
		if plain.Status != mip.Optimal {
			continue
		}
		// No solution beats the bound, so that is a cut through every column with a cost.
		var terms []mip.Term
		for j, c := range m.Cost {
			terms = append(terms, mip.Var(j).Times(m.Sense.Sign()*c))
		}
		cut := mip.AtLeast(m.Sense.Sign()*(plain.Bound-m.Offset)-1e-3, terms...)
		result := mustSolve(t, m, bnb.Options{NodeLimit: 500, Threads: 1 + int(seed%2), Cuts: func([]float64) []mip.Row { return []mip.Row{cut} }})
		if below(m, plain.Solution.Objective, result.Bound) {
			t.Errorf("seed %d: the bound %v passes %v", seed, result.Bound, plain.Solution.Objective)
		}
		added += usageOf(result, "callbacks").Found
	}
	if added < 5 {
		t.Errorf("only %d cuts were added", added)
	}
}

func TestTheCallersHeuristicGivesTheIncumbent(t *testing.T) {
	m := branchy(t, 3, 22)
	optimum, calls := optimumOf(t, m), 0
	offers := [][]float64{nil, slices.Repeat([]float64{1e9}, m.NumCols()), slices.Repeat([]float64{math.NaN()}, m.NumCols()), optimum.Values}
	var sources []string
	result := mustSolve(t, m, bnb.Options{
		Skip: withoutHeuristics(), NodeLimit: 5,
		Heuristic: func([]float64) []float64 { calls++; return offers[min(calls, len(offers))-1] },
		Progress: func(p bnb.Progress) {
			if p.Found != nil {
				sources = append(sources, p.Source)
			}
		},
	})
	if !slices.Contains(sources, "callbacks") || !testmodel.Near(result.Solution.Objective, optimum.Objective) {
		t.Errorf("the incumbents came from %v, and the last is %v", sources, result.Solution)
	}
}

func TestACallbacksMistakeIsAnError(t *testing.T) {
	m := branchy(t, 3, 30)
	for want, options := range map[string]bnb.Options{
		"column 9999 is not in the model": {Cuts: func([]float64) []mip.Row { return []mip.Row{mip.AtMost(1, mip.Sum(9999)...)} }},
		"1 values":                        {Heuristic: func([]float64) []float64 { return []float64{1} }},
	} {
		if _, err := bnb.Solve(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInfeasibleRowsAndRaysAreTrue(t *testing.T) {
	blamed, rays := 0, 0
	for seed := range uint64(600) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 2)})
		result := mustSolve(t, m, bnb.Options{})
		if result.InfeasibleRows != nil {
			blamed++
			part := m.Clone()
			for i := range part.RowLower {
				if !slices.Contains(result.InfeasibleRows, i) {
					part.RowLower[i], part.RowUpper[i] = math.Inf(-1), math.Inf(1)
				}
			}
			if status := testmodel.Solve(part).Status; status != mip.Infeasible {
				t.Fatalf("seed %d: the rows %v are %v", seed, result.InfeasibleRows, status)
			}
		}
		if result.Status == mip.Unbounded {
			rays++
			x := testmodel.Solve(m).Values
			before := m.Objective(x)
			for j, step := range result.Ray {
				x[j] += 100 * step
			}
			if err := mip.Check(m.Relaxation(), x, mip.Tolerances{}); err != nil || !below(m, m.Objective(x), before) {
				t.Fatalf("seed %d: the ray %v does not improve: %v", seed, result.Ray, err)
			}
		}
	}
	if blamed < 10 || rays < 10 {
		t.Errorf("only %d models had rows to blame, and %d a ray", blamed, rays)
	}
}
