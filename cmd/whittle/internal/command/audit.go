package command

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/audit"
)

func auditCommand() *cli.Command {
	return &cli.Command{
		Name:      "audit",
		Usage:     "test the reductions, and shrink a model that shows a fault",
		ArgsUsage: "MODEL... | --random N",
		Description: "--time-limit is for each model, or under --ablate for each solve, or under --random for the whole run.\n" +
			"What it cuts short is reported as undecided. A fault gives exit status 1.",
		Flags: solverFlags(
			&cli.StringFlag{Name: "only", Usage: "audit only these `RULES`, separated by commas"},
			fileFlag("reference", "carry the solution in `FILE` through every step"),
			&cli.IntFlag{Name: "random", Usage: "audit `N` generated models, from --seed on", DefaultText: "none"},
			countFlag("max-faults", "with --random, stop after `N` faults", 1),
			&cli.StringFlag{Name: "output", Usage: "write shrunk models into the folder `DIR`", Value: ".", TakesFile: true},
			&cli.BoolFlag{Name: "ablate", Usage: "show what each rule is worth, by leaving it out"},
			countFlag("seeds", "with --ablate, search each reduced model with `N` seeds", 1),
			&cli.BoolFlag{Name: "csv", Usage: "with --ablate, print a line for each model, rule and seed"},
		),
		Action: runAudit,
	}
}

func runAudit(c *cli.Context) error {
	options, err := checkAuditUsage(c)
	switch {
	case err != nil:
		return err
	case c.Bool("ablate"):
		return runAblation(c, options)
	}
	summary := &auditSummary{Verdict: audit.Passed, Audits: []auditReport{}}
	start := time.Now()
	if c.IsSet("random") {
		err = auditRandom(c, options, summary)
	} else {
		err = auditModels(c, options, summary)
	}
	if err != nil {
		return err
	}
	summary.Seconds = time.Since(start).Seconds()
	return summary.finish(c)
}

func checkAuditUsage(c *cli.Context) (audit.Options, error) {
	options := audit.Options{
		Only: namesIn(c, "only"),
		Seed: c.Uint64("seed"), Seeds: c.Int("seeds"), Threads: c.Int("threads"), MaxFaults: c.Int("max-faults"),
	}
	random, ablate := c.IsSet("random"), c.Bool("ablate")
	switch info, err := os.Stat(c.String("output")); {
	case random && (c.NArg() > 0 || ablate):
		return options, badInputf("--random takes neither a model nor --ablate")
	case random && c.Int("random") < 1:
		return options, badInputf("--random is %d; it must be at least 1", c.Int("random"))
	case !random && c.NArg() == 0:
		return options, needArgs(c, 1, -1)
	case !random && c.IsSet("max-faults"):
		return options, badInputf("--max-faults needs --random")
	case c.IsSet("reference") && (c.NArg() != 1 || ablate):
		return options, badInputf("--reference needs exactly one model, and no --ablate")
	case c.Bool("csv") && (!ablate || c.Bool("json")):
		return options, badInputf("--csv needs --ablate, and no --json")
	case c.IsSet("seeds") && !ablate:
		return options, badInputf("--seeds needs --ablate")
	case c.IsSet("only") && len(options.Only) == 0:
		return options, badInputf("--only names no rule")
	case err != nil || !info.IsDir():
		return options, badInputf("--output %s is not a folder", c.String("output"))
	}
	if c.IsSet("output") {
		if err := checkPaths(nil, []string{filepath.Join(c.String("output"), "fault.lp")}); err != nil {
			return options, err
		}
	}
	// A mistyped name should not wait for the models before it.
	for _, arg := range c.Args().Slice() {
		path, err := findModel(arg)
		if err == nil && path != "-" {
			_, err = os.Stat(path)
		}
		if err != nil {
			return options, badInputError{err}
		}
	}
	return options, checkRuleNames(options.Only...)
}

func auditRandom(c *cli.Context, options audit.Options, summary *auditSummary) error {
	ctx, cancel := limitedContext(c)
	defer cancel()
	report, err := audit.Random(ctx, c.Int("random"), options)
	if err != nil {
		return err
	}
	return summary.add(c, "random", report)
}

func auditModels(c *cli.Context, options audit.Options, summary *auditSummary) error {
	for _, path := range c.Args().Slice() {
		ctx, cancel := limitedContext(c)
		report, err := auditFile(ctx, c, path, options)
		if err != nil && ctx.Err() != nil {
			report, err = &audit.Report{Models: 1, Undecided: 1, Doubts: []string{"stopped before the model was read"}}, nil
		}
		cancel()
		if err != nil {
			return err
		}
		if err := summary.add(c, path, report); err != nil {
			return err
		}
	}
	return nil
}

func auditFile(ctx context.Context, c *cli.Context, path string, options audit.Options) (*audit.Report, error) {
	model, err := loadModel(ctx, c, path)
	if err != nil {
		return nil, err
	}
	if c.IsSet("reference") {
		reference, err := loadSolution(ctx, c, c.String("reference"), model)
		if err != nil {
			return nil, err
		}
		options.Reference = reference.Values
	}
	report, err := audit.Model(ctx, model, options)
	if err != nil {
		return nil, badInputf("%s: %w", path, err)
	}
	return report, nil
}
