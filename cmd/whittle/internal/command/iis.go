package command

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/naming"
	"github.com/whittle/whittle/mip"
)

// iisProgressEvery is the time between two lines of progress.
const iisProgressEvery = 2 * time.Second

func iisCommand() *cli.Command {
	return &cli.Command{
		Name:      "iis",
		Usage:     "explain an infeasible model by an irreducible set of constraints that cannot all hold",
		ArgsUsage: "MODEL",
		Flags: solverFlags(
			&cli.BoolFlag{Name: "repair", Usage: "find instead the least total violation that makes the model feasible"},
			fileFlag("output", "write the set, or the repaired model, to `FILE`"),
			&cli.BoolFlag{Name: "keep-bounds", Usage: "take the columns' bounds as given"},
			&cli.BoolFlag{Name: "keep-integrality", Usage: "take integrality as given"},
			&cli.StringSliceFlag{Name: "keep-rows", KeepSpace: true, Usage: "take the rows that match `PATTERN` as given, with * and ? as in a shell; may be repeated"},
		),
		Action: runIIS,
	}
}

func runIIS(c *cli.Context) error {
	if err := checkIISArguments(c); err != nil {
		return err
	}
	started := time.Now()
	ctx, cancel := limitedContext(c)
	defer cancel()
	options := iis.Options{Seed: c.Uint64("seed"), Threads: c.Int("threads")}
	model, err := loadModel(ctx, c, c.Args().First())
	if err == nil {
		warnOfRanges(c, model)
		options.Keep, err = chosenKeep(c, model)
	} else if ctx.Err() != nil {
		err = nil // the end of the context is a status
	}
	switch {
	case err != nil:
		return err
	case c.Bool("repair"):
		return repairModel(ctx, c, model, options, started)
	}
	return explainModel(ctx, c, model, options, started)
}

func checkIISArguments(c *cli.Context) error {
	if err := needArgs(c, 1, 1); err != nil {
		return err
	}
	if c.IsSet("output") {
		if err := checkModelName(c.String("output")); err != nil {
			return err
		}
	}
	return checkOutputs(c, "output")
}

func chosenKeep(c *cli.Context, m *mip.Model) (iis.Keep, error) {
	kept := make([]bool, m.NumRows())
	for _, pattern := range c.StringSlice("keep-rows") {
		glob, err := naming.Pattern(pattern)
		matched := false
		for i := 0; i < len(kept) && err == nil; i++ {
			if glob.MatchString(m.RowName(i)) {
				kept[i], matched = true, true
			}
		}
		if !matched {
			return iis.Keep{}, badInputf("--keep-rows is %q, which matches no row of %s", pattern, c.Args().First())
		}
	}
	return iis.Keep{Bounds: c.Bool("keep-bounds"), Integrality: c.Bool("keep-integrality"), Rows: func(i int) bool { return kept[i] }}, nil
}

// explainModel takes nil for a model that ctx has kept from being read.
func explainModel(ctx context.Context, c *cli.Context, model *mip.Model, options iis.Options, started time.Time) (err error) {
	result, last := &iis.Result{Status: halt.Status(ctx)}, time.Now()
	options.Progress = func(size, needed int) {
		if time.Since(last) >= iisProgressEvery {
			last = time.Now()
			fmt.Fprintf(progressWriter(c), "%d members, %d of them known to be needed\n", size, needed)
		}
	}
	if model != nil {
		setPhase(c, "looking for an infeasible set")
		if result, err = iis.Find(ctx, model, options); err != nil {
			return err
		}
	}
	report := newIISReport(model, result)
	report.Seconds = number(time.Since(started).Seconds())
	if c.Bool("json") {
		err = printJSON(c, report)
	} else {
		printIIS(c, model, result)
	}
	return errors.Join(err, saveIISOutput(c, result.Model, report.Status))
}

// saveIISOutput writes --output, or warns that there is no model for it.
func saveIISOutput(c *cli.Context, model *mip.Model, status string) error {
	switch path := c.String("output"); {
	case !c.IsSet("output"):
	case model == nil:
		warnf(c, "%s is not written: the status is %s", path, status)
	default:
		return saveModel(c, path, model)
	}
	return nil
}
