package branch

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// node is a root whose LP is solved. It stands in for the search.
type node struct {
	*domain.Domain
	ctx      context.Context
	lp       *relax.Relaxation
	excluded []domain.Bound
}

func (n *node) SolveLP(iterations int) mip.Status { return n.lp.Solve(n.ctx, iterations, math.Inf(1)) }

func newRule(t *testing.T, b *mip.Builder) (*Reliability, *node) {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	p := problem.New(m, nil, mip.Tolerances{}.OrDefaults())
	n := &node{Domain: domain.New(m, p.Integral, p.Tolerances.Feasibility), ctx: t.Context()}
	n.lp, err = relax.New(n.ctx, p, n.Domain, lpcore.Options{Method: lpcore.Dual})
	if err != nil || !n.Propagate() || n.SolveLP(0) != mip.Optimal {
		t.Fatalf("the root is not solved: %v", err)
	}
	spent := &budget.Budget{Context: n.ctx, Own: budget.Effort{Nodes: 1}}
	return NewReliability(Config{
		Params: params.Default(), Budget: spent, Stats: new(stats.Statistics), Problem: p, Domain: n.Domain, LP: n.lp, Solver: n,
		Incumbent: solutions.NewTracker(solutions.NewStore(m, p.Tolerances, spent), p, nil, nil), Pseudocosts: pseudocost.New(m.NumCols()),
		Round:   func([]float64, []int32) bool { return false },
		Exclude: func(branch domain.Bound, _ float64) { n.excluded = append(n.excluded, branch) },
	}), n
}

// halves returns two binaries that the LP sets to 1/2. Rounding the first either way costs 1, and the second 5.
func halves() *mip.Builder {
	var b mip.Builder
	for j, x := range b.Binaries("x", []float64{0, 0}) {
		distance := b.Continuous("", 0, 1, []float64{2, 10}[j])
		b.AtLeast("", 0.5, distance.Times(1), x.Times(1))
		b.AtLeast("", -0.5, distance.Times(1), x.Times(-1))
	}
	return &b
}

func TestStrongBranchingFindsTheLargerGain(t *testing.T) {
	r, n := newRule(t, halves())
	root, fractional := &tree.Node{}, []int32{0, 1}
	c, chosen := r.Choose(root, fractional, false)
	if !chosen || c.Col != 1 || !testmodel.Near(root.Bound, 5) || n.Depth() != 0 || n.lp.Values()[1] != 0.5 {
		t.Fatalf("chose %+v, and left the bound %v and the solution %v", c, root.Bound, n.lp.Values())
	}
	children := r.Children(root, c, fractional, nil)
	for k, child := range children {
		if child.Branch != domain.Rounding(1, 0.5, k == 0) || child.Distance != 0.5 || !testmodel.Near(child.Estimate, 6) {
			t.Errorf("child %d is %+v", k, child)
		}
	}
}

func TestReliablePseudocostsSpareStrongBranching(t *testing.T) {
	r, _ := newRule(t, halves())
	for range int(r.c.Params.Branching.ReliableSamples) {
		for _, up := range []bool{false, true} {
			r.c.Pseudocosts.ObserveGain(domain.Rounding(0, 0.5, up), 0.5, 9)
			r.c.Pseudocosts.ObserveGain(domain.Rounding(1, 0.5, up), 0.5, 1)
		}
	}
	if c, chosen := r.Choose(&tree.Node{}, []int32{1, 0}, false); !chosen || c.Col != 0 || r.strong.timer.Calls > 0 {
		t.Errorf("chose %+v, after %d strong branchings", c, r.strong.timer.Calls)
	}
}

func TestStrongBranchingExcludesAChildPastTheCutoff(t *testing.T) {
	r, n := newRule(t, halves())
	r.c.Incumbent.Cutoff = 3
	if _, chosen := r.Choose(&tree.Node{}, []int32{0, 1}, false); chosen || !slices.Equal(n.excluded, []domain.Bound{{Col: 1, Value: 1}}) {
		t.Errorf("chosen is %v, with %v excluded", chosen, n.excluded)
	}
}

func TestNothingIsChosenFromAStaleSolution(t *testing.T) {
	r, n := newRule(t, halves())
	n.Fix(0, 1)
	if c, chosen := r.Choose(&tree.Node{}, []int32{0, 1}, false); chosen {
		t.Errorf("chose %+v", c)
	}
}

func TestFallbacks(t *testing.T) {
	var b mip.Builder
	b.AtMost("", 1e7, b.Integer("wide", 0, 100, 1).Times(1), b.Binary("big-M", 0).Times(1e6))
	r, n := newRule(t, &b)
	check := func(x []float64, col int32, value float64, want Finding) {
		t.Helper()
		if c, found := NearIntegral(r.c.Problem, n.Domain, x); found != want || c.Col != col || c.Value != value {
			t.Errorf("at %v: got %+v and %v, want %v", x, c, found, want)
		}
	}
	if c := Bisect(n.Domain, []float64{99.5, 0.5}, []int32{1, 0}); c.Col != 0 || c.Value != 50.5 {
		t.Errorf("Bisect chose %+v", c)
	}
	check([]float64{3 + 1e-7, 1e-9}, 1, 0.5, Fraction)
	check([]float64{3 + 1e-7, 0}, 0, 3.5, Fraction)
	check([]float64{3, 1}, 1, 0.5, NoFraction)
	n.Fix(0, 3)
	n.Fix(1, 1)
	check([]float64{3, 1}, 0, 0, AllFixed)
}
