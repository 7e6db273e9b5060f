package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// solvedRoot returns the parts of a search whose first LP is solved.
func solvedRoot(t *testing.T, m *mip.Model) Config {
	t.Helper()
	p := problem.New(m, nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(m, p.Integral, p.Tolerances.Feasibility)
	lp, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil || !d.Propagate() || lp.Solve(t.Context(), 0, math.Inf(1)) != mip.Optimal {
		t.Fatalf("the root is not solved: %v", err)
	}
	p.ReadRows(d)
	return Config{
		Params: params.Default(), Budget: &budget.Budget{Context: t.Context()}, Stats: new(stats.Statistics),
		Problem: p, Domain: d, LP: lp, Random: rand.New(rand.NewPCG(1, 2)), Observer: observer.None{},
	}
}

func TestARoundRaisesTheBoundWithinItsLimit(t *testing.T) {
	for limit, round := range map[int]func(*Separation) int{1: (*Separation).AtNode, 2: func(s *Separation) int { return s.AtRoot(0) }} {
		c := solvedRoot(t, testmodel.LotSizing(2))
		c.Params.Cuts.PerNodeRound, c.Params.Cuts.PerRootRound, c.Params.Skipped = 1, 2, []string{"gomory"}
		s, before, told, found := NewSeparation(c), c.LP.Estimate(), 0, 0
		s.Added = func(cuts []*relax.Cut) { told += len(cuts) }
		added := round(s)
		for _, timer := range c.Stats.Used() {
			found += int(timer.Found)
		}
		if added != limit || len(c.LP.Cuts) != limit || told != limit || found != limit || c.Stats.Timer("gomory").Calls > 0 {
			t.Errorf("added %d cuts and told of %d, want %d; the counts are %v", added, told, limit, c.Stats.Used())
		}
		if c.LP.Solve(t.Context(), 0, math.Inf(1)); c.LP.Estimate() <= before {
			t.Errorf("the bound went from %v to %v", before, c.LP.Estimate())
		}
	}
}

func TestAnIdleSeparatorSitsOutMoreAndMore(t *testing.T) {
	var due []int
	for idle := 1; idle < 20; idle++ {
		if isDue(idle) {
			due = append(due, idle)
		}
	}
	if !slices.Equal(due, []int{1, 2, 3, 4, 9, 16}) {
		t.Errorf("it ran in rounds %v", due)
	}
}

func TestNodePolicyFollowsTheGain(t *testing.T) {
	for _, c := range []struct {
		gain    float64
		spent   int64
		allowed bool
	}{{0, 1, true}, {0, 50, false}, {0.5, 250, true}, {0.5, 350, false}} {
		var p NodePolicy
		for range 20 {
			p.NoteBranching(0.2)
			p.NoteRound(c.gain)
		}
		p.Charge(c.spent)
		if got := p.Allows(0.1, 1000); got != c.allowed {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestProberFixesAndLearnsImplications(t *testing.T) {
	var b mip.Builder
	x, y, open := b.Binary("x", 0), b.Binary("y", 0), b.Binary("open", 0)
	flow, part := b.Continuous("flow", 0, 10, 0), b.Continuous("part", 0, 10, 0)
	// x = 1 needs y at both 0 and 1.
	b.AtMost("", 0, x.Times(1), y.Times(-1))
	b.AtMost("", 1, x.Times(1), y.Times(1))
	// open = 0 shuts part, by way of flow.
	b.AtMost("", 0, flow.Times(1), open.Times(-10))
	b.AtMost("", 0, part.Times(1), flow.Times(-1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	c, point := solvedRoot(t, m), []float64{0.5, 0.5, 0.5, 5, 5}
	prober, fractional := NewProber(c.Problem, c.Domain, pseudocost.New(5)), []int32{int32(x), int32(open)}
	if fixed := prober.Probe(t.Context(), point, fractional); fixed != 1 || c.Domain.Upper[x] != 0 || c.Domain.Depth() != 0 {
		t.Errorf("fixed %d columns, and the upper bounds are %v", fixed, c.Domain.Upper)
	}
	if above := c.Problem.Above[part]; len(above) != 1 || above[0].By != int32(open) || !testmodel.Near(above[0].Slope, 10) {
		t.Errorf("the variable bounds are %+v", above)
	}
	before := c.Domain.Work
	if prober.Probe(t.Context(), point, fractional); c.Domain.Work != before {
		t.Error("a column was probed twice")
	}
}
