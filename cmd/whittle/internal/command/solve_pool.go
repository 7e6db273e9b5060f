package command

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// pooledReport is one solution of the pool, in solve's JSON.
type pooledReport struct {
	Objective number `json:"objective"`
	File      string `json:"file,omitempty"`
}

func poolFlags() []cli.Flag {
	size := countFlag("pool", "find the `N` best solutions that differ in their integers", 0)
	size.DefaultText = "none"
	return []cli.Flag{
		size,
		&cli.Float64Flag{Name: "pool-gap", Usage: "leave out of the pool what is worse than the best by the share `G`", DefaultText: "none"},
		fileFlag("pool-output", "write the pool to 1.sol, 2.sol and so on in `DIR`"),
	}
}

func checkPoolFlags(c *cli.Context) error {
	for _, flag := range []string{"pool-gap", "pool-output"} {
		if c.IsSet(flag) && !c.IsSet("pool") {
			return badInputf("--%s needs --pool", flag)
		}
	}
	if gap := c.Float64("pool-gap"); !(gap >= 0) || math.IsInf(gap, 1) {
		return badInputf("--pool-gap is %v; it must be a number from 0", gap)
	}
	return nil
}

// chosenPoolGap asks for a gap of 0 by -1, since 0 would mean none.
func chosenPoolGap(c *cli.Context) float64 {
	if !c.IsSet("pool-gap") {
		return 0
	}
	return cmp.Or(c.Float64("pool-gap"), -1)
}

// pooledPath returns the file of the solution with this rank, from 1. The numbers are padded, so that the names sort.
func pooledPath(c *cli.Context, rank int) string {
	if !c.IsSet("pool-output") {
		return ""
	}
	return filepath.Join(c.String("pool-output"), fmt.Sprintf("%0*d.sol", len(fmt.Sprint(c.Int("pool"))), rank))
}

// checkPoolOutput makes the folder before the work starts. No file of the pool may be one that another flag or the argument names.
func checkPoolOutput(c *cli.Context) error {
	dir := c.String("pool-output")
	if !c.IsSet("pool-output") {
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return badInputf("--pool-output: %w", err)
	}
	for _, other := range append(c.Args().Slice(), givenFiles(c, namedFiles(c)...)...) {
		var rank int
		if _, err := fmt.Sscanf(filepath.Base(other), "%d.sol", &rank); err == nil && rank <= c.Int("pool") && sameFile(other, pooledPath(c, rank)) {
			return badInputf("the pool would replace %s", other)
		}
	}
	if err := atomicfile.Check(pooledPath(c, 1)); err != nil {
		return badInputError{err}
	}
	return nil
}

func writePool(c *cli.Context, m *mip.Model, pool []*mip.Solution) error {
	if !c.IsSet("pool-output") {
		return nil
	}
	for k, solution := range pool {
		if err := miplib.WriteSolution(pooledPath(c, k+1), m, solution); err != nil {
			return err
		}
	}
	next := pooledPath(c, len(pool)+1)
	if _, err := os.Lstat(next); !errors.Is(err, fs.ErrNotExist) {
		warnf(c, "%s is from an earlier run: this pool has %s", next, counted(len(pool), "solution"))
	}
	return nil
}

func describePool(c *cli.Context, pool []*mip.Solution) (reports []pooledReport) {
	for k, solution := range pool {
		reports = append(reports, pooledReport{number(solution.Objective), pooledPath(c, k+1)})
	}
	return reports
}
