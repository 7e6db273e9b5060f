package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// The dual simplex method first gets leastTrial work, and trialPerEntry more for each row,
	// column and nonzero. That is about a tenth of what the interior point needs at best.
	leastTrial, trialPerEntry = 2e6, 30
	// It then goes on in slices. Each slice is this share of the interior point's expected work.
	sliceShare = 0.05
	// It gives up when one pivot for each row, at the latest rate, would cost promisingShare
	// of that expected work, or when it has used patientShare of it.
	promisingShare, patientShare = 0.2, 0.6
)

// solveCold picks a method by counted work. The cost of the interior point is
// known from its factor, but that of the simplex method only by trying.
func solveCold(ctx context.Context, s *Solver, limits Limits) mip.Status {
	trial := simplexTrial{solver: s, limits: limits, start: s.Work()}
	status := trial.run(ctx, leastTrial+trialPerEntry*float64(s.program.NumNonzeros()+s.program.NumVariables()))
	if status != mip.Unknown {
		return status
	}
	in := s.interiorMethod()
	expected, err := in.estimate(ctx, trial.limitsLeft())
	if err != nil {
		return halt.StatusOf(ctx, err)
	}
	if math.IsInf(expected, 1) {
		in.release()
		return s.simplex.solve(ctx, trial.limitsLeft())
	}
	// Side by side the two could pass a limit on their sum.
	roomForBoth := limits.Work == 0 || float64(trial.limitsLeft().Work) > (1+patientShare)*expected
	run := in.deferredRun(ctx, trial.limitsLeft)
	if s.options.Threads > 1 && roomForBoth && trial.isPromising(expected) {
		run = in.startConcurrentRun(ctx, trial.limitsLeft())
	}
	for trial.isPromising(expected) {
		status = trial.run(ctx, sliceShare*expected)
		if status != mip.Unknown {
			run.cancel()
			return status
		}
	}
	return in.finish(ctx, trial.limitsLeft(), run.wait())
}

// simplexTrial runs the simplex method in slices, within the limits of one Solve.
type simplexTrial struct {
	solver *Solver
	limits Limits
	// start is the solver's work before the Solve, and spent is the trial's own.
	start, spent int64
	// rate is the work for each iteration of the last slice.
	rate float64
}

func (t *simplexTrial) limitsLeft() Limits { return t.limits.after(t.solver.Work() - t.start) }

// run goes on for so much work. It returns mip.Unknown if that ran out first.
func (t *simplexTrial) run(ctx context.Context, slice float64) mip.Status {
	m, limits := t.solver.useSimplex(), t.limitsLeft()
	sliced := limits.Work == 0 || int64(slice)+1 < limits.Work
	if sliced {
		limits.Work = int64(slice) + 1
	}
	before, iterations := m.Work(), m.Iterations()
	status := m.solve(ctx, limits)
	t.spent += m.Work() - before
	t.rate = float64(m.Work()-before) / float64(m.Iterations()-iterations+1)
	if sliced && status == mip.WorkLimit {
		return mip.Unknown
	}
	return status
}

// isPromising reports whether the simplex method may still beat an interior point that needs the expected work.
func (t *simplexTrial) isPromising(expected float64) bool {
	return t.rate*float64(t.solver.NumRows()) < promisingShare*expected && float64(t.spent) < patientShare*expected
}
