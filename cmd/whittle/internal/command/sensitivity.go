package command

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/duals"
	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// After a limit or an interrupt, the duals of a MIP's solution may take dualsPatience more.
const dualsPatience = 2 * time.Second

// dualsFlags returns --duals and --table, which the command must name to checkOutputs.
func dualsFlags() []cli.Flag {
	return []cli.Flag{
		fileFlag("duals", "write the rows' duals to `FILE`"),
		fileFlag("table", "write values, reduced costs, activities, slacks and duals to `FILE`, as CSV"),
	}
}

// writeDuals writes those of --duals and --table that are set, for a solution that has duals.
func writeDuals(c *cli.Context, m *mip.Model, solution *mip.Solution) (err error) {
	if c.IsSet("duals") {
		err = miplib.WriteDuals(c.String("duals"), m, solution)
	}
	if c.IsSet("table") {
		err = errors.Join(err, atomicfile.Write(c.String("table"), func(w io.Writer) error { return view.WriteDualsCSV(w, m, solution) }))
	}
	return err
}

// warnUnwritten says why the files that these flags name, if they are set, are left as they are.
func warnUnwritten(c *cli.Context, reason string, flags ...string) {
	for _, path := range givenFiles(c, flags...) {
		warnf(c, "%s is not written: %s", path, reason)
	}
}

// writeFixedDuals is writeDuals for any solution, or nil. One without duals gets those of the LP with its integers fixed.
func writeFixedDuals(ctx context.Context, c *cli.Context, m *mip.Model, solution *mip.Solution) error {
	if !c.IsSet("duals") && !c.IsSet("table") {
		return nil
	}
	if solution == nil {
		warnUnwritten(c, "there is no solution", "duals", "table")
		return nil
	}
	if solution.Duals == nil {
		patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(dualsPatience, cancel) })()
		if solution = duals.SolveFixed(patient, m, solution.Values, lp.Options{Threads: c.Int("threads")}); solution == nil {
			warnUnwritten(c, "the LP with the integers fixed was not solved", "duals", "table")
			return nil
		}
	}
	return writeDuals(c, m, solution)
}

// writeRanges does nothing without --ranges.
func writeRanges(ctx context.Context, c *cli.Context, m *mip.Model, basis *mip.Basis) error {
	if !c.IsSet("ranges") {
		return nil
	}
	setPhase(c, "ranging")
	costs, sides, err := lp.Ranges(ctx, m, basis)
	switch {
	case err != nil && ctx.Err() != nil:
		warnUnwritten(c, "the time limit or an interrupt came first", "ranges")
		return nil
	case err != nil:
		return err
	}
	return atomicfile.Write(c.String("ranges"), func(w io.Writer) error { return view.WriteRangesCSV(w, m, costs, sides) })
}
