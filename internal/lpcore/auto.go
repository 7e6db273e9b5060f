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
	start := s.Work()
	status, rate := trySimplex(ctx, s.useSimplex(), limits, leastTrial+trialPerEntry*float64(s.program.NumNonzeros()+s.program.NumVariables()))
	if status != mip.IterationLimit {
		return status
	}
	in := s.interiorMethod()
	in.load()
	expected, err := in.solver.Estimate(ctx, in.problem)
	if err != nil {
		return halt.Status(ctx)
	}
	if math.IsInf(expected, 1) {
		return s.simplex.solve(ctx, limits)
	}
	promising := func() bool {
		return rate*float64(s.NumRows()) < promisingShare*expected && float64(s.Work()-start) < patientShare*expected
	}
	var run interiorRun
	if s.options.Threads > 1 && promising() {
		run = in.startConcurrentRun(ctx, limits)
	} else {
		run = in.deferredRun(ctx, limits)
	}
	for promising() {
		status, rate = trySimplex(ctx, s.simplex, limits, sliceShare*expected)
		if status != mip.IterationLimit {
			run.cancel()
			return status
		}
	}
	return in.finish(ctx, limits, run.wait())
}

// trySimplex runs the simplex method within a budget and returns its work for each iteration.
func trySimplex(ctx context.Context, m simplexMethod, limits Limits, budget float64) (status mip.Status, rate float64) {
	work, iterations := m.Work(), m.Iterations()
	status = m.solveWithin(ctx, limits, int64(budget)+1)
	return status, float64(m.Work()-work) / float64(m.Iterations()-iterations+1)
}
