package ampl

import (
	"context"
	"math"
	"time"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const (
	// dualsGrace is how long the duals may take past a time limit or an interrupt.
	// Pyomo kills its solver a second after the limit.
	dualsGrace = 300 * time.Millisecond
	// roundOff is the share of the objective by which two equal ones may differ.
	roundOff = 1e-9
)

// Priced returns the incumbent with the duals of the linear program that its choices
// leave, or as it is if they are not found soon after the end of ctx. That program's own
// solution, to which they belong, takes the incumbent's place if it is feasible and no worse.
func Priced(ctx context.Context, m *mip.Model, incumbent *mip.Solution, options lp.Options) *mip.Solution {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(dualsGrace, cancel) })()
	fixed, err := m.Fixed(incumbent.Values)
	if err != nil {
		return incumbent
	}
	result, err := lp.Solve(longer, fixed, options)
	if err != nil || result.Status != mip.Optimal {
		return incumbent
	}
	best := result.Solution
	priced := mip.Solution{
		Objective: incumbent.Objective, Values: incumbent.Values,
		Duals: best.Duals[:m.NumRows()], ReducedCosts: best.ReducedCosts, // the rows of active indicators follow the model's
	}
	loss := m.Sense.Sign() * (best.Objective - incumbent.Objective)
	if loss <= roundOff*max(1, math.Abs(incumbent.Objective)) && mip.Check(m, best.Values, options.Tolerances) == nil {
		priced.Objective, priced.Values = best.Objective, best.Values
	}
	return &priced
}
