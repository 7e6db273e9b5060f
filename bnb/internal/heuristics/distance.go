package heuristics

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// Local branching starts with firstRadius.
	firstRadius = 10
	// Proximity search asks at first for firstStride of the gap.
	firstStride = 0.1
)

// distance returns the linear function that counts how far the integers have moved from the
// bounds at which the incumbent has them, and its value at the incumbent.
func (hc *Context) distance() (coefs []float64, least float64) {
	d, best := hc.Domain, hc.Incumbent()
	coefs = make([]float64, len(best))
	for _, j := range hc.Problem.Integers {
		switch v := math.Round(best[j]); {
		case d.RootLower[j] == d.RootUpper[j]:
		case v <= d.RootLower[j]:
			coefs[j], least = 1, least+d.RootLower[j]
		case v >= d.RootUpper[j]:
			coefs[j], least = -1, least-d.RootUpper[j]
		}
	}
	return coefs, least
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

// localBranching searches the points within a distance of the incumbent (Fischetti and Lodi, 2003).
type localBranching struct{ growth float64 }

func (h *localBranching) Run(_ context.Context, hc *Context) {
	coefs, least := hc.distance()
	radius, cutoff := math.Ceil(firstRadius*math.Pow(resize, h.growth)), hc.Cutoff()
	switch exhausted := hc.SolveWithin(hc.withRow(coefs, least+radius), hc.allowance()); {
	case hc.Cutoff() < cutoff:
	case exhausted:
		h.growth++
	case radius > 2:
		h.growth--
	}
}

// proximity looks for the nearest point that is better than the incumbent by a stride (Fischetti and Monaci, 2014).
type proximity struct{ growth float64 }

func (h *proximity) Run(_ context.Context, hc *Context) {
	p, cutoff := hc.Problem, hc.Cutoff()
	stride := firstStride * math.Pow(resize, h.growth) * hc.GapSize()
	part := hc.withRow(p.Cost, min(cutoff, p.Objective(hc.Incumbent())-stride)-p.Offset)
	part.Cost, _ = hc.distance()
	hc.SolveWithin(part, hc.allowance())
	if hc.Cutoff() < cutoff {
		h.growth = min(h.growth+1, 3)
	} else {
		h.growth--
	}
}
