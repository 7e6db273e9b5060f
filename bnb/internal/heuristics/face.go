package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/mip"
)

// minTiedShare of the free integers must be nonbasic at no cost for the face to be worth a search.
const minTiedShare = 0.1

// face looks for a whole point among the optima of a dual degenerate LP. All
// have the same objective, so the search needs none, and any point ends it.
type face struct{}

func (*face) Run(_ context.Context, w *Workshop) {
	w.OwnWork += int64(10 * (w.Problem.NumCols() + w.Problem.NumRows()))
	if problem.HasCosts(w.Problem.Model) && tiedShare(w) >= minTiedShare {
		w.SolveWithin(optimalFace(w), w.allowance())
	}
}

func tiedShare(w *Workshop) float64 {
	free, tied, costs := 0.0, 0.0, w.LP.ReducedCosts()
	for _, j := range w.Problem.Integers {
		if w.Domain.Fixed(j) {
			continue
		}
		if free++; math.Abs(costs[j]) <= w.Problem.Tolerances.Dual && w.LP.ColStatus(int(j)) != mip.Basic {
			tied++
		}
	}
	return tied / max(free, 1)
}

// optimalFace returns the node's problem, without costs, with every column and row that has a dual held where it is.
func optimalFace(w *Workshop) *mip.Model {
	p, x := w.Problem, w.LP.Values()
	part := p.Restricted(w.Domain.RootLower, w.Domain.RootUpper)
	part.Cost, part.RowLower, part.RowUpper = make([]float64, p.NumCols()), slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for j, cost := range w.LP.ReducedCosts() {
		if math.Abs(cost) > p.Tolerances.Dual {
			part.ColLower[j], part.ColUpper[j] = x[j], x[j]
		} else {
			part.ColLower[j], part.ColUpper[j] = w.LP.Bounds(int32(j))
		}
	}
	for i, dual := range w.LP.Duals()[:p.NumRows()] {
		if dual > p.Tolerances.Dual && !math.IsInf(p.RowLower[i], 0) {
			part.RowUpper[i] = p.RowLower[i]
		} else if dual < -p.Tolerances.Dual && !math.IsInf(p.RowUpper[i], 0) {
			part.RowLower[i] = p.RowUpper[i]
		}
	}
	return part
}
