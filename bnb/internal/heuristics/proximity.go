package heuristics

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Proximity search asks at first for firstStride of the gap.
const firstStride = 0.1

// distance returns the linear function that counts how far the integers have moved from the
// bounds at which the incumbent has them, up to a constant.
func (hc *Context) distance() []float64 {
	d, best := hc.Domain, hc.Incumbent()
	coefs := make([]float64, len(best))
	for _, j := range hc.Problem.Integers {
		switch v := math.Round(best[j]); {
		case d.RootLower[j] == d.RootUpper[j]:
		case v <= d.RootLower[j]:
			coefs[j] = 1
		case v >= d.RootUpper[j]:
			coefs[j] = -1
		}
	}
	return coefs
}

// withRow returns the problem with one more row, coefs·x ≤ side.
func (hc *Context) withRow(coefs []float64, side float64) *mip.Model {
	var row sparse.Matrix
	for j, a := range coefs {
		if a != 0 {
			row.Push(int32(j), a)
		}
	}
	row.EndLine()
	hc.OwnWork += 10 * hc.Problem.Size()
	return problem.WithRows(hc.Problem.Restricted(hc.Domain.RootLower, hc.Domain.RootUpper), &row, []float64{math.Inf(-1)}, []float64{side})
}

// proximity looks for the nearest point that is better than the incumbent by a stride (Fischetti and Monaci, 2014).
type proximity struct{ growth float64 }

func (h *proximity) Run(_ context.Context, hc *Context) {
	p, cutoff := hc.Problem, hc.Cutoff()
	stride := firstStride * math.Pow(resize, h.growth) * hc.GapSize()
	part := hc.withRow(p.Cost, min(cutoff, p.Objective(hc.Incumbent())-stride)-p.Offset)
	part.Cost = hc.distance()
	hc.SolveWithin(part, hc.allowance())
	if hc.Cutoff() < cutoff {
		h.growth = min(h.growth+1, 3)
	} else {
		h.growth--
	}
}
