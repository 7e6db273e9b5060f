package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// Without a time limit, ranging gets as long as the solve took, but at least
// rangingPatience. It can take far longer than the solve, whose result waits for it.
const rangingPatience = 10 * time.Second

// addSensitivity adds the duals and ranges of an LP's optimum, or says why some are missing.
func (o *outcome) addSensitivity(ctx context.Context, m *mip.Model, optimum *mip.Solution, prefix string, solving time.Duration) {
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(rangingPatience, solving))
		defer cancel()
	}
	optimum, err := withDuals(ctx, m, optimum)
	if err != nil {
		o.sections = append(o.sections, view.Section{Title: "Duals", Warnings: []string{whyMissing("duals", err)}})
		return
	}
	costs, sides, err := lp.Ranges(ctx, m, optimum.Basis)
	duals := view.Duals(m, optimum, sides)
	o.files = append(o.files, file{"Duals CSV", prefix + "-duals.csv", func(_ context.Context, w io.Writer) error {
		return view.WriteDualsCSV(w, m, optimum)
	}})
	if err != nil {
		duals.Warnings = []string{whyMissing("ranges", err)}
	} else {
		o.files = append(o.files, file{"Ranges CSV", prefix + "-ranges.csv", func(_ context.Context, w io.Writer) error {
			return view.WriteRangesCSV(w, m, costs, sides)
		}})
	}
	o.sections = append(o.sections, duals, view.ReducedCosts(m, optimum, costs))
}

// withDuals solves the LP again if its optimum came from the search, which keeps no duals.
func withDuals(ctx context.Context, m *mip.Model, optimum *mip.Solution) (*mip.Solution, error) {
	if len(optimum.Duals) == m.NumRows() && len(optimum.ReducedCosts) == m.NumCols() {
		return optimum, nil
	}
	result, err := lp.Solve(ctx, m, lp.Options{})
	switch {
	case err != nil:
		return nil, err
	case result.Status == mip.Optimal:
		return result.Solution, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("their solve ended with the status %v", result.Status)
}

func whyMissing(what string, err error) string {
	reason := err.Error()
	switch {
	case errors.Is(err, context.Canceled):
		reason = "the job was stopped first"
	case errors.Is(err, context.DeadlineExceeded):
		reason = "their time ran out; set a longer time limit to get them"
	}
	return "The " + what + " are missing: " + reason + "."
}
