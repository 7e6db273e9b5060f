package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/mip"
)

// QuickBound is [simplex.Solver.QuickBound], or -Inf if the last Solve left no basis.
func (s *Solver) QuickBound(reach float64) float64 {
	if !s.HasBasis() {
		return math.Inf(-1)
	}
	return s.simplex.QuickBound(reach)
}

// ReducedCostError returns by how much the last QuickBound took ReducedCost(j) to be possibly wrong.
func (s *Solver) ReducedCostError(j int) float64 { return s.simplex.ReducedCostError(j) }

// DualCorrection is [simplex.Solver.DualCorrection]. It is empty if the last Solve left no basis.
func (s *Solver) DualCorrection(excess func(j int32) float64) (rows []int32, multipliers []float64) {
	if !s.HasBasis() {
		return nil, nil
	}
	return s.simplex.DualCorrection(excess)
}

// SolveBySimplex goes on from the basis for at most so many iterations, whatever the method is.
// If strict, it uses tolerances near round-off.
func (s *Solver) SolveBySimplex(ctx context.Context, iterations int, strict bool) mip.Status {
	s.answer, s.warm = nil, true
	if strict {
		return s.simplex.SolveStrictly(ctx, simplex.Limits{Iterations: iterations})
	}
	return s.simplex.Solve(ctx, simplex.Limits{Iterations: iterations})
}
