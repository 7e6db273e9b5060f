package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

// Most of these values are multiplied by the simplex method's favour, which is the square of rows over
// columns, up to maxFavour. The rows of a tall program are mostly slack, and need no pivot.
const (
	maxFavour = 2
	// The dual simplex method first gets leastTrial work, and trialPerEntry and favouredPerEntry
	// more for each row, column and nonzero. That is about a tenth of what the interior point needs at best.
	leastTrial, trialPerEntry, favouredPerEntry = 2e6, 30, 100
	// While the interior point's system is ordered, which may take long, it gets this share of that work.
	orderingShare = 1.0
	// It then goes on in slices. Each slice is this share of the interior point's expected work, whatever the favour.
	sliceShare = 0.05
	// It gives up when what it has left to do, at the latest rate, would cost promisingShare of that
	// expected work, or when it has used patientShare of it. A favour below 1 lowers only the first, to leastPromising.
	promisingShare, leastPromising, patientShare = 0.7, 0.12, 0.6
	// It is taken to have so many pivots left for each infeasible row, and at most one for each row.
	pivotsPerInfeasibility = 3
)

// solveCold picks a method by counted work. The cost of the interior point is
// known from its factor, but that of the simplex method only by trying.
func solveCold(ctx context.Context, s *Solver, limits Limits) mip.Status {
	tallness := float64(s.NumRows()) / float64(max(s.NumCols(), 1))
	trial := simplexTrial{solver: s, limits: limits, start: s.Work(), favour: min(tallness*tallness, maxFavour)}
	entries := float64(s.program.NumNonzeros() + s.program.NumVariables())
	status := trial.run(ctx, leastTrial+(trialPerEntry+favouredPerEntry*trial.favour)*entries)
	if status != mip.Unknown {
		return status
	}
	in := s.interiorMethod()
	defer in.release() // later solves take the simplex method
	if status = in.solveFolded(ctx, trial.limitsLeft()); status != mip.Unknown {
		return status
	}
	if s.workingSet = newWorkingSet(s); s.workingSet != nil {
		in.release()
		defer s.workingSet.handOver() // so that a limit loses nothing
		status = trial.run(ctx, s.workingSet.headStart*entries)
	}
	if status != mip.Unknown {
		return status
	}
	return trial.againstInteriorPoint(ctx, in)
}

// simplexTrial runs the simplex method in slices, within the limits of one Solve.
type simplexTrial struct {
	solver *Solver
	limits Limits
	// start is the solver's work before the Solve, and spent is the trial's own.
	start, spent int64
	// rate is the work for each iteration of the last slice.
	rate   float64
	favour float64
}

func (t *simplexTrial) limitsLeft() Limits { return t.limits.after(t.solver.Work() - t.start) }

func (t *simplexTrial) solve(ctx context.Context, limits Limits) mip.Status {
	if w := t.solver.workingSet; w != nil {
		return w.solve(ctx, limits)
	}
	return t.solver.useSimplex().solve(ctx, limits)
}

// run goes on for so much work. It returns mip.Unknown if that ran out first.
func (t *simplexTrial) run(ctx context.Context, slice float64) mip.Status {
	s, limits := t.solver, t.limitsLeft()
	sliced := limits.Work == 0 || int64(slice)+1 < limits.Work
	if sliced {
		limits.Work = int64(slice) + 1
	}
	before, iterations := s.Work(), s.Iterations()
	status := t.solve(ctx, limits)
	t.spent += s.Work() - before
	t.rate = float64(s.Work()-before) / float64(s.Iterations()-iterations+1)
	if sliced && status == mip.WorkLimit {
		return mip.Unknown
	}
	return status
}

// againstInteriorPoint goes on for as long as the simplex method may be the faster, and then takes the interior point.
func (t *simplexTrial) againstInteriorPoint(ctx context.Context, in *interior) mip.Status {
	s := t.solver
	expected, status := t.duringOrdering(ctx, in)
	if status != mip.Unknown {
		return status
	}
	if math.IsInf(expected, 1) {
		in.release() // now, since the solve may be long
		return t.solve(ctx, t.limitsLeft())
	}
	// Side by side the two could pass a limit on their sum.
	roomForBoth := t.limits.Work == 0 || float64(t.limitsLeft().Work) > (1+patientShare*maxFavour)*expected
	run := in.deferredRun(ctx, t.limitsLeft)
	if s.options.Threads > 1 && roomForBoth && t.isPromising(expected) {
		run = in.startConcurrentRun(ctx, t.limitsLeft())
	}
	for t.isPromising(expected) {
		status = t.run(ctx, sliceShare*expected)
		if status != mip.Unknown {
			run.cancel()
			return status
		}
	}
	s.workingSet.drop()
	return in.finish(ctx, t.limitsLeft(), run.wait())
}

// duringOrdering takes turns with the interior point's estimate, and returns that, or the status that ends the Solve.
func (t *simplexTrial) duringOrdering(ctx context.Context, in *interior) (expected float64, status mip.Status) {
	ordering, cancel := context.WithCancel(ctx)
	defer cancel()
	expected, err := in.estimate(ordering, t.limitsLeft(), func(ticks int64) {
		// A slice shorter than a quarter of those before it would mostly refill the cache.
		if owed := orderingShare*t.favour*float64(ticks) - float64(t.spent); status == mip.Unknown && owed > float64(t.spent)/4 {
			if status = t.run(ctx, owed); status != mip.Unknown {
				cancel()
			}
		}
	})
	if status == mip.Unknown && err != nil {
		status = halt.StatusOf(ctx, err)
	}
	return expected, status
}

// isPromising reports whether the simplex method may still beat an interior point that needs the expected work.
func (t *simplexTrial) isPromising(expected float64) bool {
	pivots := min(pivotsPerInfeasibility*t.solver.workingSet.current(t.solver).simplex.Infeasibilities(), t.solver.NumRows())
	return t.rate*float64(pivots) < max(promisingShare*t.favour, leastPromising)*expected &&
		float64(t.spent) < patientShare*max(t.favour, 1)*expected
}
