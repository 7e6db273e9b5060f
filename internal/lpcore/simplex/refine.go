package simplex

import "math"

// Round-off in the basic values is corrected once it passes this share of the objective.
const visibleError = 1e-7

// Refine follows an optimal Solve with a step of iterative refinement. A residual below
// the last digit of a row's terms can still show in the objective, if the row's dual
// is large. So Refine sums the residuals precisely, and absorbs them if they show.
func (s *Solver) Refine() {
	it := &s.it
	it.values.computePreciseResidual()
	shown := 0.0
	for i, r := range it.values.residual {
		shown += it.costs.dual[i] * r
	}
	if math.Abs(shown) > visibleError*(1+math.Abs(s.lp.ModelObjective(it.objective))) {
		it.values.absorbResidual()
		it.recomputeObjective()
		s.results.forget()
		s.results.setBound(it.objective)
	}
}
