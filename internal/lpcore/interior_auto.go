package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// The dual simplex method first gets leastTrial work, and trialPerEntry more for each
	// row, column and nonzero: about a tenth of what the interior point needs at best.
	leastTrial, trialPerEntry = 2e6, 30
	// It then goes on in slices, each this share of the interior point's expected work,
	sliceShare = 0.05
	// while a pivot for each row, at the latest rate, would cost less than
	// promisingShare of that work, and until it has used patientShare of it.
	promisingShare, patientShare = 0.2, 0.6
)

// solveCold picks a method by counted work. The cost of the interior point is
// known from its factor, that of the simplex method only by trying.
func (s *Solver) solveCold(ctx context.Context, limits Limits) mip.Status {
	start := s.Work()
	status, rate := s.trySimplex(ctx, limits, leastTrial+trialPerEntry*float64(s.simplex.NumNonzeros()+s.NumRows()+s.NumCols()))
	if status != mip.IterationLimit {
		return status
	}
	s.loadInterior()
	expected, err := s.interior.solver.Estimate(ctx, &s.interior.problem)
	if err != nil {
		return halt.Status(ctx)
	}
	if math.IsInf(expected, 1) {
		return s.solveSimplex(ctx, limits, 0)
	}
	for rate*float64(s.NumRows()) < promisingShare*expected && float64(s.Work()-start) < patientShare*expected {
		if status, rate = s.trySimplex(ctx, limits, sliceShare*expected); status != mip.IterationLimit {
			return status
		}
	}
	return s.solveInterior(ctx, limits, !s.options.NoCrossover)
}

// trySimplex runs the simplex method within a budget and returns its work for each iteration.
func (s *Solver) trySimplex(ctx context.Context, limits Limits, budget float64) (status mip.Status, rate float64) {
	work, iterations := s.Work(), s.Iterations()
	status = s.solveSimplex(ctx, limits, int64(budget)+1)
	return status, float64(s.Work()-work) / float64(s.Iterations()-iterations+1)
}
