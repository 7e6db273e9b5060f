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
const jumpUnit = 2

// feasibilityJump runs the local search of package jump, from nothing and from LP solutions, calm and not, in turn.
type feasibilityJump struct{ calls int64 }

func (h *feasibilityJump) Run(ctx context.Context, w *Workshop) {
	var start []float64
	if h.calls++; h.calls%2 == 0 && w.moment != BeforeLP {
		start = w.LP.Values()
	}
	pass := max(w.Problem.Size(), int64(jumpShare*float64(w.Work()))/jumpStallPasses)
	if !problem.HasCosts(w.Problem.Model) {
		pass *= costlessFactor
	}
	runJump(ctx, w, start, jump.Options{
		Calm: h.calls%4 < 2,
		Work: jumpPasses * pass, StallWork: jumpStallPasses * pass, ImproveWork: jumpImprovePasses * pass,
	})
}

// localSearchPasses is the least for which a search for a better point may stall.
const localSearchPasses = 30

// localSearch runs the same search from the incumbent, with the objective as one more row.
type localSearch struct{ calls int64 }

func (h *localSearch) Run(ctx context.Context, w *Workshop) {
	h.calls++
	runJump(ctx, w, w.Incumbent(), jump.Options{
		Calm: h.calls%2 == 0, Cutoff: w.Cutoff(), HasCutoff: true, Work: w.allowance() / jumpUnit,
		StallWork: max(localSearchPasses*w.Problem.Size(), int64(jumpShare*float64(w.Work()))),
	})
}

func runJump(ctx context.Context, w *Workshop, start []float64, options jump.Options) {
	options.Seed = w.Random.Uint64()
	x, work := jump.Search(ctx, w.Problem.Model, w.Domain.RootLower, w.Domain.RootUpper, start, options)
	if w.OwnWork += jumpUnit * work; x != nil {
		w.offerCompleted(ctx, x)
	}
}
