// Package duals prices the solution of an integer program, for the callers that expect duals with it.
package duals

import (
	"context"
	"math"
	"time"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const (
	// Grace is how long the duals may take past a time limit or an interrupt.
	// Pyomo kills its solver a second after the limit.
	Grace = 300 * time.Millisecond
	// roundOff is the share of the objective by which two equal ones may differ.
	roundOff = 1e-9
)

// Priced returns the incumbent with the duals of the linear program that its integers and logical
// choices leave, or as it is if those are not found. That program's own solution, to which they
// belong, takes the incumbent's place if it is feasible and no worse.
func Priced(ctx context.Context, m *mip.Model, incumbent *mip.Solution, options lp.Options) (priced *mip.Solution, found bool) {
	if priced = SolveFixed(ctx, m, incumbent.Values, options); priced == nil {
		return incumbent, false
	}
	loss := m.Sense.Sign() * (priced.Objective - incumbent.Objective)
	if loss > roundOff*max(1, math.Abs(incumbent.Objective)) || mip.Check(m, priced.Values, options.Tolerances) != nil {
		priced.Objective, priced.Values = incumbent.Objective, incumbent.Values
	}
	return priced, true
}

// SolveFixed returns the best solution with the integers and logical choices of x, or nil.
func SolveFixed(ctx context.Context, m *mip.Model, x []float64, options lp.Options) *mip.Solution {
	fixed, err := m.Fixed(x)
	if err != nil {
		return nil
	}
	result, err := lp.Solve(ctx, fixed, options)
	if err != nil || result.Status != mip.Optimal {
		return nil
	}
	if fixed.NumRows() > m.NumRows() { // the rows of active indicators are not the model's
		result.Solution.Duals, result.Solution.Basis = result.Solution.Duals[:m.NumRows()], nil
	}
	return result.Solution
}
