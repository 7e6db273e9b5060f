package command

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/bench"
	"github.com/whittle/whittle/cmd/whittle/internal/view"
)

// benchLimit is the time that an instance gets by default.
const benchLimit = 20 * time.Second

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "run sets of models, check the answers, and compare with other solvers or an earlier run",
		ArgsUsage: "DIR|LIST|MODEL... [-- FLAGS FOR WHITTLE]",
		Flags: []cli.Flag{
			choiceFlag("mode", "measure the command `MODE`", string(bench.Solve), string(bench.Relax), string(bench.Presolve)),
			&cli.GenericFlag{
				Name: "peer", Value: new(peerValues),
				Usage: "also run these `SOLVERS`, with commas between: all, " + strings.Join(bench.PeerNames(), ", ") +
					`, or "whittle=PATH FLAGS" for another build or setting; may be repeated`,
			},
			&cli.StringFlag{Name: "solu", Usage: "take the right answers from `FILE`", DefaultText: "the .solu files beside the models", TakesFile: true},
			secondsFlag("time-limit", "give each run `SECONDS`", benchLimit),
			threadsFlag(1),
			countFlag("jobs", "make `N` runs at a time", 1),
			&cli.Uint64Flag{Name: "seed", Usage: "start with the seed `N`"},
			countFlag("seeds", "run each model with `N` seeds", 1),
			&cli.BoolFlag{Name: "shuffle", Usage: "run on copies with rows and columns shuffled by the seed"},
			fileFlag("save", "keep the results in `FILE`, as they come"),
			&cli.BoolFlag{Name: "compare", Usage: "run nothing; compare the two saved results BEFORE and AFTER"},
			&cli.StringFlag{Name: "binary", Usage: "measure the whittle in `FILE`", DefaultText: "this one", TakesFile: true},
			reportFlag(), quietFlag(), jsonFlag(),
		},
		Action: runBench,
	}
}

// peerValues collects each --peer as it was typed.
type peerValues []string

func (v *peerValues) String() string { return strings.Join(*v, ",") }

func (v *peerValues) Set(value string) error {
	*v = append(*v, value)
	return nil
}

func runBench(c *cli.Context) error {
	if c.Bool("compare") {
		return compareBench(c)
	}
	b, err := newBench(c)
	if err != nil {
		return err
	}
	table := benchTable(c)
	for _, instance := range b.Instances {
		table.NameWidth = max(table.NameWidth, len(instance.Name))
	}
	b.Progress = func(results *bench.Results, latest []bench.Run) error {
		if table.Line(results, latest); c.IsSet("save") {
			return results.Save(c.String("save"))
		}
		return nil
	}
	results, err := b.Run(c.Context)
	if err != nil && len(results.Runs) == 0 {
		return err
	}
	return errors.Join(reportBench(c, results), err)
}

// benchArgs splits the arguments at the first flag for Whittle's runs.
func benchArgs(c *cli.Context) (sources, flags []string) {
	args := c.Args().Slice()
	if k := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }); k >= 0 {
		return args[:k], args[k:]
	}
	return args, []string{}
}

func newBench(c *cli.Context) (*bench.Bench, error) {
	sources, flags := benchArgs(c)
	if len(sources) == 0 {
		return nil, badInputf("name a folder of models, a list of them, or a model")
	}
	b := &bench.Bench{Settings: bench.Settings{
		Mode: bench.Mode(c.String("mode")), TimeLimit: duration(c, "time-limit").Seconds(),
		Threads: c.Int("threads"), Jobs: c.Int("jobs"), Shuffle: c.Bool("shuffle"), Flags: flags,
	}}
	if b.TimeLimit == 0 {
		return nil, badInputf("--time-limit must be above 0")
	}
	for k := range c.Int("seeds") {
		b.Seeds = append(b.Seeds, c.Uint64("seed")+uint64(k))
	}
	sources, err := findSources(sources)
	if err != nil {
		return nil, err
	}
	if b.Instances, err = bench.Collect(c.Context, sources, c.String("solu"), b.Mode); err != nil {
		return nil, badInputError{err}
	}
	if err := findSolvers(c, b); err != nil {
		return nil, err
	}
	return b, checkBenchOutputs(c, sources, b)
}

