package bnb_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var (
	claimModels     = flag.Uint64("claims", 650, "how many models TestNoFalseClaims and TestLogicalClaimsHold each solve")
	claimFirst      = flag.Uint64("claims-first", 0, "the seed of its first model")
	claimFamily     = flag.String("claims-family", "", "the one family that it draws from")
	claimFolder     = flag.String("claims-out", "", "the folder into which it writes each model with a fault")
	claimUnfinished = flag.Bool("claims-unfinished", false, "write the models that end in numerical trouble or at a limit too")
	claimTimeout    = flag.Duration("claims-timeout", time.Minute, "the time after which one of its solves hangs")
)

const (
	// mostUnfinished is the share of solves that may end in numerical trouble or at a limit.
	mostUnfinished = 0.005
	// mostFaultsShown keeps the table of counts in sight.
	mostFaultsShown = 20
)

func TestNoFalseClaims(t *testing.T) { checkClaims(t, *claimFamily, *claimModels) }

func TestLogicalClaimsHold(t *testing.T) {
	families := claims.LogicalFamilies()
	for _, family := range families {
		t.Run(family, func(t *testing.T) { checkClaims(t, family, *claimModels/uint64(len(families))) })
	}
}

func checkClaims(t *testing.T, family string, models uint64) {
	t.Helper()
	shown := 0
	report := func(c *claims.Case, outcomes []claims.Outcome) {
		for _, o := range outcomes {
			if o.Fault != nil && shown < mostFaultsShown {
				shown++
				t.Errorf("%s (%v): %v", c.Model.Name, o.Setting, o.Fault)
			}
		}
		if err := writeCase(t.Context(), c, outcomes); err != nil {
			t.Error(err)
		}
	}
	config := claims.Config{First: *claimFirst, Models: models, Family: family, Timeout: *claimTimeout, Report: report}
	tally, err := claims.Run(t.Context(), config, solveForClaims)
	if err != nil {
		t.Fatal(err)
	}
	t.Log(tally)
	if total := tally.Total; float64(total.Trouble+total.Limits) > mostUnfinished*float64(total.Solves) {
		t.Errorf("%d of %d solves did not finish", total.Trouble+total.Limits, total.Solves)
	}
}

func solveForClaims(ctx context.Context, m *mip.Model, setting claims.Setting) (made []claims.Claim, err error) {
	options := bnb.Options{Tolerances: setting.Tolerances(), Seed: setting.Seed, Threads: setting.Threads, NoPresolve: setting.NoPresolve}
	if setting.NoHeuristics {
		options.Skip = withoutHeuristics()
	}
	if setting.InteriorPoint {
		options.NodeLP = bnb.InteriorPoint
	}
	options.Cutoff, options.HasCutoff, options.NodeLimit = setting.Cutoff, setting.HasCutoff, claims.NodeLimit
	options.Emphasis = map[string]bnb.Emphasis{
		"feasibility": bnb.EmphasizeFeasibility, "bound": bnb.EmphasizeBound, "numerics": bnb.EmphasizeNumerics,
	}[setting.Emphasis]
	options.Parameters = map[string]string{}
	if setting.LongLP {
		options.Parameters = longLP()
	}
	if setting.Large {
		maps.Copy(options.Parameters, asLarge())
	}
	if setting.Scouts {
		options.Parameters["threads/scout-size"] = "0"
	}
	if setting.NoBigM {
		options.Parameters["presolve/max-big-m"] = "0"
	}
	runs := []bnb.Options{options}
	var state []byte
	if setting.Stops() {
		first := options
		first.NodeLimit, first.WorkLimit = cmp.Or(setting.StopAfter, claims.NodeLimit), setting.StopAtWork
		if setting.StopAtSolution {
			first.SolutionLimit = 1
		}
		first.Checkpoint = func(data []byte) { state = data }
		runs = []bnb.Options{first, options}
	}
	for _, options := range runs {
		options.Resume = state
		result, err := bnb.Solve(ctx, m, options)
		if err != nil {
			return made, err
		}
		made = append(made, claims.Claim{Status: result.Status, Solution: result.Solution, Bound: result.Bound, Nodes: result.Nodes})
		if state == nil && result.Status != mip.WorkLimit { // a linear program writes no checkpoint
			break
		}
	}
	return made, nil
}

// writeCase writes the model, its best point and the commands that repeat its bad solves, if it has any.
func writeCase(ctx context.Context, c *claims.Case, outcomes []claims.Outcome) error {
	stem, notes := filepath.Join(*claimFolder, c.Model.Name), ""
	for _, o := range outcomes {
		commands := o.Setting.Commands(stem+".mps", withoutHeuristics())
		if o.Fault != nil {
			notes += fmt.Sprintf("# %v\n%s\n", o.Fault, commands)
		} else if *claimUnfinished && o.Unfinished() {
			notes += fmt.Sprintf("# %v\n%s\n", o.Status, commands)
		}
	}
	if *claimFolder == "" || notes == "" {
		return nil
	}
	if err := os.MkdirAll(*claimFolder, 0o750); err != nil {
		return err
	}
	if best := c.Best().Floats(); best != nil {
		if err := miplib.WriteSolution(stem+".sol", c.Model, &mip.Solution{Objective: c.Model.Objective(best), Values: best}); err != nil {
			return err
		}
	}
	if err := os.WriteFile(stem+".txt", fmt.Appendf(nil, "# rewrites: %q\n%s", c.Rewrites, notes), 0o600); err != nil {
		return err
	}
	return miplib.WriteModel(ctx, stem+".mps", c.Model, miplib.WriteOptions{})
}
