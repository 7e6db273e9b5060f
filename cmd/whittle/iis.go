package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/iis"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

// iisProgressEvery is the time between two lines of progress.
const iisProgressEvery = 2 * time.Second

func iisCommand() *cli.Command {
	return &cli.Command{
		Name:      "iis",
		Usage:     "explain an infeasible model by an irreducible set of constraints that cannot all hold",
		ArgsUsage: "MODEL",
		Flags:     solverFlags(fileFlag("output", "write the set as a model to `FILE`")),
		Action:    runIIS,
	}
}

func runIIS(c *cli.Context) error {
	if err := checkIISArguments(c); err != nil {
		return err
	}
	started := time.Now()
	ctx, cancel := limitedContext(c)
	defer cancel()
	model, result, err := loadAndExplain(ctx, c)
	if err != nil {
		return err
	}
	var conflict *mip.Model
	if result.Status == mip.Infeasible {
		conflict = result.Set.Model(model)
	}
	report := newIISReport(result, model, conflict)
	report.Seconds = number(time.Since(started).Seconds())
	if c.Bool("json") {
		err = printJSON(c, report)
	} else {
		printIIS(c, report, conflict)
	}
	switch path := c.String("output"); {
	case !c.IsSet("output"):
	case conflict == nil:
		warnf(c, "%s is not written: the status is %s", path, report.Status)
	default:
		err = errors.Join(err, saveModel(c, path, conflict))
	}
	return err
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

func loadAndExplain(ctx context.Context, c *cli.Context) (*mip.Model, *iis.Result, error) {
	model, err := loadModel(ctx, c, c.Args().First())
	if status := halt.Status(ctx); err != nil && status != mip.Unknown {
		return nil, &iis.Result{Status: status}, nil
	}
	if err != nil {
		return nil, nil, err
	}
	warnOfRanges(c, model)
	setPhase(c, "looking for an infeasible set")
	last := time.Now()
	result, err := iis.Find(ctx, model, iis.Options{Seed: c.Uint64("seed"), Threads: c.Int("threads"), Progress: func(size, needed int) {
		if time.Since(last) >= iisProgressEvery {
			last = time.Now()
			fmt.Fprintf(progressWriter(c), "%d members, %d of them known to be needed\n", size, needed)
		}
	}})
	return model, result, err
}
