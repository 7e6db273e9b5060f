package view

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// Relaxing shows a relaxation that has been running for the given time.
func Relaxing(p lp.Progress, elapsed time.Duration) Section {
	return relaxation(mip.Unknown, p, "of a point that may be infeasible", elapsed)
}

func relaxation(status mip.Status, p lp.Progress, ofObjective string, elapsed time.Duration) Section {
	return Section{Title: "Relaxation", Facts: []Fact{
		statusFact(status, elapsed),
		{Label: "Objective", Value: number(p.Objective), Detail: ofObjective},
		{Label: "Simplex", Value: count(p.SimplexIterations), Detail: "iterations"},
		{Label: "Interior point", Value: count(p.InteriorIterations), Detail: "iterations"},
	}}
}

// Relaxation shows how a linear relaxation ended, and how accurate its solution is.
func Relaxation(ctx context.Context, m *mip.Model, result *lp.Result, elapsed time.Duration) (Section, error) {
	last := lp.Progress{SimplexIterations: result.SimplexIterations, InteriorIterations: result.InteriorIterations, Objective: math.NaN()}
	if result.Status == mip.Optimal {
		last.Objective = result.Solution.Objective
	}
	section := relaxation(result.Status, last, senseOf(m), elapsed)
	if m.NumLogical() > 0 {
		section.Text = "The relaxation leaves out integrality and the logical constraints: " + census.LogicalOf(m).String() + "."
	}
	if result.Status == mip.Unbounded {
		addRay(&section, m, result.PrimalRay)
	}
	if result.Status != mip.Optimal {
		return section, nil
	}
	accuracy, err := lp.Measure(ctx, m, result.Solution)
	section.Note = fmt.Sprintf("The largest primal violation is %.2g and the largest dual one %.2g. The two objectives agree in %s.",
		accuracy.Primal, accuracy.Dual, counted(accuracy.Figures, "figure"))
	return section, err
}
