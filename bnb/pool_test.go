package bnb_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var poolModels = flag.Uint64("pool-models", 150, "the number of models whose pools are compared with enumeration")

// enumerate returns the best objective of each feasible choice of the integers, best first, or false if there are too many choices.
func enumerate(m *mip.Model) (objectives []float64, ok bool) {
	const maxChoices = 3000
	choices, fixed := 1.0, m.Clone()
	for j, integer := range m.Integer {
		if integer {
			choices *= m.ColUpper[j] - m.ColLower[j] + 1
		}
	}
	var visit func(j int)
	visit = func(j int) {
		switch {
		case j == m.NumCols():
			if answer := testmodel.Solve(fixed); answer.Status == mip.Optimal {
				objectives = append(objectives, answer.Objective)
			}
		case !m.Integer[j]:
			visit(j + 1)
		default:
			for v := m.ColLower[j]; v <= m.ColUpper[j]; v++ {
				fixed.ColLower[j], fixed.ColUpper[j] = v, v
				visit(j + 1)
			}
		}
	}
	if choices > maxChoices {
		return nil, false
	}
	visit(0)
	slices.Sort(objectives)
	if m.Sense == mip.Maximize {
		slices.Reverse(objectives)
	}
	return objectives, true
}

func checkPool(m *mip.Model, pool []*mip.Solution, want []float64) error {
	got, seen := seq.Map(pool, func(s *mip.Solution) float64 { return s.Objective }), map[string]bool{}
	if !slices.EqualFunc(got, want, testmodel.Near) {
		return fmt.Errorf("the pool has %v, not %v", got, want)
	}
	for k, s := range pool {
		integers := ""
		for j, v := range s.Values {
			if m.Integer[j] {
				integers += fmt.Sprint(v+0, " ")
			}
		}
		if err := mip.Check(m, s.Values, mip.Tolerances{}); err != nil || seen[integers] || !testmodel.Near(m.Objective(s.Values), s.Objective) {
			return fmt.Errorf("solution %d is repeated, or not what it claims: %w", k, err)
		}
		seen[integers] = true
	}
	return nil
}

func TestThePoolAgreesWithEnumeration(t *testing.T) {
	const size = 10
	full := uint64(0)
	for seed, tested := uint64(0), uint64(0); tested < *poolModels; seed++ {
		m := testmodel.Random(seed, testmodel.Options{Kind: [...]testmodel.Kind{testmodel.Mixed, testmodel.Integer, testmodel.Binary}[seed%3], MaxRows: 5, Feasible: true})
		if testmodel.Solve(m).Status != mip.Optimal {
			continue
		}
		want, ok := enumerate(m)
		if !ok || len(want) < 3 {
			continue
		}
		tested++
		options := bnb.Options{Pool: size, Threads: 1 + int(seed%5/4), NoPresolve: seed%7 == 0}
		if seed%4 == 0 {
			options.PoolGap = [...]float64{-1, 0.25}[seed/4%2]
			want = slices.DeleteFunc(slices.Clone(want), func(v float64) bool {
				return math.Abs(v-want[0]) > max(options.PoolGap, 0)*math.Abs(want[0])+1e-9
			})
		}
		result := mustSolve(t, m, options)
		if err := checkPool(m, result.Pool, want[:min(size, len(want))]); err != nil || result.Status != mip.Optimal || result.Solution != result.Pool[0] {
			t.Fatalf("seed %d: %v, %v\n%s", seed, result.Status, err, testmodel.Text(m))
		}
		if len(result.Pool) == size {
			full++
		}
	}
	if full < *poolModels/4 {
		t.Errorf("only %d pools were full", full)
	}
}

func TestThePoolOfFreeIntegersGoesBothWays(t *testing.T) {
	var b mip.Builder
	x, distance := b.Integer("x", math.Inf(-1), math.Inf(1), 0), b.Continuous("distance", 0, math.Inf(1), 1)
	b.AtLeast("", -7.25, distance.Times(1), x.Times(-1))
	b.AtLeast("", 7.25, distance.Times(1), x.Times(1))
	m := mustBuild(t, &b)
	if err := checkPool(m, mustSolve(t, m, bnb.Options{Pool: 5}).Pool, []float64{0.25, 0.75, 1.25, 1.75, 2.25}); err != nil {
		t.Error(err)
	}
}

func TestAPoolAtALimitIsNotCalledOptimal(t *testing.T) {
	m := branchy(t, 1, 25)
	first := mustSolve(t, m, bnb.Options{})
	result := mustSolve(t, m, bnb.Options{Pool: 1000, WorkLimit: 3 * first.Work})
	if result.Status != mip.WorkLimit || len(result.Pool) < 2 || result.Pool[0].Objective != first.Solution.Objective {
		t.Errorf("got %v with %d solutions", result.Status, len(result.Pool))
	}
}

func TestThePoolKeepsToLazyRowsAndTheCutoff(t *testing.T) {
	b := mip.Builder{Sense: mip.Maximize}
	x := b.Binaries("x", []float64{1, 2, 4, 8})
	m, lazy := mustBuild(t, &b), func([]float64) []mip.Row { return []mip.Row{mip.AtMost(2, mip.Sum(x...)...)} }
	result := mustSolve(t, m, bnb.Options{Pool: 10, Lazy: lazy, Cutoff: 6, HasCutoff: true})
	if err := checkPool(m, result.Pool, []float64{12, 10, 9, 8, 6}); err != nil {
		t.Error(err)
	}
}
