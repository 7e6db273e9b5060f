package heuristics

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/jump"
)

// The passes over the matrix that a jump may take: in all, without progress, and after its first solution.
const jumpPasses, jumpStallPasses, jumpImprovePasses = 200, 64, 16

// feasibilityJump runs the local search of package jump: first from nothing, later from LP solutions, and for longer.
type feasibilityJump struct{ calls int64 }

func (h *feasibilityJump) Run(ctx context.Context, w *Workshop) {
	var start []float64
	if w.Domain.Depth() > 0 {
		start = w.LP.Values()
	}
	h.calls++
	pass := h.calls * int64(w.Problem.NumNonzeros()+w.Problem.NumCols())
	x, work := jump.Search(ctx, w.Problem.Model, w.Domain.RootLower, w.Domain.RootUpper, start, jump.Options{
		Seed: w.Random.Uint64(), Work: jumpPasses * pass, StallWork: jumpStallPasses * pass, ImproveWork: jumpImprovePasses * pass,
	})
	if w.OwnWork += work; x != nil {
		w.offerCompleted(ctx, x)
	}
}
