package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/mip"
)

// A column without a bound is taken to stay within reachFactor times the model's
// largest number, or within minReach, when the round-off on it is paid for.
const reachFactor, minReach = 100, 1e6

// Reach returns what stands in for an infinite bound of m when round-off is paid for.
func Reach(m *mip.Model) float64 {
	largest := 0.0
	for _, numbers := range [][]float64{m.RowLower, m.RowUpper, m.ColLower, m.ColUpper} {
		for _, v := range numbers {
			if size := math.Abs(v); size > largest && size < mip.Infinity {
				largest = size
			}
		}
	}
	for j := range m.NumCols() {
		// A coefficient counts at the value 1, unless its column may be meant to stay far below that.
		unit := 0.0
		for _, bound := range [...]float64{m.ColLower[j], m.ColUpper[j]} {
			if m.Integer[j] || !math.IsInf(bound, 0) {
				unit = max(unit, min(math.Abs(bound), 1))
			}
		}
		_, values := m.Column(j)
		for _, a := range values {
			largest = max(largest, unit*math.Abs(a))
		}
	}
	return max(reachFactor*largest, minReach)
}

// UnfinishedBound returns an objective that no point beats, from wherever the simplex method
// has stopped. It is infinite if the duals there prove nothing.
func (s *Solver) UnfinishedBound(reach float64) float64 {
	sign := s.program.Sign
	if !s.warm {
		return sign * math.Inf(-1)
	}
	perturbed := s.simplex.SafeBound().Quick(reach)
	s.simplex.Results().Bound() // which returns to the true costs if the perturbed ones prove nothing
	return sign * max(sign*perturbed, sign*s.simplex.SafeBound().Quick(reach))
}

// QuickBound is [simplex.SafeBound.Quick] for a program that minimises, or -Inf if the last Solve left no basis.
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

// SolveBySimplex goes on from the basis, whatever the method is. If strict, it uses tolerances near round-off.
func (s *Solver) SolveBySimplex(ctx context.Context, limits Limits, strict bool) mip.Status {
	if strict {
		return s.useSimplex().SolveStrictly(ctx, simplex.Limits(limits))
	}
	return s.useSimplex().solve(ctx, limits)
}
