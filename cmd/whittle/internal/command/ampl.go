package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/ampl"
	"github.com/whittle/whittle/cmd/whittle/internal/duals"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const amplName = "ampl"

// amplCommand is hidden, since its callers write "whittle STUB -AMPL KEY=VALUE..." for it.
func amplCommand() *cli.Command {
	ofSolve := strings.Fields(`time-limit gap absolute-gap cutoff node-limit solution-limit work-limit memory-limit max-memory
		threads seed emphasis set parameters no-presolve node-lp skip verbose quiet`)
	flags := slices.DeleteFunc(solveFlags(), func(flag cli.Flag) bool { return !slices.Contains(ofSolve, flag.Names()[0]) })
	return withLog(&cli.Command{
		Name: amplName, Hidden: true, ArgsUsage: "STUB", Action: runAMPL,
		Usage: "solve STUB.nl and write STUB.sol; whittle -= lists these flags as options",
		Flags: append(flags,
			&cli.UintFlag{Name: "objno", Usage: "optimise objective `N`, from 1, or with 0 none", DefaultText: "the only one"},
			&cli.BoolFlag{Name: "relax", Usage: "leave out integrality, sets and indicators"},
			&cli.BoolFlag{Name: "no-start", Usage: "pass over the values in the file"},
			&cli.BoolFlag{Name: "no-duals", Usage: "spare the linear program that gives the duals of an integer program"},
		),
	})
}

// amplOptions describes the command's flags as options. A parameter's own name stands for --set.
func amplOptions(command *cli.Command) (options []ampl.Option) {
	for _, flag := range command.VisibleFlags() {
		if described, ok := flag.(cli.DocGenerationFlag); ok && flag.Names()[0] != "set" {
			usage := strings.ReplaceAll(described.GetUsage(), "`", "")
			options = append(options, ampl.Option{Name: flag.Names()[0], Usage: usage, Switch: !described.TakesValue()})
		}
	}
	return options
}

// serveAMPL carries out a call of AMPL's protocol, by way of the hidden command.
func serveAMPL(ctx context.Context, app *cli.App, call ampl.Call) error {
	options := amplOptions(app.Command(amplName))
	switch {
	case call.Probe:
		showVersion(app.Writer, app)
		return nil
	case call.List:
		return ampl.List(app.Writer, options)
	}
	flags, ignored, err := call.Flags(options, os.LookupEnv)
	if err != nil {
		return badInputError{err}
	}
	for _, name := range ignored {
		fmt.Fprintln(app.Writer, "Whittle ignores", name)
	}
	return runCommand(ctx, app, slices.Concat([]string{app.Name, amplName}, flags, []string{"--", call.Stub}))
}

func runAMPL(c *cli.Context) error {
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	modelPath, answerPath := ampl.Files(c.Args().First())
	if err := checkPaths([]string{modelPath}, append(givenFiles(c, "log"), answerPath)); err != nil {
		return err
	}
	limitHeap(options.MaxMemory)
	started := time.Now()
	ctx, cancel := limitedContext(c)
	defer cancel()
	answer, err := loadStub(c, modelPath)
	if err != nil {
		return err
	}
	reading := time.Since(started)
	options.Progress = newProgressTable(c, answer.Model, started).show
	if answer.Result, err = solveStub(ctx, c, answer, options); err != nil {
		return err
	}
	setPhase(c, "writing")
	err = atomicfile.Write(answerPath, answer.Encode)
	if c.Bool("quiet") {
		return err
	}
	return errors.Join(err, printSolve(c, answer.Model, answer.Result, nil, reading, time.Since(started)))
}

// loadStub reads the model whatever the time limit, and past an interrupt: a .sol file needs its counts.
func loadStub(c *cli.Context, path string) (answer ampl.Answer, err error) {
	// AMPL, which alone leaves out the extension, works out its own suffix rc.
	answer = ampl.Answer{Objective: 1, ReducedCosts: path == c.Args().First()}
	options := readOptions(c)
	options.Format, options.Extras = miplib.NL, func(extras miplib.NLExtras) { answer.Extras = extras }
	if c.IsSet("objno") {
		answer.Objective = int(min(c.Uint("objno"), 1<<31-1))
		options.Objective = cmp.Or(answer.Objective, -1)
	}
	if answer.Model, err = loadModelWith(context.WithoutCancel(c.Context), c, path, options); err != nil {
		return answer, err
	}
	if c.Bool("relax") {
		answer.Model = answer.Model.Relaxation()
	}
	warnOfRanges(c, answer.Model)
	return answer, nil
}

func solveStub(ctx context.Context, c *cli.Context, stub ampl.Answer, options bnb.Options) (*bnb.Result, error) {
	m := stub.Model
	discrete := m.NumIntegers()+m.NumLogical() > 0
	if c.Bool("no-start") {
		stub.Extras.Start = nil
	}
	useExtras(&options, m, stub.Extras)
	result, err := bnb.Solve(ctx, m, options)
	if err != nil || result.Solution == nil || result.Solution.ReducedCosts != nil || c.Bool("no-duals") {
		return result, err
	}
	if result.Status == mip.Optimal || discrete && result.Status != mip.Unbounded {
		setPhase(c, "pricing")
		longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(duals.Grace, cancel) })()
		result.Solution, _ = duals.Priced(longer, m, result.Solution, lp.Options{Tolerances: chosenTolerances(options), Seed: options.Seed, Threads: options.Threads})
	}
	return result, nil
}

// useExtras gives a search the start and the priorities of an .nl file.
func useExtras(options *bnb.Options, m *mip.Model, extras miplib.NLExtras) {
	if m.NumIntegers()+m.NumLogical() == 0 {
		return
	}
	if options.Priorities = extras.Priorities; extras.Start != nil {
		options.Start = withZeros(m, extras.Start)
	}
}

// chosenTolerances returns those that parameters set, which have been checked.
func chosenTolerances(options bnb.Options) mip.Tolerances {
	value := func(name string) float64 {
		v, _ := strconv.ParseFloat(options.Parameters["tolerances/"+name], 64) // 0, for the default, if it is not set
		return v
	}
	return mip.Tolerances{Feasibility: value("feasibility"), Integrality: value("integrality"), Primal: value("primal"), Dual: value("dual")}
}
