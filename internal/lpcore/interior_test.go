package lpcore_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/lpcore/lptest"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

var interiorOnly = lpcore.Options{Method: lpcore.InteriorPoint, NoCrossover: true}

// verifySolver checks the last solve, whether or not it ended on a basis.
func verifySolver(m *mip.Model, s *lpcore.Solver, status mip.Status) error {
	if s.HasBasis() || status != mip.Optimal {
		return lptest.Verify(m, status, solutionOf(s), s.DualRay(), s.PrimalRay())
	}
	accuracy, err := lp.Measure(context.Background(), m, &mip.Solution{Values: s.Values(), Duals: s.Duals()})
	if accuracy.Primal > 1e-6 || accuracy.Dual > 1e-6 || accuracy.Figures < 7 || !testmodel.Near(s.Bound(), s.Objective()) {
		err = fmt.Errorf("accuracy %+v, objective %v, bound %v", accuracy, s.Objective(), s.Bound())
	}
	return errors.Join(err, testmodel.Solve(m).Verify(m, status, s.Values()))
}

func TestInteriorPointAgreesWithTheOracle(t *testing.T) {
	const models = 3000
	for _, crossover := range []bool{false, true} {
		stalls, cleanUp := 0, int64(0)
		for seed := range uint64(models) {
			m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP})
			s := newSolver(t, m, lpcore.Options{Method: lpcore.InteriorPoint, NoCrossover: !crossover})
			status := s.Solve(t.Context(), lpcore.Limits{})
			if err := verifySolver(m, s, status); err != nil {
				t.Fatalf("seed %d, crossover %v: %v\n%s", seed, crossover, err, testmodel.Text(m))
			}
			if status == mip.Optimal && s.InteriorStalls() == 0 && s.HasBasis() != crossover {
				t.Fatalf("seed %d: crossover is %v, but HasBasis is not", seed, crossover)
			}
			stalls, cleanUp = stalls+s.InteriorStalls(), cleanUp+s.Iterations()
		}
		if stalls > models/40 || cleanUp > models/8 {
			t.Errorf("crossover %v: %d stalls and %d simplex iterations", crossover, stalls, cleanUp)
		}
	}
}

func TestInteriorResolvesAfterAnyEditsAgreeWithTheOracle(t *testing.T) {
	for seed := range uint64(600) {
		e := newEditor(t, testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true}), seed)
		var kept *lpcore.Point
		for step := range 10 {
			s := e.solver
			s.SetMethod([]lpcore.Method{lpcore.InteriorPoint, lpcore.InteriorPoint, lpcore.Dual}[e.random.IntN(3)], e.random.IntN(4) == 0)
			for range 1 + e.random.IntN(3) {
				e.edit()
			}
			if e.random.IntN(3) == 0 {
				s.SetPoint(kept)
			}
			status := s.Solve(t.Context(), lpcore.Limits{})
			if err := verifySolver(e.model, s, status); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, testmodel.Text(e.model))
			}
			if step%3 == 0 {
				kept = s.Point()
			}
		}
	}
}

func TestInteriorPointStopsAtTheCutoffWithASafeBound(t *testing.T) {
	var whole, cut int64
	for seed := range uint64(120) {
		m := testmodel.Medium(seed)
		s, sign := newSolver(t, m, lpcore.Options{Method: lpcore.Dual}), m.Sense.Sign()
		s.Solve(t.Context(), lpcore.Limits{})
		optimum := s.Objective()
		for _, margin := range []float64{-0.1, 1e-6} {
			s = newSolver(t, m, interiorOnly)
			cutoff := optimum + sign*margin*(1+math.Abs(optimum))
			status := s.Solve(t.Context(), lpcore.Limits{Cutoff: cutoff, HasCutoff: true})
			if sign*(s.Bound()-optimum) > 1e-7 || status != mip.Optimal && !(status == mip.ObjectiveLimit && sign*(s.Bound()-cutoff) > 0) {
				t.Fatalf("seed %d: %v with bound %v, cutoff %v and optimum %v", seed, status, s.Bound(), cutoff, optimum)
			}
			if margin < 0 {
				cut += s.InteriorIterations()
			} else {
				whole += s.InteriorIterations()
			}
		}
	}
	if 3*cut > 2*whole {
		t.Errorf("%d iterations with a cutoff that bites, %d without", cut, whole)
	}
}

