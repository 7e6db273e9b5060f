package heuristics

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/jump"
)

// diveRepair takes up a dive that got far, but not to a solution. Its last point is cheap and almost integral, so
// searches without the LP do far better from there than from the root's: first a jump, and then clause learning.
type diveRepair struct{ clauses *clauseSearch }

func (h *diveRepair) Run(ctx context.Context, hc *Context) {
	x, cutoff := hc.unfinished, hc.Cutoff()
	hc.unfinished = nil
	runJump(ctx, hc, x, jump.Options{Calm: true, Work: hc.allowance()/(2*jumpUnit) + 1})
	if hc.Cutoff() < cutoff || !h.clauses.prepare(hc) {
		return
	}
	h.clauses.solver.Aim(x)
	h.clauses.solver.Prefer(hc.mostDecidedFirst(x))
	if found := h.clauses.search(ctx, hc, nil, math.MaxInt32); found != nil {
		hc.Offer(found)
	}
}
