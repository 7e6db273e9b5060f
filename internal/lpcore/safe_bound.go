package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/mip"
)

// QuickBound is [simplex.SafeBound.Quick], or -Inf if the last Solve left no basis.
func (s *Solver) QuickBound(reach float64) float64 {
	if !s.HasBasis() {
		return math.Inf(-1)
	}
	return s.simplex.SafeBound().Quick(reach)
}

// ReducedCostError returns the error that the last QuickBound allowed for in ReducedCost(j).
func (s *Solver) ReducedCostError(j int) float64 { return s.simplex.SafeBound().ReducedCostError(j) }

// DualCorrection is [simplex.SafeBound.DualCorrection]. It is empty if the last Solve left no basis.
func (s *Solver) DualCorrection(excess func(j int32) float64) (rows []int32, multipliers []float64) {
	if !s.HasBasis() {
		return nil, nil
	}
	return s.simplex.SafeBound().DualCorrection(excess)
}

// SolveBySimplex goes on from the basis for at most so many iterations, whatever the method is.
// If strict, it uses tolerances near round-off.
func (s *Solver) SolveBySimplex(ctx context.Context, iterations int, strict bool) mip.Status {
	if strict {
		return s.useSimplex().SolveStrictly(ctx, simplex.Limits{Iterations: iterations})
	}
	return s.useSimplex().Solve(ctx, simplex.Limits{Iterations: iterations})
}
