package command

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/cache"
	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// stdinName is what messages call the file "-".
	stdinName = "standard input"
	// warningsKey is where the app's metadata keeps the warnings about the model, for --report.
	warningsKey = "reader's warnings"
	// collectFrom is the number of nonzeros from which the reader's memory is worth a collection.
	collectFrom = 250_000
	// From releaseFrom nonzeros it is given back to the system.
	releaseFrom = 750_000
)

// loadModel reads the model at path, or for "-" from standard input, and prints
// the warnings. If ctx ends first, the error wraps ctx.Err().
func loadModel(ctx context.Context, c *cli.Context, path string) (*mip.Model, error) {
	return loadModelWith(ctx, c, path, readOptions(c))
}

func loadModelWith(ctx context.Context, c *cli.Context, path string, options miplib.ReadOptions) (*mip.Model, error) {
	path, err := findModel(path)
	if err != nil {
		return nil, err
	}
	setPhase(c, "reading")
	preferHugePages(path, func() int64 { return maxMemory(c) })
	warnings := collectWarnings(&options)
	model, err := untilDone(ctx, func() (*mip.Model, error) {
		if path == "-" {
			return miplib.DecodeModel(ctx, c.App.Reader, stdinName, options)
		}
		return miplib.ReadModel(ctx, path, options)
	})
	if err == nil && c.IsSet("report") {
		c.App.Metadata[warningsKey] = *warnings
	}
	if err == nil {
		spareMemory(model)
	}
	return model, err
}

// collectWarnings makes options also add each warning to the list that it returns.
func collectWarnings(options *miplib.ReadOptions) *[]string {
	var warnings []string
	if warn := options.Warn; warn != nil {
		options.Warn = func(warning *miplib.Error) {
			warnings = append(warnings, warning.Error())
			warn(warning)
		}
	}
	return &warnings
}

// readerWarnings returns those about the model that a command with --report has read.
func readerWarnings(c *cli.Context) []string {
	warnings, _ := c.App.Metadata[warningsKey].([]string)
	return warnings
}

// spareMemory frees the reader's dead tables, which would count toward the heap's next step, and keeps later steps short.
func spareMemory(model *mip.Model) {
	limitGarbage()
	switch nonzeros := model.NumNonzeros(); {
	case nonzeros >= releaseFrom:
		debug.FreeOSMemory() // the holes that the tables leave are too small for what comes next
	case nonzeros >= collectFrom:
		runtime.GC()
	}
}

func readOptions(c *cli.Context) miplib.ReadOptions {
	return miplib.ReadOptions{
		Format:  chosenFormat(c, "format"),
		Threads: c.Int("threads"),
		Warn: func(warning *miplib.Error) {
			// On CBC's command line PuLP settles the sense itself, by -max or by negated costs.
			if c.Command.Name != "cbc" || !strings.HasPrefix(warning.Err.Error(), "*SENSE:") {
				warnf(c, "%v", warning)
			}
		},
	}
}

// untilDone abandons work, such as opening a pipe that has no other end, when ctx ends.
func untilDone[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var (
		value, none T
		err         error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = work()
	}()
	select {
	case <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// loadSolution reads a solution of model as loadModel reads a model.
func loadSolution(ctx context.Context, c *cli.Context, path string, model *mip.Model) (*mip.Solution, error) {
	return readSolution(ctx, c, path, model, readOptions(c))
}

// loadStart reads a solution that may be partial.
func loadStart(ctx context.Context, c *cli.Context, path string, model *mip.Model) (*mip.Solution, error) {
	options := readOptions(c)
	options.Partial = true
	start, err := readSolution(ctx, c, path, model, options)
	if err != nil {
		return nil, err
	}
	start.Values = withZeros(model, start.Values)
	return start, nil
}

// withZeros returns a partial start with 0 for each NaN if that is feasible, since files leave out their zeros.
func withZeros(model *mip.Model, start []float64) []float64 {
	completed := slices.Clone(start)
	for j, value := range completed {
		if math.IsNaN(value) {
			completed[j] = 0
		}
	}
	if mip.Check(model, completed, mip.Tolerances{}) == nil {
		return completed
	}
	return start
}

func readSolution(ctx context.Context, c *cli.Context, path string, model *mip.Model, options miplib.ReadOptions) (*mip.Solution, error) {
	return untilDone(ctx, func() (*mip.Solution, error) {
		if path == "-" {
			return miplib.DecodeSolution(ctx, c.App.Reader, stdinName, model, options)
		}
		return miplib.ReadSolution(ctx, path, model, options)
	})
}

// findModel returns the file that a model's argument stands for: itself, or if
// there is no such file and it is a bare name, the model of that name in the cache.
func findModel(arg string) (string, error) {
	if !cache.IsName(arg) {
		return arg, nil
	}
	info, err := os.Stat(arg)
	missing := errors.Is(err, fs.ErrNotExist)
	if !missing && (err != nil || !info.IsDir()) {
		return arg, nil
	}
	var cached []string
	if models, err := cache.Open(); err == nil {
		if path, ok := models.Find(arg); ok {
			return path, nil
		}
		cached, _ = models.Names() // only for the hint
	}
	if !missing || strings.Contains(arg, ".") {
		return arg, nil // the reader says what is wrong with it
	}
	return "", badInputf(`%s: no such file, and no such model in the cache%s; if it is MIPLIB's, "whittle get %s" downloads it`,
		arg, suggest.Hint(arg, cached), arg)
}

// warnOfRanges warns of numbers in the model that invite numerical trouble.
func warnOfRanges(c *cli.Context, model *mip.Model) {
	for _, warning := range census.RangesOf(model).Warnings() {
		warnf(c, "%s", warning)
	}
}
