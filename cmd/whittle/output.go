package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/atomicfile"
)

// number is a float64 that JSON shows as null when it is infinite or NaN.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n) + 0) // adding 0 turns -0 into 0
}

// printJSON prints the command's one JSON object.
func printJSON[T any](c *cli.Context, report T) error {
	encoder := json.NewEncoder(c.App.Writer)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// printf prints a result. A failure to write it is reported when the command ends.
func printf(c *cli.Context, format string, args ...any) { fmt.Fprintf(c.App.Writer, format, args...) }

// progressWriter returns standard error, or with --quiet a writer that discards.
func progressWriter(c *cli.Context) io.Writer {
	if c.Bool("quiet") {
		return io.Discard
	}
	return c.App.ErrWriter
}

// warnf prints one line of warning.
func warnf(c *cli.Context, format string, args ...any) {
	fmt.Fprintf(progressWriter(c), "warning: "+format+"\n", args...)
}

// checkedWriter keeps its first error.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if w.err == nil {
		w.err = err
	}
	return n, err
}

// checkOutputs makes sure, before the work starts, that the files named by the
// given flags can be written, differ from each other, and are none of the command's
// inputs: its arguments, and the files that its other flags name.
func checkOutputs(c *cli.Context, flags ...string) error {
	inputs := c.Args().Slice()
	for _, flag := range c.Command.Flags {
		if file, ok := flag.(*cli.StringFlag); ok && file.TakesFile && c.IsSet(file.Name) && !slices.Contains(flags, file.Name) {
			inputs = append(inputs, c.String(file.Name))
		}
	}
	return checkPaths(inputs, givenFiles(c, flags...))
}

// givenFiles returns the values of those of the flags that are set.
func givenFiles(c *cli.Context, flags ...string) []string {
	var paths []string
	for _, flag := range flags {
		if c.IsSet(flag) {
			paths = append(paths, c.String(flag))
		}
	}
	return paths
}

func checkPaths(inputs, outputs []string) error {
	for k, output := range outputs {
		if err := checkPath(output); err != nil {
			return err
		}
		for _, input := range inputs {
			if isInput(input, output) {
				return badInputf("the output %s would replace the input %s", output, input)
			}
		}
		for _, other := range outputs[:k] {
			if sameFile(other, output) && !atomicfile.IsStream(output) {
				return badInputf("two outputs would go to the one file %s", output)
			}
		}
		if err := atomicfile.Check(output); err != nil {
			return badInputError{err}
		}
	}
	return nil
}

// checkPath refuses an output for its name, or because what is printed goes there too.
func checkPath(output string) error {
	switch {
	case output == "-":
		return badInputf("an output must be a file; for standard output name /dev/stdout")
	case strings.EqualFold(filepath.Ext(output), ".bz2"):
		return badInputf("cannot write %s: bzip2 is read but not written; use .gz, .xz or .zst", output)
	case !atomicfile.IsStream(output) && (isOpenAs(os.Stdout, output) || isOpenAs(os.Stderr, output)):
		return badInputf("the output %s would replace what is printed, which goes to the same file", output)
	}
	return nil
}

// isInput reports whether output is the file that an argument stands for.
func isInput(input, output string) bool {
	if input == "-" {
		return isOpenAs(os.Stdin, output)
	}
	cached, err := findModel(input)
	return sameFile(input, output) || err == nil && sameFile(cached, output)
}

// isOpenAs reports whether path leads to file, and that is a regular one.
func isOpenAs(file *os.File, path string) bool {
	opened, openedErr := file.Stat()
	named, namedErr := os.Stat(path)
	return openedErr == nil && namedErr == nil && opened.Mode().IsRegular() && os.SameFile(opened, named)
}

// sameFile reports whether two paths lead to one regular file, which need not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	// Split, unlike Dir, leaves a ".." after a link for the system to resolve.
	dirA, nameA := filepath.Split(atomicfile.Target(a))
	dirB, nameB := filepath.Split(atomicfile.Target(b))
	infoA, errA = os.Stat(dirA + ".")
	infoB, errB = os.Stat(dirB + ".")
	return errA == nil && errB == nil && os.SameFile(infoA, infoB) && nameA == nameB
}
