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
	p := problem.New(testmodel.SetCover(1), nil, mip.Tolerances{}.OrDefaults())
	d := domain.New(p.Model, p.Integral, p.Tolerances.Feasibility)
	lp, err := relax.New(t.Context(), p, d, lpcore.Options{Method: lpcore.Dual})
	if err != nil || lp.Solve(t.Context(), 0, math.Inf(1)) != mip.Optimal {
		t.Fatal("no optimum", err)
	}
	host := &failingHost{domain: d, lp: lp}
	hc := &Context{Host: host, Problem: p, Domain: d, LP: lp, Random: rand.New(rand.NewPCG(1, 2))}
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
