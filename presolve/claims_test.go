package presolve_test

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/internal/trace"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

var (
	claimModels = flag.Uint64("claims", 390, "how many models TestNoFalseReductions presolves")
	claimFirst  = flag.Uint64("claims-first", 0, "the seed of its first model")
	claimFamily = flag.String("claims-family", "", "the one family that it draws from")
)

// The models have big-M rows, wide ranges and large coefficients, and only the exact oracle judges.
func TestNoFalseReductions(t *testing.T) {
	const parts = 2
	for part := range uint64(parts) {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			for k := part; k < *claimModels; k += parts {
				checkReductions(t, *claimFirst+k, *claimFamily)
			}
		})
	}
}

func TestLogicalReductionsHold(t *testing.T) {
	families := claims.LogicalFamilies()
	for _, family := range families {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			for k := range *claimModels / uint64(len(families)) {
				checkReductions(t, *claimFirst+k, family)
			}
		})
	}
}

// Each of these once failed: by round-off in a large side, in the offset, or in a chain of eliminations.
func TestRareRoundOffIsPaidFor(t *testing.T) {
	for family, seeds := range map[string][]uint64{
		"balances":           {2898, 7773, 16470, 39311, 53728, 58408},
		"components":         {22687},
		"extreme-costs":      {11037},
		"linear":             {6763, 7075, 9350, 14433, 23715, 38561, 78523},
		"mixed-disjunctions": {22573, 78941},
		"nearly-parallel":    {40452},
		"pins": {
			2303, 3032, 4903, 12092, 12416, 12423, 12612, 13488, 19420, 22067, 27687, 37124, 42935, 49570, 93299, 97846,
			246157, 291387, 301228, 356048, 387105, 461493, 496442,
		},
		"products": {7716, 9042, 10927, 17544, 23420, 15015626, 24223494},
		// In these, sparsify swelled a row of ones until its own entries were round-off.
		"piecewise": {1035, 1545, 3789},
	} {
		for _, seed := range seeds {
			checkReductions(t, seed, family)
		}
	}
}

func checkReductions(t *testing.T, seed uint64, family string) {
	t.Helper()
	c, err := claims.Generate(seed, family)
	if err != nil {
		t.Fatal(err)
	}
	c.AskOracle(t.Context())
	check := func(c *claims.Case, options presolve.Options) bool {
		result := run(t, c.Model, options)
		stage := &trace.Stage{Model: result.Model, Infeasible: result.Status == presolve.Infeasible, Record: result.Record}
		fault := judgeStage(t.Context(), c, stage)
		if fault != nil {
			t.Errorf("%s, quick %v: %v; %s", c.Model.Name, options.Quick, fault, firstBadStep(t, c, options))
		}
		return fault == nil
	}
	if tight := c.Tightened(); check(c, presolve.Options{Thorough: true}) && check(c, presolve.Options{Quick: true}) && tight != nil {
		check(tight, presolve.Options{Quick: seed%3 == 0})
	}
}

func judgeStage(ctx context.Context, c *claims.Case, stage *trace.Stage) *claims.Fault {
	if stage.Model != nil {
		return c.JudgeReduced(ctx, stage.Model, stage.Values)
	}
	if !stage.Infeasible && c.MayBeUnbounded() {
		return nil
	}
	return c.Judge(claims.Claim{Status: mip.Infeasible}, claims.Gap{})
}

// firstBadStep repeats a run and judges each step. A quick run has no steps, so a full one stands in for it.
func firstBadStep(t *testing.T, c *claims.Case, options presolve.Options) string {
	t.Helper()
	before, story := c.Model, ""
	hooks := &trace.Hooks{Step: func(r trace.Run) {
		if story != "" {
			return
		}
		stage := r.Stage()
		if stage.Model != nil {
			stage.Model.ColNames, stage.Model.RowNames = stage.Names()
		}
		if fault := judgeStage(t.Context(), c, stage); fault != nil {
			rule, _ := r.Rule()
			story = fmt.Sprintf("first by %s: %v\n%s\nin\n%s", rule, fault, strings.Join(r.Edits().Texts, "\n"), testmodel.Text(before))
		}
		before = stage.Model
	}}
	options.Quick = false
	if _, err := presolve.Run(trace.With(t.Context(), hooks), c.Model, options); err != nil {
		t.Fatal(err)
	}
	return story
}