func TestInteriorPointHonoursItsLimits(t *testing.T) {
	s := newSolver(t, testmodel.LotSizing(1), interiorOnly)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if status := s.Solve(ended, lpcore.Limits{}); status != mip.Interrupted || len(s.Values()) != s.NumCols() {
		t.Errorf("%v after cancelling", status)
	}
	if status := s.Solve(t.Context(), lpcore.Limits{Iterations: 2}); status != mip.IterationLimit || s.InteriorIterations() != 2 {
		t.Errorf("%v after %d iterations", status, s.InteriorIterations())
	}
	if status := s.Solve(t.Context(), lpcore.Limits{}); status != mip.Optimal || s.Iterations() != 0 {
		t.Errorf("%v after %d simplex iterations", status, s.Iterations())
	}
}

// covering has a small dense factor and takes the simplex method many pivots.
func covering(rows, cols int) *mip.Model {
	random := rand.New(rand.NewPCG(1, 2))
	var a sparse.Matrix
	m := &mip.Model{RowLower: slices.Repeat([]float64{1}, rows), RowUpper: slices.Repeat([]float64{math.Inf(1)}, rows)}
	for range cols {
		for _, i := range random.Perm(rows)[:8] {
			a.Push(int32(i), 1)
		}
		a.EndLine()
		m.Cost, m.ColUpper = append(m.Cost, 1+random.Float64()/10), append(m.ColUpper, 1)
	}
	m.Matrix, m.ColLower, m.Integer = mip.Matrix(a), make([]float64, cols), make([]bool, cols)
	return m
}

func TestAutoPicksByWorkAndGoesOnFromTheBasis(t *testing.T) {
	small := newSolver(t, testmodel.LotSizing(1), lpcore.Options{})
	if status := small.Solve(t.Context(), lpcore.Limits{}); status != mip.Optimal || small.InteriorIterations() != 0 {
		t.Errorf("a small model is %v after %d interior iterations", status, small.InteriorIterations())
	}
	m := covering(300, 2000)
	auto, dual := newSolver(t, m, lpcore.Options{}), newSolver(t, m, lpcore.Options{Method: lpcore.Dual})
	auto.Solve(t.Context(), lpcore.Limits{})
	dual.Solve(t.Context(), lpcore.Limits{})
	if !auto.HasBasis() || auto.Work() >= dual.Work() || !testmodel.Near(auto.Objective(), dual.Objective()) {
		t.Fatalf("auto finds %v with work %d, dual %v with %d", auto.Objective(), auto.Work(), dual.Objective(), dual.Work())
	}
	before := auto.InteriorIterations()
	auto.SetColumnBounds(0, 1, 1)
	if status := auto.Solve(t.Context(), lpcore.Limits{}); status != mip.Optimal || before == 0 || auto.InteriorIterations() != before {
		t.Errorf("%v; %d interior iterations, then %d", status, before, auto.InteriorIterations())
	}
}

func TestAutoTakesTheSameStepsOnAnyThreads(t *testing.T) {
	wonBy := map[bool]int{}
	for _, binding := range []int{40, 100, 150, 700} {
		m, reports := covering(700, 2000), 0
		clear(m.RowLower[binding:])
		alone := newSolver(t, m, lpcore.Options{})
		two := newSolver(t, m, lpcore.Options{Threads: 2, Progress: func(_, _ int64, _ float64) { reports++ }})
		alone.Solve(t.Context(), lpcore.Limits{})
		if status := two.Solve(t.Context(), lpcore.Limits{}); status != mip.Optimal || two.Work() != alone.Work() || two.Objective() != alone.Objective() {
			t.Errorf("%d rows: %v with work %d on two threads, work %d on one", binding, status, two.Work(), alone.Work())
		}
		wonBy[two.InteriorIterations() > 0]++
	}
	if len(wonBy) < 2 {
		t.Errorf("one method wins every time: %v", wonBy)
	}
}
