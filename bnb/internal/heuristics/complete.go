package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// completionWork is what a completion is taken to cost, for each nonzero.
const completionWork = 100

// Complete solves for the continuous columns of m, with the integers fixed at their rounded values in x.
func Complete(ctx context.Context, m *mip.Model, x []float64, tolerances mip.Tolerances) ([]float64, mip.Status) {
	fixed := m.Relaxation()
	fixed.ColLower, fixed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j, integer := range m.Integer {
		if integer {
			v := math.Round(x[j])
			if !(v >= m.ColLower[j]-tolerances.Feasibility && v <= m.ColUpper[j]+tolerances.Feasibility) {
				return nil, mip.Infeasible
			}
			fixed.ColLower[j], fixed.ColUpper[j] = v, v
		}
	}
	result, err := lp.Solve(ctx, fixed, lp.Options{Tolerances: tolerances, Threads: 1})
	switch {
	case err != nil:
		return nil, mip.NumericalTrouble
	case result.Status != mip.Optimal:
		return nil, result.Status
	}
	return result.Solution.Values, mip.Optimal
}

// offerCompleted offers a feasible point with the best values for its continuous columns.
func (w *Workshop) offerCompleted(ctx context.Context, x []float64) {
	if p := w.Problem; len(p.Integers) < p.NumCols() {
		w.OwnWork += completionWork * int64(p.NumNonzeros())
		if better, status := Complete(ctx, p.Model, x, p.Tolerances); status == mip.Optimal {
			x = better
		}
	}
	w.Offer(x)
}

// offerIfCompletes is offerCompleted for a point whose continuous columns may be wrong.
func (w *Workshop) offerIfCompletes(ctx context.Context, x []float64) {
	p := w.Problem
	w.OwnWork += completionWork * int64(p.NumNonzeros())
	if completed, status := Complete(ctx, p.Model, x, p.Tolerances); status == mip.Optimal {
		w.Offer(completed)
	}
}
