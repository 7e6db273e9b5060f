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

// face looks for an integral point among the optima of a dual degenerate LP. All
// have the same objective, so the search needs none, and any point ends it.
type face struct{}

func (*face) Run(_ context.Context, hc *Context) {
	hc.OwnWork += int64(10 * (hc.Problem.NumCols() + hc.Problem.NumRows()))
	if problem.HasCosts(hc.Problem.Model) && tiedShare(hc) >= minTiedShare {
		hc.SolveWithin(optimalFace(hc), hc.allowance())
	}
}

func tiedShare(hc *Context) float64 {
	free, tied, costs := 0.0, 0.0, hc.LP.ReducedCosts()
	for _, j := range hc.Problem.Integers {
		if hc.Domain.Fixed(j) {
			continue
		}
		if free++; math.Abs(costs[j]) <= hc.Problem.Tolerances.Dual && hc.LP.ColStatus(int(j)) != mip.Basic {
			tied++
		}
	}
	return tied / max(free, 1)
}

// optimalFace returns the node's problem, without costs, with every column and row that has a dual held where it is.
func optimalFace(hc *Context) *mip.Model {
	p, x := hc.Problem, hc.LP.Values()
	part := p.Restricted(hc.Domain.RootLower, hc.Domain.RootUpper)
	part.Cost, part.RowLower, part.RowUpper = make([]float64, p.NumCols()), slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for j, cost := range hc.LP.ReducedCosts() {
		if math.Abs(cost) > p.Tolerances.Dual {
			part.ColLower[j], part.ColUpper[j] = x[j], x[j]
		} else {
			part.ColLower[j], part.ColUpper[j] = hc.LP.Bounds(int32(j))
		}
	}
	for i, dual := range hc.LP.Duals()[:p.NumRows()] {
		if dual > p.Tolerances.Dual && !math.IsInf(p.RowLower[i], 0) {
			part.RowUpper[i] = p.RowLower[i]
		} else if dual < -p.Tolerances.Dual && !math.IsInf(p.RowUpper[i], 0) {
			part.RowLower[i] = p.RowUpper[i]
		}
	}
	return part
}
