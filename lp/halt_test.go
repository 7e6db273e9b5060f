package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/halt/halttest"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// denseEquations has dense rows through a point inside the bounds, and a badly scaled matrix.
func denseEquations(t *testing.T, rows, columns int) *mip.Model {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	var b mip.Builder
	for range columns {
		b.Continuous("", 0, 2, random.NormFloat64())
	}
	terms := make([]mip.Term, columns)
	for range rows {
		side := 0.0
		for j := range terms {
			terms[j] = mip.Var(j).Times(10 * random.NormFloat64())
			side += terms[j].Coef
		}
		b.Equal("", side, terms...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSolveStopsAtAnyPoll(t *testing.T) {
	// A solve that has seen the end looks again only on its way out.
	const mostLatePolls = 8
	m := denseEquations(t, 40, 90)
	for _, method := range []lp.Method{lp.Auto, lp.Dual, lp.Primal, lp.InteriorPoint} {
		options := lp.Options{Method: method, NoPresolve: true}
		for polls := 0; ; polls += 1 + polls/16 {
			ctx := halttest.After(polls)
			result, err := lp.Solve(ctx, m, options)
			if err != nil {
				t.Fatal(err)
			}
			if result.Status == mip.Optimal && polls > 8 {
				if err := testmodel.CheckDuals(m, result.Solution); err != nil {
					t.Errorf("%v after %d polls: %v", method, polls, err)
				}
				break
			}
			if result.Status != mip.Interrupted || result.Solution != nil || ctx.Late() > mostLatePolls {
				t.Fatalf("%v after %d polls: status %v, and %d polls more", method, polls, result.Status, ctx.Late())
			}
		}
	}
}

func TestFactorisationStopsAndResumes(t *testing.T) {
	const size = 600
	m := denseEquations(t, size, size)
	basis := &mip.Basis{Cols: slices.Repeat([]mip.BasisStatus{mip.Basic}, size), Rows: make([]mip.BasisStatus, size)}
	start := func() *lp.Solver {
		s, err := lp.NewSolver(m, lp.Options{})
		if err == nil {
			err = s.SetBasis(basis)
		}
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	whole, cut := start(), start()
	if status := whole.Solve(t.Context(), lp.Limits{}); status != mip.Optimal || whole.Iterations() != 0 {
		t.Fatalf("status %v after %d iterations from the optimal basis", status, whole.Iterations())
	}
	if status := cut.Solve(halttest.After(0), lp.Limits{}); status != mip.Interrupted {
		t.Fatalf("status %v", status)
	}
	if bound := cut.Bound(); !(bound <= whole.Objective()+1e-6) {
		t.Errorf("the bound %v is past the optimum %v", bound, whole.Objective())
	}
	if status := cut.Solve(t.Context(), lp.Limits{}); status != mip.Optimal || cut.Iterations() != 0 || !testmodel.Near(cut.Objective(), whole.Objective()) {
		t.Errorf("resumed: status %v, objective %v, %d iterations", status, cut.Objective(), cut.Iterations())
	}
	solution := &mip.Solution{Values: whole.Values(), Duals: whole.Duals(), Basis: basis}
	if accuracy, err := lp.Measure(halttest.After(0), m, solution); err != nil || !math.IsNaN(accuracy.Condition) {
		t.Errorf("Measure went on to %+v, %v", accuracy, err)
	}
}

func TestProgressChangesNothing(t *testing.T) {
	m := denseEquations(t, 40, 90)
	for _, method := range []lp.Method{lp.Dual, lp.Primal, lp.InteriorPoint} {
		var reports []lp.Progress
		plain, _ := lp.Solve(t.Context(), m, lp.Options{Method: method})
		watched, _ := lp.Solve(t.Context(), m, lp.Options{Method: method, Progress: func(p lp.Progress) { reports = append(reports, p) }})
		if len(reports) == 0 || watched.Work != plain.Work {
			t.Fatalf("%v: %d reports, work %d against %d", method, len(reports), watched.Work, plain.Work)
		}
		last := reports[len(reports)-1]
		if last.InteriorIterations != plain.InteriorIterations || method == lp.InteriorPoint && !testmodel.Near(last.Objective, plain.Solution.Objective) {
			t.Errorf("%v: the last report is %+v, the optimum %v", method, last, plain.Solution.Objective)
		}
	}
}
