package heuristics

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/jump"
	"github.com/whittle/whittle/bnb/internal/problem"
)

// The passes over the matrix that a jump may take: in all, without progress, and after its first solution.
const jumpPasses, jumpStallPasses, jumpImprovePasses = 200, 64, 16

// Later jumps run longer: they may stall for jumpShare of the work so far.
const jumpShare = 0.02

// Without an objective the first point ends the solve, so a jump gets costlessFactor times the work.
const costlessFactor = 4

// jumpUnit converts its work, which is all scattered reads, to the units of the simplex method.
const jumpUnit = 3

// feasibilityJump runs the local search of package jump, from nothing and from LP solutions, calm and not, in turn.
type feasibilityJump struct{ calls int64 }

func (h *feasibilityJump) Run(ctx context.Context, hc *Context) {
	var start []float64
	if h.calls++; h.calls%2 == 0 && hc.timing != BeforeLP {
		start = hc.values()
	}
	pass := max(hc.Problem.Size(), int64(jumpShare*float64(hc.Work()))/jumpStallPasses)
	if !problem.HasCosts(hc.Problem.Model) {
		pass *= costlessFactor
	}
	options := jump.Options{Calm: h.calls%4 < 2, Work: jumpPasses * pass, StallWork: jumpStallPasses * pass, ImproveWork: jumpImprovePasses * pass}
	if hc.timing&(BesideLP|InTurn) != 0 {
		options.Work = max(options.StallWork, hc.allowance()/jumpUnit)
	}
	runJump(ctx, hc, start, options)
}

// localSearchPasses is the least for which a search for a better point may stall.
const localSearchPasses = 30

// localSearch runs the same search from the incumbent, with the objective as one more row.
type localSearch struct{ calls int64 }

func (h *localSearch) Run(ctx context.Context, hc *Context) {
	h.calls++
	runJump(ctx, hc, hc.Incumbent(), jump.Options{
		Calm: h.calls%2 == 0, Cutoff: hc.Cutoff(), HasCutoff: true, Work: hc.allowance() / jumpUnit,
		StallWork: max(localSearchPasses*hc.Problem.Size(), int64(jumpShare*float64(hc.Work()))),
	})
}

func runJump(ctx context.Context, hc *Context, start []float64, options jump.Options) {
	before := hc.OwnWork
	options.Seed, options.Counted = hc.Random.Uint64(), func(work int64) {
		hc.OwnWork = before + jumpUnit*work
		hc.Pace()
	}
	x, work := jump.Search(ctx, hc.Problem.Model, hc.Domain.RootLower, hc.Domain.RootUpper, start, options)
	if hc.OwnWork = before + jumpUnit*work; x != nil {
		hc.offerCompleted(ctx, x)
	}
}
