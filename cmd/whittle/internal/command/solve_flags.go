package command

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/mip"
)

// emphases names the values of bnb.Emphasis, in order.
func emphases() []string { return []string{"balanced", "feasibility", "bound", "numerics"} }

func solveFlags() []cli.Flag {
	return append(solverFlags(slices.Concat([]cli.Flag{fileFlag("solution", "keep the best solution so far in `FILE`")}, dualsFlags(), poolFlags(), []cli.Flag{
		fileFlag("proof", "prove the answer in exact arithmetic, and write the VIPR certificate to `FILE`"),
		&cli.Float64Flag{Name: "gap", Usage: "stop at the relative gap `G`", Value: mip.Tolerances{}.OrDefaults().RelativeGap},
		&cli.Float64Flag{Name: "absolute-gap", Usage: "stop when the bound is within `G` of the incumbent", DefaultText: "1e-06"},
		&cli.Float64Flag{Name: "cutoff", Usage: "want only solutions with the objective `V` or better", DefaultText: "none"},
		&cli.Int64Flag{Name: "node-limit", Usage: "stop after `N` nodes", DefaultText: "none"},
		&cli.Int64Flag{Name: "solution-limit", Usage: "stop at the `N`th incumbent", DefaultText: "none"},
		&cli.Float64Flag{Name: "work-limit", Usage: "stop after `W` units of about a second, at the same point in every run", DefaultText: "none"},
		&cli.Float64Flag{Name: "memory-limit", Usage: "stop when the open nodes take `MEGABYTES`", DefaultText: "none"},
		&cli.Float64Flag{Name: "max-memory", Usage: "keep the whole process within `MEGABYTES`", DefaultText: "the machine's or cgroup's"},
		choiceFlag("emphasis", "aim at `GOAL`", emphases()...),
		&cli.StringSliceFlag{Name: "set", Usage: "set a parameter, as `NAME=VALUE`; may be repeated"},
		fileFlag("parameters", "set the parameters in `FILE`"),
		fileFlag("priorities", "branch by the priorities in `FILE`"),
		&cli.BoolFlag{Name: "no-presolve", Usage: "search the model as it is"},
		choiceFlag("node-lp", "solve the relaxations by `METHOD`", "auto", "simplex", "ipm"),
		fileFlag("start", "start from the full or partial solution in `FILE`"),
		&cli.StringFlag{Name: "skip", Usage: "leave out `TECHNIQUES`, of " + strings.Join(bnb.Techniques(), ", ")},
		fileFlag("known-optimum", "fail at the first step that excludes the solution in `FILE`"),
		fileFlag("checkpoint", "save the search in `FILE`, and go on from it if it exists"),
		secondsFlag("checkpoint-every", "save the search every `SECONDS`", time.Minute),
		&cli.BoolFlag{Name: "verbose", Usage: "log each rule, separator and heuristic at the root, and a line every second"},
		reportFlag(),
	})...), clusterFlags("search on the workers of the NATS server at `URL`")...)
}

// solveOptions checks the arguments and flags and turns them into options.
func solveOptions(c *cli.Context) (bnb.Options, error) {
	if err := cmp.Or(checkSolveNumbers(c), checkSolveChoices(c), checkPoolFlags(c)); err != nil {
		return bnb.Options{}, err
	}
	parameters, err := chosenParameters(c)
	options := bnb.Options{
		Tolerances: chosenGaps(c), Seed: c.Uint64("seed"), Threads: c.Int("threads"), NoPresolve: c.Bool("no-presolve"),
		NodeLimit: c.Int64("node-limit"), SolutionLimit: c.Int64("solution-limit"), WorkLimit: c.Float64("work-limit"),
		MemoryLimit: megabytes(c, "memory-limit"), MaxMemory: maxMemory(c),
		Cutoff: c.Float64("cutoff"), HasCutoff: c.IsSet("cutoff"),
		Emphasis: bnb.Emphasis(slices.Index(emphases(), c.String("emphasis"))), Parameters: parameters, Skip: namesIn(c, "skip"),
		NodeLP:          map[string]bnb.NodeLP{"simplex": bnb.Simplex, "ipm": bnb.InteriorPoint}[c.String("node-lp")],
		CheckpointEvery: duration(c, "checkpoint-every"), Verbose: c.Bool("verbose"), Pool: c.Int("pool"), PoolGap: chosenPoolGap(c),
	}
	if err := cmp.Or(err, needArgs(c, 1, 1)); err != nil {
		return options, err
	}
	return options, cmp.Or(checkOutputs(c, "solution", "duals", "table", "proof", "checkpoint", "report"), checkPoolOutput(c))
}

// chosenGaps asks for a gap of 0 by -1, since 0 would mean the default.
func chosenGaps(c *cli.Context) mip.Tolerances {
	gaps := mip.Tolerances{RelativeGap: cmp.Or(c.Float64("gap"), -1)}
	if c.IsSet("absolute-gap") {
		gaps.AbsoluteGap = cmp.Or(c.Float64("absolute-gap"), -1)
	}
	return gaps
}

func checkSolveNumbers(c *cli.Context) error {
	for _, flag := range []string{"gap", "absolute-gap"} {
		if gap := c.Float64(flag); !(gap >= 0) || math.IsInf(gap, 1) {
			return badInputf("--%s is %v; it must be a number from 0", flag, gap)
		}
	}
	for _, flag := range []string{"node-limit", "solution-limit"} {
		if c.IsSet(flag) && c.Int64(flag) < 1 {
			return badInputf("--%s is %d; it must be at least 1", flag, c.Int64(flag))
		}
	}
	for _, flag := range []string{"work-limit", "memory-limit", "max-memory"} {
		if c.IsSet(flag) && !(c.Float64(flag) > 0) {
			return badInputf("--%s is %v; it must be above 0", flag, c.Float64(flag))
		}
	}
	if cutoff := c.Float64("cutoff"); !(math.Abs(cutoff) < mip.Infinity) {
		return badInputf("--cutoff is %v; it must be a number of magnitude below %v", cutoff, mip.Infinity)
	}
	return nil
}

func checkSolveChoices(c *cli.Context) error {
	if c.IsSet("checkpoint-every") && (!c.IsSet("checkpoint") || duration(c, "checkpoint-every") == 0) {
		return badInputf("--checkpoint-every needs --checkpoint, and a time above 0")
	}
	for _, flag := range []string{"known-optimum", "work-limit"} {
		if c.IsSet("cluster") && c.IsSet(flag) {
			return badInputf("--%s cannot go with --cluster", flag)
		}
	}
	for _, name := range namesIn(c, "skip") {
		if !slices.Contains(bnb.Techniques(), name) {
			return badInputf("--skip names %q%s; the techniques are %s",
				name, suggest.Hint(name, bnb.Techniques()), strings.Join(bnb.Techniques(), ", "))
		}
	}
	return nil
}
