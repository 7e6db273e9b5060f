package command

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/cbc"
	"github.com/whittle/whittle/mip"
)

func cbcCommand() *cli.Command {
	return &cli.Command{
		Name:            "cbc",
		Usage:           "carry out a command line of CBC's, as PuLP and Pyomo write it",
		ArgsUsage:       "WORD...",
		SkipFlagParsing: true,
		Action:          runCBC,
	}
}

// withImpliedCBC puts the command cbc before a command line that was written for
// CBC. Every line is, if the program goes by that name.
func withImpliedCBC(app *cli.App, args []string) []string {
	namedCBC := strings.TrimSuffix(filepath.Base(args[0]), ".exe") == "cbc"
	if namedCBC || len(args) > 1 && app.Command(args[1]) == nil && cbc.Recognizes(args[1:]) {
		return slices.Insert(slices.Clone(args), 1, "cbc")
	}
	return args
}

func runCBC(c *cli.Context) error {
	if err := needArgs(c, 1, -1); err != nil {
		return err
	}
	err := cbc.Run(c.Context, c.Args().Slice(), cbc.Options{
		Log: c.App.Writer, Version: c.App.Version, CheckOutputs: checkPaths,
		Load: func(ctx context.Context, path string) (*mip.Model, error) { return loadModel(ctx, c, path) },
	})
	if _, ok := errors.AsType[cbc.UsageError](err); ok {
		return badInputError{err}
	}
	return err
}
