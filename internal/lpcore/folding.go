package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/lpcore/fold"
	"github.com/whittle/whittle/mip"
)

// solveFolded solves a symmetric program by way of its folding, and crosses over from there.
// It returns mip.Unknown if that gives no point, and the whole program is still to be solved.
func (in *interior) solveFolded(ctx context.Context, limits Limits) mip.Status {
	if in.options.folded || in.options.NoCrossover {
		return mip.Unknown
	}
	in.load()
	folding := fold.New(ctx, in.problem)
	in.work += folding.Work
	if folding.Model == nil {
		return mip.Unknown
	}
	small, err := New(ctx, folding.Model, Options{Tolerances: in.options.Tolerances, Seed: in.options.Seed, Threads: in.options.Threads, folded: true})
	if err != nil {
		return mip.Unknown
	}
	limits = limits.after(folding.Work)
	small.SetPause(func() { in.pauseAfter(small.Work()) })
	status := small.Solve(ctx, Limits{Work: limits.Work})
	in.work += small.Work()
	in.foldedIterations += small.Iterations()
	in.iterations += small.InteriorIterations()
	if status != mip.Optimal {
		return mip.Unknown
	}
	point := folding.Unfold(small.Values(), small.Duals(), small.ReducedCosts())
	point.Units, point.CostUnit, point.Bound = in.program.Scale, 1, math.Inf(-1)
	return in.finish(ctx, limits.after(small.Work()), point)
}
