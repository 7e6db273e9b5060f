package ipm

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

var inf = math.Inf(1)

// equations returns: minimise costᵀx subject to rows·x = sides and x ≥ 0.
func equations(cost, sides []float64, rows ...[]float64) *Problem {
	var a sparse.Matrix
	for j := range cost {
		for i, row := range rows {
			if row[j] != 0 {
				a.Push(int32(i), row[j])
			}
		}
		a.EndLine()
	}
	return &Problem{
		Columns: a, Cost: cost, ColLower: make([]float64, len(cost)), ColUpper: slices.Repeat([]float64{inf}, len(cost)),
		RowLower: sides, RowUpper: slices.Clone(sides),
	}
}

func solve(t *testing.T, s *Solver, p *Problem) Result {
	t.Helper()
	return s.Solve(t.Context(), p, Options{Tolerances: mip.Tolerances{}.OrDefaults(), Cutoff: inf})
}

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		problem *Problem
		status  mip.Status
		bound   float64
	}{
		"dependent rows":    {equations([]float64{1, 2, 3}, []float64{1, 1, 2}, []float64{1, 1, 0}, []float64{0, 1, 1}, []float64{1, 2, 1}), mip.Optimal, 2},
		"inconsistent rows": {equations([]float64{1, 2, 3}, []float64{1, 1, 3}, []float64{1, 1, 0}, []float64{0, 1, 1}, []float64{1, 2, 1}), mip.Infeasible, inf},
		"empty row":         {equations([]float64{1}, []float64{2}, []float64{0}), mip.Infeasible, inf},
		"no interior":       {equations([]float64{-1, 1}, []float64{0}, []float64{1, 1}), mip.Optimal, 0},
		"ray":               {equations([]float64{-1, 0}, []float64{1}, []float64{1, -1}), mip.Unbounded, -inf},
		"ray, but no point": {equations([]float64{-1, 0, 0}, []float64{1, -1}, []float64{1, -1, 0}, []float64{0, 0, 1}), mip.Infeasible, inf},
		"no rows":           {equations([]float64{1, 2}, nil), mip.Optimal, 0},
		"nothing":           {equations(nil, nil), mip.Optimal, 0},
		"far optimum":       {equations([]float64{-1, 0}, []float64{1}, []float64{1e-9, 1}), mip.Optimal, -1e9},
		"far point":         {equations([]float64{1, 0}, []float64{1}, []float64{1e-9, -1}), mip.Optimal, 1e9},
	} {
		r := solve(t, NewSolver(1), c.problem)
		if r.Status != c.status || r.Bound != c.bound && !(math.Abs(r.Bound-c.bound) <= 1e-7*(1+math.Abs(c.bound))) {
			t.Errorf("%s: %v with bound %v, want %v and %v", name, r.Status, r.Bound, c.status, c.bound)
		}
	}
}

func TestTheAnalysisIsKeptWhileItServes(t *testing.T) {
	p := equations([]float64{1, 2, 3, 4, 5}, []float64{1}, []float64{1, 1, 1, 1, 1})
	s := NewSolver(1)
	for _, step := range []struct {
		upper []float64
		kept  bool
		bound float64
	}{
		{[]float64{1, 1, 1, 1, 1}, false, 1},
		{[]float64{0, 1, 1, 1, 1}, true, 2},
		{[]float64{0, 0, 0, 1, 1}, false, 4},
		{[]float64{0, 0, 0, 0.5, 1}, true, 4.5},
		{[]float64{0, 0, 1, 1, 1}, false, 3},
	} {
		before := s.system
		p.ColUpper = step.upper
		if r := solve(t, s, p); (s.system == before) != step.kept || math.Abs(r.Bound-step.bound) > 1e-7 {
			t.Errorf("upper bounds %v: kept is %v, bound %v", step.upper, s.system == before, r.Bound)
		}
	}
}

func TestFalseRaysAreRefused(t *testing.T) {
	p := equations([]float64{-1, 0}, []float64{1}, []float64{1e-8, 1})
	if p.provesInfeasible([]float64{1}, 1e-7) || p.provesInfeasible([]float64{math.NaN()}, 1e-7) {
		t.Error("a feasible problem is proved infeasible")
	}
	if p.provesUnbounded([]float64{1, 0}, 1e-7) || p.provesUnbounded([]float64{1, -1e-8}, 1e-7) {
		t.Error("a bounded problem is proved unbounded")
	}
}
