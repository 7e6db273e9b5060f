package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "solve a mixed-integer or linear program",
		ArgsUsage: "MODEL",
		Flags: append(solverFlags(
			fileFlag("solution", "keep the best solution so far in `FILE`"),
			&cli.Float64Flag{Name: "gap", Usage: "stop at the relative gap `G`", Value: mip.Tolerances{}.OrDefaults().RelativeGap},
			&cli.Int64Flag{Name: "node-limit", Usage: "stop after `N` nodes", DefaultText: "none"},
			&cli.Float64Flag{Name: "memory-limit", Usage: "stop when the open nodes take `MEGABYTES`", DefaultText: "none"},
			&cli.BoolFlag{Name: "no-presolve", Usage: "search the model as it is"},
			choiceFlag("node-lp", "solve the relaxations by `METHOD`", "auto", "simplex", "ipm"),
			fileFlag("start", "start from the full or partial solution in `FILE`"),
			&cli.StringFlag{Name: "skip", Usage: "leave out `TECHNIQUES`, of " + strings.Join(bnb.Techniques(), ", ")},
			fileFlag("known-optimum", "fail at the first step that excludes the solution in `FILE`"),
			fileFlag("checkpoint", "save the search in `FILE`, and go on from it if it exists"),
			secondsFlag("checkpoint-every", "save the search every `SECONDS`", time.Minute),
			reportFlag(),
		), clusterFlags("search on the workers of the NATS server at `URL`")...),
		Action: runSolve,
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
	started := time.Now()
	ctx, cancel := limitedContext(c)
	defer cancel()
	if c.IsSet("cluster") {
		coordinator, leave, err := connectCluster(ctx, c, c.String("cluster"))
		if err != nil {
			return err
		}
		defer leave()
		options.Cluster = coordinator
	}
	model, err := loadSolveInputs(ctx, c, &options)
	if status := halt.Status(ctx); err != nil && status != mip.Unknown {
		return printSolve(c, &bnb.Result{Status: status, Bound: math.NaN(), Gap: math.NaN()}, time.Since(started))
	}
	if err != nil {
		return err
	}
	warnOfRanges(c, model)
	table, keeper := newProgressTable(c, model, started), followSolution(c.String("solution"), model)
	report := newSearchReport(c, model)
	options.Progress = func(p bnb.Progress) {
		table.show(p)
		keeper.follow(p.Found)
		report.follow(p)
	}
	result, err := bnb.Solve(ctx, model, options)
	writeErr := keeper.finish(c, result)
	if err != nil {
		return errors.Join(checkpoint.explain(err), writeErr)
	}
	// Each of these is worth doing even if another fails.
	return errors.Join(writeErr, printSolve(c, result, time.Since(started)), report.write(result), checkpoint.err)
}

// solveOptions checks the arguments and flags and turns them into options.
func solveOptions(c *cli.Context) (bnb.Options, error) {
	const megabyte = 1 << 20
	gap, nodes, memory := c.Float64("gap"), c.Int64("node-limit"), c.Float64("memory-limit")
	options := bnb.Options{
		Tolerances: mip.Tolerances{RelativeGap: cmp.Or(gap, -1)}, // 0 would mean the default
		Seed:       c.Uint64("seed"), Threads: c.Int("threads"), NoPresolve: c.Bool("no-presolve"),
		NodeLimit: nodes, MemoryLimit: int64(math.Ceil(min(memory*megabyte, math.MaxInt64/2))),
		CheckpointEvery: duration(c, "checkpoint-every"),
		NodeLP:          map[string]bnb.NodeLP{"simplex": bnb.Simplex, "ipm": bnb.InteriorPoint}[c.String("node-lp")],
		Skip:            namesIn(c, "skip"),
	}
	if !(gap >= 0) || math.IsInf(gap, 1) {
		return options, badInputf("--gap is %v; it must be a number from 0", gap)
	}
	if c.IsSet("checkpoint-every") && (!c.IsSet("checkpoint") || duration(c, "checkpoint-every") == 0) {
		return options, badInputf("--checkpoint-every needs --checkpoint, and a time above 0")
	}
	if c.IsSet("cluster") && c.IsSet("known-optimum") {
		return options, badInputf("--known-optimum cannot go with --cluster")
	}
	if c.IsSet("node-limit") && nodes < 1 {
		return options, badInputf("--node-limit is %d; it must be at least 1", nodes)
	}
	if c.IsSet("memory-limit") && !(memory > 0) {
		return options, badInputf("--memory-limit is %v; it must be above 0", memory)
	}
	for _, name := range options.Skip {
		if !slices.Contains(bnb.Techniques(), name) {
			return options, badInputf("--skip names %q%s; the techniques are %s",
				name, suggest.Hint(name, bnb.Techniques()), strings.Join(bnb.Techniques(), ", "))
		}
	}
	if err := needArgs(c, 1, 1); err != nil {
		return options, err
	}
	return options, checkOutputs(c, "solution", "checkpoint", "report")
}

// loadSolveInputs reads the model, and puts the solutions that flags name into options.
func loadSolveInputs(ctx context.Context, c *cli.Context, options *bnb.Options) (*mip.Model, error) {
	model, err := loadModel(ctx, c, c.Args().First())
	if err != nil {
		return nil, err
	}
	if c.IsSet("start") {
		start, err := loadStart(ctx, c, c.String("start"), model)
		if err != nil {
			return nil, err
		}
		options.Start = start.Values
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
