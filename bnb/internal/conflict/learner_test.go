package conflict

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

func one(j int32) domain.Bound { return domain.Bound{Col: j, Value: 1} }

// newLearner returns the learner, at its root, of a model with six binaries and these rows.
func newLearner(t *testing.T, rows ...mip.Row) (*Learner, *domain.Domain) {
	t.Helper()
	var b mip.Builder
	b.Binaries("x", []float64{1, 1, 1, 1, 1, 1})
	for _, row := range rows {
		b.Add(row)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	p := problem.New(m, nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(m, p.Integral, p.Tolerances.Feasibility)
	lp, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil {
		t.Fatal(err)
	}
	l := New(Config{
		Params: params.Default(), Budget: &budget.Budget{Context: t.Context()}, Stats: new(stats.Statistics), Problem: p, Domain: d, LP: lp,
		Cutoffs: &solutions.Cutoffs{Cutoff: math.Inf(1), Strict: math.Inf(1)}, Pseudocosts: pseudocost.New(6), Observer: observer.None{},
	})
	l.PropagateObjective()
	l.RefreshRoot()
	return l, d
}

// row returns coefs·x ≤ side.
func row(side float64, coefs ...float64) mip.Row {
	var terms []mip.Term
	for j, coef := range coefs {
		terms = append(terms, mip.Var(j).Times(coef))
	}
	return mip.AtMost(side, terms...)
}

func TestAFailureTeachesANogood(t *testing.T) {
	for _, skipped := range [][]string{nil, {params.Conflicts}} {
		// x0 and x1 together need x2 at both 0 and 1. x5 plays no part.
		l, d := newLearner(t, row(2, 1, 1, 1), row(1, 1, 1, -1))
		l.c.Params.Skipped = skipped
		for _, j := range []int32{0, 5, 1} {
			d.Decide(one(j))
			if feasible := l.Propagate(); feasible != (j != 1) {
				t.Fatalf("after x%d, feasible is %v", j, feasible)
			}
		}
		d.Backtrack(0)
		d.Decide(one(0))
		if !l.Propagate() || d.Fixed(1) != (skipped == nil) {
			t.Errorf("skipping %v: x0 leaves the upper bounds %v", skipped, d.Upper)
		}
	}
}

func TestAnInfeasibleLPTeachesABound(t *testing.T) {
	// With x0 = 1, the sum of x1 to x4 is at least 3 and at most 2.
	l, d := newLearner(t, row(4, 2, 1, 1, 1, 1), row(0, 3, -1, -1, -1, -1))
	l.EnterTree()
	d.Decide(one(0))
	if !l.Propagate() || l.SolveLP(0) != mip.Infeasible {
		t.Fatal("only the LP should see that the node is infeasible")
	}
	d.Backtrack(0)
	if !l.RootIsStale() || !l.RefreshRoot() || d.RootUpper[0] != 0 || l.RootIsStale() {
		t.Errorf("the root's upper bounds are %v", d.RootUpper)
	}
}

func TestTheEmptyNogoodEndsTheSearch(t *testing.T) {
	l, _ := newLearner(t)
	if l.AddNogood(nil); !l.Infeasible() || l.RefreshRoot() {
		t.Error("the root still stands")
	}
}

func TestTheObjectiveFollowsTheCutoff(t *testing.T) {
	l, d := newLearner(t)
	*l.c.Cutoffs = solutions.Cutoffs{Cutoff: 1.5, Strict: 1.5}
	l.FollowCutoff()
	d.Decide(one(0))
	if !l.Propagate() || slices.Max(d.Upper[1:]) != 0 {
		t.Errorf("the upper bounds are %v", d.Upper)
	}
}

func TestCliquesPropagate(t *testing.T) {
	l, d := newLearner(t)
	l.AddClique([]clique.Literal{clique.Of(0, true), clique.Of(1, true)})
	l.AddClique([]clique.Literal{clique.Of(0, true), clique.Of(2, false), clique.Of(3, true)})
	d.Decide(one(0))
	if !l.Propagate() || d.Upper[1] != 0 || d.Lower[2] != 1 || d.Upper[3] != 0 {
		t.Errorf("the bounds are %v and %v", d.Lower, d.Upper)
	}
}

func TestOldProofsAreForgotten(t *testing.T) {
	l, d := newLearner(t)
	l.c.Params.Conflicts.MaxProofs = 4
	first := d.NumRows()
	for j := range int32(4) {
		l.rows.keepProof(&relax.Proof{Index: []int32{j, 5}, Value: []float64{1, 1}, Side: 1}, false)
	}
	l.RefreshRoot()
	d.Decide(one(5))
	if !l.Propagate() || d.NumRows() != first+2 || !slices.Equal(d.Upper[:4], []float64{1, 1, 0, 0}) {
		t.Errorf("%d proofs are left, and give the upper bounds %v", d.NumRows()-first, d.Upper)
	}
}

type fixedWork int64

func (w fixedWork) Work() int64 { return int64(w) }

func TestThrottleWeighsCostAgainstSparedLPs(t *testing.T) {
	th := throttle{spent: 80}
	for _, c := range []struct {
		tally   domain.NogoodTally
		allowed bool
	}{{domain.NogoodTally{Work: 1e6}, false}, {domain.NogoodTally{Work: 1, Failures: 100}, true}} {
		for range reviewSolves {
			th.countSolve(&c.tally, fixedWork(10_000))
		}
		if th.allows(0.1, 1000) != c.allowed || c.tally != (domain.NogoodTally{}) {
			t.Errorf("%+v: got %d halvings", c, th.halvings)
		}
	}
}
