package command

import (
	"context"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// After a time limit, the report's presolve gets a part of the search's time,
// but at least reportPatience. After an interrupt it gets just that.
const (
	reportPatience = 2 * time.Second
	reportPart     = 10
)

// reportFlag returns --report, which the command must name to checkOutputs.
func reportFlag() cli.Flag {
	return fileFlag("report", "write a page with charts and tables to `FILE.html`")
}

func writeReport(c *cli.Context, title string, sections ...view.Section) error {
	report := view.Report{Command: c.Command.Name, Title: title, Version: c.App.Version, Warnings: readerWarnings(c), Sections: sections}
	return atomicfile.Write(c.String("report"), report.Write)
}

func modelTitle(c *cli.Context) string {
	if c.Args().First() == "-" {
		return stdinName
	}
	return filepath.Base(c.Args().First())
}

// writePresolveReport does nothing without --report.
func writePresolveReport(c *cli.Context, model *mip.Model, result *presolve.Result, elapsed time.Duration) error {
	if !c.IsSet("report") {
		return nil
	}
	return writeReport(c, modelTitle(c), view.Presolve(model, result, elapsed), view.Statistics(model))
}

// searchReport follows a search for --report, and does nothing without that flag.
type searchReport struct {
	c       *cli.Context
	model   *mip.Model
	started time.Time
	trace   view.Trace
}

// newSearchReport is to be called just before the search starts.
func newSearchReport(c *cli.Context, model *mip.Model) *searchReport {
	return &searchReport{c: c, model: model, started: time.Now()}
}

func (r *searchReport) follow(p bnb.Progress) { r.trace.Follow(p) }

func (r *searchReport) write(result *bnb.Result) error {
	if !r.c.IsSet("report") {
		return nil
	}
	elapsed := time.Since(r.started)
	reductions, err := r.reductions(result.Status, elapsed)
	if err != nil {
		return err
	}
	return writeReport(r.c, modelTitle(r.c),
		view.Search(r.model, &r.trace, result, elapsed), reductions, view.Solution(r.model, result.Solution), view.Statistics(r.model))
}

// reductions presolves the model once more, since the search keeps its own presolve to itself.
func (r *searchReport) reductions(status mip.Status, searched time.Duration) (view.Section, error) {
	if r.c.Bool("no-presolve") || status == mip.MemoryLimit {
		return view.Matrix(r.model), nil
	}
	ctx, cancel := context.WithCancel(r.c.Context)
	defer cancel()
	switch {
	case ctx.Err() != nil:
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), reportPatience)
		defer cancel()
	case status == mip.TimeLimit:
		ctx, cancel = context.WithTimeout(ctx, max(reportPatience, searched/reportPart))
		defer cancel()
	}
	started := time.Now()
	result, err := presolve.Run(ctx, r.model, presolve.Options{Threads: r.c.Int("threads")})
	if err != nil {
		return view.Section{}, err
	}
	return view.Presolve(r.model, result, time.Since(started)), nil
}
