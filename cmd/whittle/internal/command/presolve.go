package command

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func presolveCommand() *cli.Command {
	return &cli.Command{
		Name:      "presolve",
		Usage:     "reduce a model and say how",
		ArgsUsage: "MODEL",
		Flags: solverFlags(
			fileFlag("output", "write the reduced model to `FILE`"),
			fileFlag("record", "write what postsolve needs to `FILE`"),
			&cli.StringFlag{Name: "only", Usage: "run only these `RULES`, separated by commas"},
			&cli.StringFlag{Name: "skip", Usage: "leave out these `RULES`, separated by commas"},
			&cli.StringSliceFlag{Name: "explain", KeepSpace: true, Usage: "tell what became of the row or column `NAME`, in which * and ? are wildcards; may be repeated"},
			&cli.BoolFlag{Name: "keep-duals", Usage: "keep to reductions that can restore a linear program's duals and basis"},
			&cli.BoolFlag{Name: "list", Usage: "list the rules"},
			reportFlag(),
		),
		Action: runPresolve,
	}
}

func runPresolve(c *cli.Context) error {
	if c.Bool("list") {
		return listRules(c)
	}
	options, err := checkPresolveUsage(c)
	if err != nil {
		return err
	}
	ctx, cancel := limitedContext(c)
	defer cancel()
	model, err := loadModel(ctx, c, c.Args().First())
	if err != nil && ctx.Err() != nil {
		warnf(c, "stopped before the model was read; no file is written")
		return printPresolve(c, &presolveReport{Status: halt.Status(ctx).String(), Rules: []ruleReport{}})
	}
	if err != nil {
		return err
	}
	warnOfRanges(c, model)
	setPhase(c, "presolve")
	start := time.Now()
	result, err := presolve.Run(ctx, model, options)
	if err != nil {
		return badInputError{err}
	}
	elapsed := time.Since(start)
	report := describePresolve(model, result, elapsed)
	if result.Stopped && result.Status == presolve.Reduced {
		// A large model's rules stop ahead of the deadline.
		report.Stopped = mip.TimeLimit.String()
		if ctx.Err() != nil {
			report.Stopped = halt.Status(ctx).String()
		}
	}
	if c.IsSet("explain") {
		if report.Explanation, err = explainNames(result, c.StringSlice("explain")); err != nil {
			return err
		}
	}
	setPhase(c, "writing")
	// Each of these is worth doing even if another fails.
	return errors.Join(printPresolve(c, report), savePresolved(c, result), writePresolveReport(c, model, result, elapsed))
}

func checkPresolveUsage(c *cli.Context) (presolve.Options, error) {
	options := presolve.Options{Only: namesIn(c, "only"), Skip: namesIn(c, "skip"), Duals: c.Bool("keep-duals"), Threads: c.Int("threads")}
	if err := needArgs(c, 1, 1); err != nil {
		return options, err
	}
	if c.IsSet("only") && len(options.Only) == 0 {
		return options, badInputf("--only names no rule")
	}
	if err := checkRuleNames(slices.Concat(options.Only, options.Skip)...); err != nil {
		return options, err
	}
	if c.IsSet("output") {
		if err := checkModelName(c.String("output")); err != nil {
			return options, err
		}
	}
	return options, checkOutputs(c, "output", "record", "report")
}

func listRules(c *cli.Context) error {
	if err := needArgs(c, 0, 0); err != nil {
		return err
	}
	type ruleEntry struct {
		Name          string `json:"name"`
		Summary       string `json:"summary"`
		GivesDuals    bool   `json:"gives_duals"`
		NeedsIntegers bool   `json:"needs_integers"`
		CutsFeasible  bool   `json:"cuts_feasible"`
	}
	var entries []ruleEntry
	for _, r := range presolve.Rules() {
		entries = append(entries, ruleEntry{r.Name, r.Summary, r.GivesDuals, r.NeedsIntegers, r.CutsFeasible})
	}
	if c.Bool("json") {
		return printJSON(c, map[string][]ruleEntry{"rules": entries})
	}
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	for _, r := range entries {
		fmt.Fprintf(w, "%s\t%s\n", r.Name, r.Summary)
	}
	return w.Flush()
}

func savePresolved(c *cli.Context, result *presolve.Result) error {
	if result.Model == nil {
		if c.IsSet("output") || c.IsSet("record") {
			warnf(c, "the model has no optimum, so no file is written")
		}
		return nil
	}
	if c.IsSet("output") {
		if err := saveModel(c, c.String("output"), result.Model); err != nil {
			return err
		}
		if result.Model.Sense == mip.Maximize && strings.Contains(strings.ToLower(filepath.Base(c.String("output"))), ".mps") {
			warnf(c, "the model is a maximisation, which CBC 2.10 overlooks in an MPS file: give it -max, or write an .lp file")
		}
	}
	if !c.IsSet("record") {
		return nil
	}
	return atomicfile.Write(c.String("record"), func(w io.Writer) error {
		_, err := result.Record.WriteTo(w)
		return err
	})
}
