package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// Completion is the outcome of Complete. Values is nil unless the status is mip.Optimal.
type Completion struct {
	Status mip.Status
	Values []float64
	Work   int64
}

// Complete solves for the continuous columns of m, with the integers fixed at their rounded values in x.
// It gives up after so much work, unless that is 0.
func Complete(ctx context.Context, m *mip.Model, x []float64, tolerances mip.Tolerances, maxWork int64) Completion {
	fixed := m.Relaxation()
	fixed.ColLower, fixed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j, integer := range m.Integer {
		if integer {
			v := math.Round(x[j])
			if !(v >= m.ColLower[j]-tolerances.Feasibility && v <= m.ColUpper[j]+tolerances.Feasibility) {
				return Completion{Status: mip.Infeasible}
			}
			fixed.ColLower[j], fixed.ColUpper[j] = v, v
		}
	}
	result, err := lp.Solve(ctx, fixed, lp.Options{Tolerances: tolerances, Threads: 1, WorkLimit: maxWork})
	if err != nil {
		guard.Repeat(err)
		return Completion{Status: mip.NumericalTrouble}
	}
	c := Completion{Status: result.Status, Work: result.Work}
	if c.Status == mip.Optimal {
		c.Values = result.Solution.Values
	}
	return c
}

// completed returns the integers of x with the best values for the continuous columns, or nil if there are none.
func (hc *Context) completed(ctx context.Context, x []float64) []float64 {
	p := hc.Problem
	if len(p.Integers) == p.NumCols() {
		return x
	}
	c := Complete(ctx, p.Model, x, p.Tolerances, hc.Allowed())
	if hc.OwnWork += c.Work; c.Values == nil && mip.Check(p.Model, x, p.Tolerances) == nil {
		return x
	}
	return c.Values
}

func (hc *Context) offerCompleted(ctx context.Context, x []float64) {
	if x = hc.completed(ctx, x); x != nil {
		hc.Offer(x)
	}
}