// findSources looks in the cache for the sources that are no file and no folder.
func findSources(args []string) (sources []string, err error) {
	for _, source := range args {
		if _, missing := os.Stat(source); missing != nil {
			if source, err = findModel(source); err != nil {
				return nil, err
			}
		}
		sources = append(sources, source)
	}
	return sources, nil
}

func checkBenchOutputs(c *cli.Context, sources []string, b *bench.Bench) error {
	inputs := append(slices.Clone(sources), c.String("solu"), c.String("binary"))
	for _, peer := range b.Peers {
		inputs = append(inputs, peer.Program())
	}
	var folders []string
	for _, instance := range b.Instances {
		inputs, folders = append(inputs, instance.Path), append(folders, filepath.Dir(instance.Path))
	}
	for _, folder := range slices.Compact(folders) {
		answers, _ := fs.Glob(os.DirFS(folder), "*.solu") // It fails only for a bad pattern.
		for _, name := range answers {
			inputs = append(inputs, filepath.Join(folder, name))
		}
	}
	return checkPaths(inputs, givenFiles(c, "save", "report"))
}

func findSolvers(c *cli.Context, b *bench.Bench) (err error) {
	if b.Judge, err = os.Executable(); err != nil {
		return err
	}
	if b.Binary, err = exec.LookPath(cmp.Or(c.String("binary"), b.Judge)); err != nil {
		return badInputError{err}
	}
	var leftOut []string
	if b.Peers, leftOut, err = bench.FindPeers(*c.Generic("peer").(*peerValues), b.Mode); err != nil {
		return badInputError{err}
	}
	for _, sentence := range leftOut {
		warnf(c, "%s", sentence)
	}
	return nil
}

// benchTable prints to standard output, unless that is taken by JSON.
func benchTable(c *cli.Context) *bench.Table {
	if c.Bool("json") || c.Bool("quiet") {
		return &bench.Table{Out: progressWriter(c)}
	}
	return &bench.Table{Out: c.App.Writer}
}

func compareBench(c *cli.Context) error {
	if c.NArg() != 2 {
		return badInputf("usage: whittle bench --compare BEFORE AFTER")
	}
	if err := checkOutputs(c, "report"); err != nil {
		return err
	}
	before, beforeErr := bench.Load(c.Args().Get(0))
	after, afterErr := bench.Load(c.Args().Get(1))
	if err := cmp.Or(beforeErr, afterErr); err != nil {
		return badInputError{err}
	}
	both, err := bench.Compare(before, after)
	if err != nil {
		return badInputError{err}
	}
	benchTable(c).All(both)
	return reportBench(c, both)
}

func reportBench(c *cli.Context, results *bench.Results) error {
	benchTable(c).Gaps(results)
	var err error
	if c.Bool("json") {
		err = printJSON(c, struct {
			*bench.Results
			Summary []bench.Summary `json:"summary"`
		}{results, results.Summaries()})
	} else {
		printf(c, "\n")
		err = bench.PrintSummary(c.App.Writer, results)
	}
	if c.IsSet("report") {
		err = errors.Join(err, writeReport(c, benchTitle(c), view.Bench(results)...))
	}
	if faults := results.Faults(); faults > 0 {
		return errors.Join(err, fmt.Errorf("%d of the runs crashed or gave a wrong answer", faults))
	}
	return err
}

// benchTitle names the first few folders, lists or models.
func benchTitle(c *cli.Context) string {
	const named = 3
	sources, _ := benchArgs(c)
	var names []string
	for _, source := range sources[:min(len(sources), named)] {
		names = append(names, filepath.Base(source))
	}
	if len(sources) > named {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(sources)-named)
	}
	return strings.Join(names, ", ")
}
