package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// countingHost has no incumbent, and counts each LP as one tick of work.
type countingHost struct {
	Host
	domain *domain.Domain
	lp     *relax.Relaxation
	solves int64
}

func (h *countingHost) Propagate() bool      { return h.domain.Propagate() }
func (h *countingHost) Work() int64          { return h.solves }
func (h *countingHost) Gap() float64         { return 1 }
func (h *countingHost) Cutoff() float64      { return math.Inf(1) }
func (h *countingHost) Offer([]float64) bool { return false }

func (h *countingHost) SolveLP(iterations int) mip.Status {
	h.solves++
	return h.lp.Solve(context.Background(), iterations, math.Inf(1))
}

func TestADiveGoesOnWhereItsWorkRanOut(t *testing.T) {
	p := problem.New(testmodel.SetCover(1), nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(p.Model, p.Integral, p.Tolerances.Feasibility)
	lp, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil || lp.Solve(t.Context(), 0, math.Inf(1)) != mip.Optimal {
		t.Fatal("no optimum", err)
	}
	hc := &Context{Host: &countingHost{domain: d, lp: lp}, Problem: p, Domain: d, LP: lp, Random: rand.New(rand.NewPCG(1, 2)), timing: InTurn}
	dive := dive{rule: byLength}
	for hc.limit = 0; dive.paused == nil; {
		if hc.limit > 1000 {
			t.Fatal("no dive is paused")
		}
		hc.limit = hc.Work() + 1 + hc.Work()/4
		dive.Run(t.Context(), hc)
	}
	bounds, root := dive.paused.bounds, lp.Objective()
	if d.Depth() != 0 || len(bounds) == 0 || !dive.resume(hc) || lp.Objective() <= root {
		t.Fatalf("with the bounds %v, the objective goes from %v to %v", bounds, root, lp.Objective())
	}
	for _, b := range bounds {
		if !d.Holds(b) {
			t.Errorf("%v is lost", b)
		}
	}
}
