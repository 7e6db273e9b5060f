package lp

import (
	"context"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// The dual simplex method first gets this much work for each row, column and
	// nonzero, which is less than the interior-point method ever needs.
	trialWork = 100
	// It then goes on until it has used this share of the interior point's expected work.
	simplexShare = 0.3
	// A factor with more entries than this would take over two gigabytes.
	maxFactorEntries = 250e6
)

// solveCold picks a method by counted work. The cost of the interior point is
// known from its factor, that of the simplex method only by trying. So the
// latter gets a budget in proportion to the former.
func (s *Solver) solveCold(ctx context.Context, limits Limits) mip.Status {
	size, before := int64(s.simplex.NumNonzeros()+s.NumRows()+s.NumCols()), s.Work()
	if status := s.solveSimplex(ctx, limits, trialWork*size); status != mip.IterationLimit {
		return status
	}
	s.loadInterior()
	work, entries, err := s.interior.solver.Estimate(ctx, &s.interior.problem)
	switch budget := int64(simplexShare*work) - (s.Work() - before); {
	case err != nil:
		return halt.Status(ctx)
	case entries > maxFactorEntries:
		return s.solveSimplex(ctx, limits, 0)
	case budget > 0:
		if status := s.solveSimplex(ctx, limits, budget); status != mip.IterationLimit {
			return status
		}
	}
	return s.solveInterior(ctx, limits, !s.options.NoCrossover)
}
