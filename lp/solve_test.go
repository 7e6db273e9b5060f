package lp_test

import (
	"context"
	"math"
	"path/filepath"
	"testing"

	"github.com/whittle/whittle/internal/lpcore/lptest"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func solveModel(ctx context.Context, t *testing.T, m *mip.Model, options lp.Options) *lp.Result {
	t.Helper()
	result, err := lp.Solve(ctx, m, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSolveThroughPresolveAgreesWithTheOracle(t *testing.T) {
	for seed := range uint64(2000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP})
		r := solveModel(t.Context(), t, m, lp.Options{Method: lp.Method(seed % 3)})
		if err := lptest.Verify(m, r.Status, r.Solution, r.DualRay, r.PrimalRay); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
	}
}

func TestSimplexSolvesIllConditionedModels(t *testing.T) {
	optima := map[string]float64{"perold": -9380.7552782, "pilot4": -2581.1392589, "degen2": -1435.178, "pilotnov": -4497.2761882}
	for name, optimum := range optima {
		path := filepath.Join(testmodel.Shared(t, "instances", "netlib"), name+".mps.gz")
		m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range []lp.Method{lp.Dual, lp.Primal} {
			r := solveModel(t.Context(), t, m, lp.Options{Method: method, NoPresolve: true})
			if r.Status != mip.Optimal || !testmodel.Near(r.Solution.Objective, optimum) {
				t.Errorf("%s by %v: %v, want the optimum %v", name, method, r.Status, optimum)
			}
		}
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, noPresolve := range []bool{false, true} {
		if r := solveModel(ctx, t, testmodel.SetCover(1), lp.Options{NoPresolve: noPresolve}); r.Status != mip.Interrupted || r.Solution != nil {
			t.Errorf("status %v with solution %v", r.Status, r.Solution)
		}
	}
}

func TestBadRowsAndBasesAreRefused(t *testing.T) {
	s := newSolver(t, diet(), lp.Options{})
	for name, rows := range map[string]mip.Matrix{
		"no line":      {},
		"short index":  {Start: []int32{0, 2}, Index: []int32{0}, Value: []float64{1}},
		"out of range": {Start: []int32{0, 1}, Index: []int32{2}, Value: []float64{1}},
		"repeated":     {Start: []int32{0, 2}, Index: []int32{1, 1}, Value: []float64{1, 1}},
		"NaN":          {Start: []int32{0, 1}, Index: []int32{0}, Value: []float64{math.NaN()}},
	} {
		if s.AddRows(rows, []float64{0}, []float64{1}) == nil || s.NumRows() != 2 {
			t.Errorf("%s: the row was accepted", name)
		}
	}
	if s.SetBasis(&mip.Basis{}) == nil {
		t.Error("a basis of the wrong size was accepted")
	}
}

func TestTinyReducedCostsOverLongRangesCount(t *testing.T) {
	var b mip.Builder
	x, y := b.Continuous("x", 0, math.Inf(1), -5e-8), b.Continuous("y", 0, math.Inf(1), 1)
	b.AtMost("room", 1e4, x.Times(1), y.Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if r := solveModel(t.Context(), t, m, lp.Options{NoPresolve: true}); r.Status != mip.Optimal || !testmodel.Near(r.Solution.Objective, -5e-4) {
		t.Errorf("%v with solution %v", r.Status, r.Solution)
	}
}

func TestSolveByInteriorPointPostsolvesBothWays(t *testing.T) {
	for seed := range uint64(1500) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP})
		r, err := lp.Solve(t.Context(), m, lp.Options{Method: lp.InteriorPoint, NoCrossover: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		if r.Status == mip.Optimal && r.Solution.Basis == nil && seed%2 == 0 {
			err = testmodel.Solve(m).Verify(m, r.Status, r.Solution.Values)
		} else {
			err = lptest.Verify(m, r.Status, r.Solution, r.DualRay, r.PrimalRay)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
	}
}

func newSolver(t *testing.T, m *mip.Model, options lp.Options) *lp.Solver {
	t.Helper()
	s, err := lp.NewSolver(m, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solutionOf(s *lp.Solver) *mip.Solution {
	return &mip.Solution{Objective: s.Objective(), Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: s.Basis()}
}

func TestSetCostsRefusesWhatAModelMayNotHold(t *testing.T) {
	solver, err := lp.NewSolver(oneRow(), lp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := solver.SetCosts([]float64{1, 3}); err != nil {
		t.Fatal(err)
	}
	for _, cost := range [][]float64{nil, {1}, {1, 2, 3}, {1, math.NaN()}, {-mip.Infinity, 1}} {
		if solver.SetCosts(cost) == nil {
			t.Errorf("%v was taken", cost)
		}
	}
	if status := solver.Solve(t.Context(), lp.Limits{}); status != mip.Optimal || math.Abs(solver.Objective()-12) > 1e-9 {
		t.Errorf("got %v, %v", status, solver.Objective())
	}
}
