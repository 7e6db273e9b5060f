package view

import (
	"context"
	"fmt"
	"time"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// Relaxing shows a relaxation that has been running for the given time.
func Relaxing(elapsed time.Duration) Section {
	status := statusFact(mip.Unknown)
	status.Detail = "after " + seconds(elapsed)
	return Section{Title: "Relaxation", Facts: []Fact{status}}
}

// Relaxation shows how a linear relaxation ended, and how accurate its solution is.
func Relaxation(ctx context.Context, m *mip.Model, result *lp.Result, elapsed time.Duration) (Section, error) {
	status, objective := statusFact(result.Status), Fact{Label: "Objective", Value: unknown, Detail: senseOf(m)}
	status.Detail = "after " + seconds(elapsed)
	section := Section{Title: "Relaxation"}
	if result.Status == mip.Optimal {
		accuracy, err := lp.Measure(ctx, m, result.Solution)
		if err != nil {
			return section, err
		}
		objective.Value = number(result.Solution.Objective)
		section.Note = fmt.Sprintf("The largest primal violation is %.2g and the largest dual one %.2g. The two objectives agree in %s.",
			accuracy.Primal, accuracy.Dual, counted(accuracy.Figures, "figure"))
	}
	section.Facts = []Fact{
		status, objective,
		{Label: "Simplex", Value: count(result.SimplexIterations), Detail: "iterations"},
		{Label: "Interior point", Value: count(result.InteriorIterations), Detail: "iterations"},
	}
	return section, nil
}
