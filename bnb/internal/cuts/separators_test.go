package cuts

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// runRounds separates a model's relaxation a few times, shows audit every cut, and returns the last bound.
func runRounds(t *testing.T, m *mip.Model, audit func(*relax.Cut, int)) float64 {
	t.Helper()
	ctx := context.Background()
	p := problem.New(m, nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(m, p.Integral, p.Tolerances.Feasibility)
	relaxation, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil {
		t.Fatal(err)
	}
	p.ReadRows(d)
	r := NewRound(p, d, relaxation, rand.New(rand.NewPCG(1, 2)), params.Default())
	r.Pool.Added = audit
	separators := Separators()
	for round := 0; relaxation.Solve(ctx, 0, math.Inf(1)) == mip.Optimal && round < 6; round++ {
		r.Begin()
		for k, s := range separators {
			r.Pool.Origin = k
			r.Allow(1e6)
			s.Separate(ctx, r)
		}
		if err := relaxation.AddCuts(r.Select(20, 1000)); err != nil {
			t.Fatal(err)
		}
	}
	return relaxation.Bound()
}

// TestNoCutExcludesASolution maximises each cut's activity with the exact oracle.
func TestNoCutExcludesASolution(t *testing.T) {
	kinds := []testmodel.Kind{testmodel.Mixed, testmodel.Integer, testmodel.Binary}
	checked := 0
	for seed := range uint64(900) {
		m := testmodel.Random(seed, testmodel.Options{Kind: kinds[seed%3], Feasible: true, Minimize: true})
		runRounds(t, m, func(cut *relax.Cut, origin int) {
			worst := m.Clone()
			worst.Sense, worst.Offset = mip.Maximize, 0
			clear(worst.Cost)
			for p, j := range cut.Index {
				worst.Cost[j] = cut.Value[p]
			}
			answer := testmodel.Solve(worst)
			if checked++; answer.Status == mip.Optimal && sparse.Dot(cut.Index, cut.Value, answer.Values) > cut.Side+1e-7 {
				t.Fatalf("seed %d: %s gave %+v, which excludes %v\n%s", seed, Separators()[origin].Name(), cut, answer.Values, testmodel.Text(m))
			}
		})
	}
	if checked < 300 {
		t.Errorf("only %d cuts were found", checked)
	}
}

func TestCutsCloseTheGapOfUncapacitatedLotSizing(t *testing.T) {
	var b mip.Builder
	stock := b.Continuous("", 0, 0, 0)
	for _, demand := range []float64{30, 70, 20, 90, 40} {
		made, setUp, left := b.Continuous("", 0, math.Inf(1), 0), b.Binary("", 120), b.Continuous("", 0, math.Inf(1), 1)
		b.AtMost("", 0, made.Times(1), setUp.Times(-1000))
		b.Equal("", demand, stock.Times(1), made.Times(1), left.Times(-1))
		stock = left
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if bound, optimum := runRounds(t, m, nil), testmodel.Solve(m).Objective; !testmodel.Near(bound, optimum) {
		t.Errorf("the bound is %v and the optimum %v", bound, optimum)
	}
}
