package jump_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/jump"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func search(t *testing.T, m *mip.Model, start []float64, options jump.Options) ([]float64, int64) {
	t.Helper()
	x, work := jump.Search(t.Context(), m, m.ColLower, m.ColUpper, start, options)
	if x == nil {
		return nil, work
	}
	if err := mip.Check(m, x, mip.Tolerances{Integrality: math.SmallestNonzeroFloat64}); err != nil {
		t.Fatalf("%v\n%s", err, testmodel.Text(m))
	}
	return x, work
}

func TestFindsPointsOfMostSmallModels(t *testing.T) {
	solvable, found, optimal := 0, 0, 0
	for seed := range uint64(2000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Minimize: true})
		x, _ := search(t, m, nil, jump.Options{Seed: seed, Calm: seed%8 < 4})
		if answer := testmodel.Solve(m); answer.Status == mip.Optimal {
			solvable++
			if x != nil {
				found++
			}
			if answer.Verify(m, mip.Optimal, x) == nil {
				optimal++
			}
		}
	}
	t.Logf("of %d models, %d have a point and %d an optimal one", solvable, found, optimal)
	if found < solvable*9/10 || optimal < solvable*2/3 {
		t.Error("too few")
	}
}

func TestKeepsToBoundsAndCutoff(t *testing.T) {
	for seed := range uint64(20) {
		m := testmodel.SetCover(seed)
		m.Offset = -7
		lower, upper := slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
		lower[0], upper[1] = 1, 0
		x, _ := jump.Search(t.Context(), m, lower, upper, nil, jump.Options{})
		if x == nil || x[0] != 1 || x[1] != 0 {
			t.Fatalf("seed %d: point %v", seed, x)
		}
		cutoff := m.Objective(x)
		if y, _ := search(t, m, x, jump.Options{Cutoff: cutoff, HasCutoff: true}); y != nil && m.Objective(y) >= cutoff {
			t.Errorf("seed %d: objective %v with cutoff %v", seed, m.Objective(y), cutoff)
		}
		if y, _ := search(t, m, nil, jump.Options{Cutoff: cutoff + 1, HasCutoff: true}); y == nil {
			t.Errorf("seed %d: no point below %v", seed, cutoff+1)
		}
		lower[2], upper[2] = 0.2, 0.8
		if y, _ := jump.Search(t.Context(), m, lower, upper, nil, jump.Options{}); y != nil {
			t.Errorf("seed %d: a point within empty bounds", seed)
		}
	}
}

func TestKeepsAFeasibleStart(t *testing.T) {
	m := testmodel.IntegerEquations(1)
	answer := testmodel.Solve(m)
	x, _ := search(t, m, answer.Values, jump.Options{ImproveWork: -1})
	if err := answer.Verify(m, mip.Optimal, x); err != nil {
		t.Error(err)
	}
}

func TestRepeatsAndStops(t *testing.T) {
	const limit = 20_000
	m := testmodel.BinPacking(3)
	x, work := search(t, m, nil, jump.Options{Seed: 5, Work: limit})
	y, again := search(t, m, nil, jump.Options{Seed: 5, Work: limit})
	if x == nil || !slices.Equal(x, y) || work != again || work > limit*11/10 {
		t.Errorf("%v after %d work, then %v after %d", x, work, y, again)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if x, work := jump.Search(ctx, m, m.ColLower, m.ColUpper, nil, jump.Options{}); x != nil || work != 0 {
		t.Errorf("%v and %d work after cancellation", x, work)
	}
}
