package command

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// checkOutputs makes sure, before the work starts, that the files named by the
// given flags can be written, differ from each other, and are none of the command's
// inputs: its arguments, and the files that its other flags name.
func checkOutputs(c *cli.Context, flags ...string) error {
	others := slices.DeleteFunc(namedFiles(c), func(flag string) bool { return slices.Contains(flags, flag) })
	return checkPaths(append(c.Args().Slice(), givenFiles(c, others...)...), givenFiles(c, flags...))
}

// namedFiles returns those of the command's flags that are set and name a file.
func namedFiles(c *cli.Context) (flags []string) {
	for _, flag := range c.Command.Flags {
		if file, ok := flag.(*cli.StringFlag); ok && file.TakesFile && c.IsSet(file.Name) {
			flags = append(flags, file.Name)
		}
	}
	return flags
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

// checkModelName makes sure, before the work starts, that saveModel can tell a format from path.
func checkModelName(path string) error {
	if _, err := miplib.FormatOf(path); err != nil {
		return badInputf("cannot write %s: %w", path, err)
	}
	return nil
}

// saveModel writes a result, even after a limit or an interrupt, and prints the warnings.
func saveModel(c *cli.Context, path string, model *mip.Model) error {
	setPhase(c, "writing")
	return miplib.WriteModel(context.WithoutCancel(c.Context), path, model, writeOptions(c))
}

func writeOptions(c *cli.Context) miplib.WriteOptions {
	return miplib.WriteOptions{Warn: func(warning error) { warnf(c, "%v", warning) }}
}
