package web

import (
	"context"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

func presolveTask(m *mip.Model, f *form) work {
	options, rules := presolve.Options{Only: f.values["rule"], Threads: f.threads}, presolve.Rules()
	if len(options.Only) == 0 {
		f.failf("choose at least one rule")
	}
	options.Only = slices.Compact(slices.Sorted(slices.Values(options.Only)))
	for _, name := range options.Only {
		if !slices.ContainsFunc(rules, func(rule presolve.RuleInfo) bool { return rule.Name == name }) {
			f.failf("there is no rule %q", name)
		}
	}
	if len(options.Only) == len(rules) {
		f.notef("all rules")
	} else {
		f.notef("the rules %s", strings.Join(options.Only, ", "))
	}
	return work{run: func(ctx context.Context, started time.Time) (outcome, error) {
		result, err := presolve.Run(ctx, m, options)
		if err != nil {
			return outcome{}, err
		}
		done := outcome{sections: []view.Section{view.Presolve(m, result, time.Since(started))}, infeasible: result.Status == presolve.Infeasible}
		if result.Model != nil {
			done.files = []file{
				modelFile("Reduced MPS", "-reduced.mps", result.Model, miplib.FreeMPS),
				modelFile("Reduced LP", "-reduced.lp", result.Model, miplib.LP),
				{"Postsolve record", ".record", func(_ context.Context, w io.Writer) error {
					_, err := result.Record.WriteTo(w)
					return err
				}},
			}
		}
		return done, nil
	}}
}

func orderingTask(m *mip.Model, f *form) work {
	reduce := f.presolve()
	return work{run: func(ctx context.Context, _ time.Time) (outcome, error) {
		ordered := m
		if reduce {
			result, err := presolve.Run(ctx, m, presolve.Options{})
			if err != nil {
				return outcome{}, err
			}
			if ordered = result.Model; ordered == nil {
				section := view.Section{Text: "Presolve finds that the model has no optimum, and leaves nothing to order."}
				return outcome{sections: []view.Section{section}, infeasible: result.Status == presolve.Infeasible}, nil
			}
		}
		section, err := view.Cholesky(ctx, ordered)
		return outcome{sections: []view.Section{section}}, err
	}}
}
