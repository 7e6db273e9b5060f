// Package command is the command line: a file for each command, and the flags, input and output that they share.
package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/ampl"
	"github.com/whittle/whittle/miplib"
)

// The exit statuses.
const (
	exitDone        = 0 // whatever the model's status
	exitFault       = 1 // a check found a fault, or the run failed
	exitBadInput    = 2
	exitInterrupted = 130
	exitBrokenPipe  = 141 // as if SIGPIPE had ended the program
)

// badInputError marks a mistake of the user's, as against a failure of the run.
type badInputError struct{ error }

func (e badInputError) Unwrap() error { return e.error }

// badInputf returns an error that ends the program with exitBadInput.
// So does any *miplib.Error; every other error gives exitFault.
func badInputf(format string, args ...any) error { return badInputError{fmt.Errorf(format, args...)} }

// Run carries out a command line and returns the exit status.
func Run(args []string) int {
	ctx, stop := untilSignal()
	defer stop()

	app := newApp()
	output := &checkedWriter{Writer: os.Stdout}
	app.Writer = output
	var err error
	call, isAMPL := ampl.Recognize(args, os.LookupEnv)
	if isAMPL {
		err = serveAMPL(ctx, app, call)
	} else {
		err = runCommand(ctx, app, withImpliedCBC(app, args))
	}
	if err == nil {
		err = output.err
	}
	// A reader that has gone, such as head, needs no message.
	if err != nil && !errors.Is(err, context.Canceled) && !onlyBrokenPipes(err) {
		fmt.Fprintln(os.Stderr, boldRed.paint(os.Stderr, "whittle:"), err)
	}
	// AMPL's callers read the .sol file, which tells of the interrupt, only after a status of 0.
	if ctx.Err() != nil && !isAMPL {
		return exitInterrupted
	}
	return exitStatus(err)
}

func runCommand(ctx context.Context, app *cli.App, args []string) error {
	args, err := flagsFirst(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, args)
}

func exitStatus(err error) int {
	var (
		badInput badInputError
		badFile  *miplib.Error
	)
	switch {
	case err == nil:
		return exitDone
	case onlyBrokenPipes(err):
		return exitBrokenPipe
	case errors.Is(err, context.DeadlineExceeded):
		return exitFault
	case errors.As(err, &badInput), errors.As(err, &badFile):
		return exitBadInput
	default:
		return exitFault
	}
}

// newApp leaves help, the version and completion to this package, not to the parser's library.
func newApp() *cli.App {
	app := &cli.App{
		Name:                      "whittle",
		Usage:                     "presolve and solve mixed-integer linear programs",
		Version:                   version(),
		Commands:                  append(commands(), cbcCommand(), amplCommand(), completionCommand(), helpCommand()),
		Action:                    noCommand,
		SkipFlagParsing:           true,
		HideHelp:                  true,
		HideVersion:               true,
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {}, // Run reports errors
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelp = usageError, true
		command.Flags = append(command.Flags, &cli.StringFlag{Name: "cpuprofile", Hidden: true})
		command.Action = profiled(command.Action)
	}
	return app
}

func noCommand(c *cli.Context) error {
	switch first := c.Args().First(); {
	case !c.Args().Present():
		return errors.Join(showCommands(c.App.ErrWriter, c.App), badInputf("name a command"))
	case isHelp(first):
		return showCommands(c.App.Writer, c.App)
	case first == "--version", first == "-version", first == "-v", first == "version":
		showVersion(c.App.Writer, c.App)
		return nil
	case strings.HasPrefix(first, "-"):
		return badInputf("the command must come before %s; see whittle help", first)
	default:
		return unknownCommand(c.App, first)
	}
}

func usageError(c *cli.Context, err error, _ bool) error {
	expected := "expected a number that fits the flag"
	if strings.HasPrefix(err.Error(), "invalid boolean") {
		expected = "expected true or false"
	}
	message := strings.NewReplacer(" for flag -", " for --", " for -", " for --", "parse error", expected).Replace(err.Error())
	if c.Command.Name == amplName {
		return badInputf("%s; whittle -= lists the options", message)
	}
	return badInputf("%s; see whittle %s --help", message, c.Command.Name)
}

// profiled runs action under the profiler if --cpuprofile names a file.
func profiled(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		if !c.IsSet("cpuprofile") {
			return action(c)
		}
		if err := checkOutputs(c, "cpuprofile"); err != nil {
			return err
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
