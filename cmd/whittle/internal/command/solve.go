package command

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "solve a mixed-integer or linear program",
		ArgsUsage: "MODEL",
		Flags:     solveFlags(),
		Action:    runSolve,
	}
}

func runSolve(c *cli.Context) error {
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	checkpoint, err := useCheckpoint(c, &options)
	if err != nil {
		return err
	}
	limitHeap(options.MaxMemory)
	started := time.Now()
	ctx, cancel := limitedContext(c)
	defer cancel()
	if c.IsSet("cluster") {
		setPhase(c, "connecting")
		coordinator, leave, err := connectCluster(ctx, c, c.String("cluster"))
		if err != nil {
			return err
		}
		defer leave()
		options.Cluster = coordinator
	}
	model, err := loadSolveInputs(ctx, c, &options)
	if status := halt.Status(ctx); err != nil && status != mip.Unknown {
		result := &bnb.Result{Status: status, Bound: math.NaN(), Gap: math.NaN()}
		proved, _ := writeProof(ctx, c, &mip.Model{}, result, &options) // which says that there is none
		return printSolve(c, nil, result, proved, time.Since(started), time.Since(started))
	}
	if err != nil {
		return err
	}
	reading := time.Since(started)
	warnOfRanges(c, model)
	table, keeper := newProgressTable(c, model, started), followSolution(c.String("solution"), model)
	report := newSearchReport(c, model)
	options.Progress = func(p bnb.Progress) {
		table.show(p)
		keeper.follow(p.Found)
		report.follow(p)
	}
	result, err := bnb.Solve(ctx, model, options)
	var proved *proofReport
	var proofErr error
	if err == nil {
		keeper.follow(result.Solution) // since the proof may take long
		proved, proofErr = writeProof(ctx, c, model, result, &options)
	}
	setPhase(c, "writing")
	writeErr := errors.Join(proofErr, keeper.finish(c, result))
	if err != nil {
		return errors.Join(checkpoint.explain(err), writeErr)
	}
	// Each of these is worth doing even if another fails.
	writeErr = errors.Join(writeErr, writePool(c, model, result.Pool), writeFixedDuals(ctx, c, model, result.Solution))
	return errors.Join(writeErr, printSolve(c, model, result, proved, reading, time.Since(started)), report.write(result), checkpoint.err)
}

// loadSolveInputs reads the model, and puts the solutions and priorities that it holds or flags name into options.
func loadSolveInputs(ctx context.Context, c *cli.Context, options *bnb.Options) (*mip.Model, error) {
	var extras miplib.NLExtras
	reading := readOptions(c)
	reading.Extras = func(found miplib.NLExtras) { extras = found }
	model, err := loadModelWith(ctx, c, c.Args().First(), reading)
	if err != nil {
		return nil, err
	}
	useExtras(options, model, extras)
	if c.IsSet("start") {
		start, err := loadStart(ctx, c, c.String("start"), model)
		if err != nil {
			return nil, err
		}
		options.Start = start.Values
	}
	if c.IsSet("priorities") {
		options.Priorities, err = untilDone(ctx, func() ([]mip.Priority, error) {
			return miplib.ReadPriorities(ctx, c.String("priorities"), model, readOptions(c))
		})
		if err != nil {
			return nil, err
		}
	}
	if c.IsSet("known-optimum") {
		known, err := loadSolution(ctx, c, c.String("known-optimum"), model)
		if err != nil {
			return nil, err
		}
		if err := mip.Check(model, known.Values, options.Tolerances); err != nil {
			return nil, badInputf("%s is not feasible: %v", c.String("known-optimum"), err)
		}
		options.KnownOptimum = known.Values
	}
	return model, nil
}
