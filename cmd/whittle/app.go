package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/miplib"
)

// The exit statuses.
const (
	exitDone        = 0 // whatever the model's status
	exitFault       = 1 // a check found a fault, or the run failed
	exitBadInput    = 2
	exitInterrupted = 130
)

// badInputError marks a mistake of the user's, as against a failure of the run.
type badInputError struct{ error }

func (e badInputError) Unwrap() error { return e.error }

// badInputf returns an error that ends the program with exitBadInput.
// So does any *miplib.Error; every other error gives exitFault.
func badInputf(format string, args ...any) error { return badInputError{fmt.Errorf(format, args...)} }

// run carries out a command line and returns the exit status.
func run(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the program at once.
	context.AfterFunc(ctx, stop)

	app := newApp()
	output := &checkedWriter{Writer: os.Stdout}
	app.Writer = output
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	if err == nil {
		err = output.err
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		fmt.Fprintln(os.Stderr, "whittle:", err)
	}
	if ctx.Err() != nil {
		return exitInterrupted
	}
	return exitStatus(err)
}

func exitStatus(err error) int {
	var (
		badInput badInputError
		badFile  *miplib.Error
		badTopic cli.ExitCoder
	)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.DeadlineExceeded):
		return exitFault
	case errors.As(err, &badInput), errors.As(err, &badFile), errors.As(err, &badTopic):
		return exitBadInput
	default:
		return exitFault
	}
}

func newApp() *cli.App {
	app := &cli.App{
		Name:                      "whittle",
		Usage:                     "presolve and solve mixed-integer linear programs",
		UsageText:                 "whittle COMMAND [flags] FILE...",
		Version:                   version(),
		Commands:                  commands(),
		Action:                    noCommand,
		EnableBashCompletion:      true,
		DisableSliceFlagSeparator: true,
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // run reports errors
	}
	for _, command := range app.Commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // a model may be called "help"
		command.Flags = append(command.Flags, &cli.StringFlag{Name: "cpuprofile", Hidden: true})
		command.Action = profiled(command.Action)
	}
	return app
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func noCommand(c *cli.Context) error {
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(c), badInputf("name a command"))
	}
	return badInputf("%q is not a command; see whittle help", c.Args().First())
}

func usageError(c *cli.Context, err error, _ bool) error {
	return badInputf("%v; see %s --help", err, c.Command.HelpName)
}

// profiled runs action under the profiler if --cpuprofile names a file.
func profiled(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		if !c.IsSet("cpuprofile") {
			return action(c)
		}
		file, err := os.Create(c.String("cpuprofile"))
		if err != nil {
			return badInputError{err}
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
		return action(c)
	}
}

// flagsFirst moves a command's flags before its files, since the parser stops
// at the first file. What follows "--" stays a file.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 2 || app.Command(args[1]) == nil || args[len(args)-1] == "--generate-bash-completion" {
		return args, nil
	}
	command := app.Command(args[1])
	flags, files := slices.Clone(args[:2]), []string{"--"}
	for k := 2; k < len(args); k++ {
		switch arg := args[k]; {
		case arg == "--":
			return slices.Concat(flags, files, args[k+1:]), nil
		case arg == "--help" || arg == "-help" || arg == "-h":
			return []string{args[0], args[1], "--help"}, nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			files = append(files, arg)
		case !takesValue(command, strings.TrimLeft(arg, "-")):
			flags = append(flags, arg)
		case k+1 == len(args):
			return nil, badInputf("%s needs a value", arg)
		default:
			flags = append(flags, arg, args[k+1])
			k++
		}
	}
	return append(flags, files...), nil
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		described, ok := flag.(cli.DocGenerationFlag)
		return ok && described.TakesValue() && slices.Contains(flag.Names(), name)
	})
}
