package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// atRootOfCover returns the context, without a host, of a set cover whose LP is solved.
func atRootOfCover(t *testing.T) *Context {
	t.Helper()
	p := problem.New(testmodel.SetCover(1), nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(p.Model, p.Integral, p.Tolerances.Feasibility)
	lp, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil || lp.Solve(t.Context(), 0, math.Inf(1)) != mip.Optimal {
		t.Fatal("no optimum", err)
	}
	return &Context{Problem: p, Domain: d, LP: lp, Random: rand.New(rand.NewPCG(1, 2))}
}

// failingHost solves each LP, and then calls it infeasible. It keeps the bases from which they started.
type failingHost struct {
	Host
	domain *domain.Domain
	lp     *relax.Relaxation
	starts [][]mip.BasisStatus
}

func (h *failingHost) Propagate() bool { return h.domain.Propagate() }

func (h *failingHost) SolveLP(iterations int) mip.Status {
	h.starts = append(h.starts, h.lp.Basis().Cols)
	h.lp.Solve(context.Background(), iterations, math.Inf(1))
	return mip.Infeasible
}

func TestADiveGoesBackToItsBasisAfterALongFailure(t *testing.T) {
	hc := atRootOfCover(t)
	d, lp := hc.Domain, hc.LP
	host := &failingHost{domain: d, lp: lp}
	hc.Host = host
	var down []rounding
	for _, j := range lp.AppendFractional(nil) {
		down = append(down, rounding{bound: domain.Rounding(j, lp.Adjusted()[j], false)})
	}
	dive := dive{start: lp.Start()}
	dive.descend(hc, down)
	if slices.Equal(lp.Basis().Cols, host.starts[0]) {
		t.Fatal("the first LP left the basis as it was")
	}
	dive.descend(hc, down[:1])
	if !slices.Equal(host.starts[1], host.starts[0]) {
		t.Error("the second LP started where the first had failed")
	}
}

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
	hc := atRootOfCover(t)
	d, lp := hc.Domain, hc.LP
	hc.Host, hc.timing = &countingHost{domain: d, lp: lp}, InTurn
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
