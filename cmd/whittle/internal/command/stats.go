package command

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
)

// statsReport describes one model.
type statsReport struct {
	File string `json:"file"`
	census.Census
	*orderingStats
}

func statsCommand() *cli.Command {
	return &cli.Command{
		Name:      "stats",
		Usage:     "show a model's size, its kinds of rows and columns, and the ranges of its numbers",
		ArgsUsage: "MODEL...",
		Flags: []cli.Flag{
			&cli.BoolFlag{
				Name:  "ordering",
				Usage: "also count the nonzeros of AAᵀ and of its Cholesky factor before and after ordering, as read and presolved",
			},
			quietFlag(), jsonFlag(), formatFlag(),
		},
		Action: runStats,
	}
}

func runStats(c *cli.Context) error {
	if err := needArgs(c, 1, -1); err != nil {
		return err
	}
	reports := make([]statsReport, c.NArg())
	for k, path := range c.Args().Slice() {
		model, err := loadModel(c.Context, c, path)
		if err != nil {
			return err
		}
		reports[k] = statsReport{File: path, Census: census.Take(model)}
		if reports[k].orderingStats, err = measureOrdering(c, model); err != nil {
			return err
		}
	}
	switch {
	case c.Bool("json") && len(reports) == 1:
		return printJSON(c, reports[0])
	case c.Bool("json"):
		return printJSON(c, map[string][]statsReport{"models": reports})
	case len(reports) == 1:
		return printStats(c, &reports[0])
	default:
		return printStatsTable(c, reports)
	}
}

func printStats(c *cli.Context, r *statsReport) error {
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "model\t%s\n", strings.TrimSpace(r.Name+" ("+r.File+")"))
	fmt.Fprintf(w, "objective\t%s\n", r.Sense)
	fmt.Fprintf(w, "rows\t%d%s\n", r.Rows, r.RowKinds)
	fmt.Fprintf(w, "columns\t%d%s\n", r.Columns, r.ColumnKinds)
	fmt.Fprintf(w, "nonzeros\t%d\n", r.Nonzeros)
	fmt.Fprintf(w, "integers\t%d\n", r.Integers)
	if r.Logical.Total() > 0 {
		fmt.Fprintf(w, "logical\t%d: %v\n", r.Logical.Total(), r.Logical)
	}
	fmt.Fprintf(w, "coefficients\t%s\ncosts\t%s\n", r.Ranges.Coefficients, r.Ranges.Costs)
	fmt.Fprintf(w, "bounds\t%s\nsides\t%s\n", r.Ranges.Bounds, r.Ranges.Sides)
	for _, figure := range r.figures() {
		fmt.Fprintf(w, "%s\t%d\n", figure.label, figure.count)
	}
	err := w.Flush()
	for _, warning := range r.Warnings {
		warnf(c, "%s", warning)
	}
	return err
}

// statsFigure is a labelled count.
type statsFigure struct {
	label string
	count int64
}

func printStatsTable(c *cli.Context, reports []statsReport) error {
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(w, "rows\tcolumns\tnonzeros\tintegers\t")
	anyLogical := slices.ContainsFunc(reports, func(r statsReport) bool { return r.Logical.Total() > 0 })
	if anyLogical {
		fmt.Fprint(w, "logical\t")
	}
	for _, figure := range reports[0].figures() {
		fmt.Fprintf(w, "%s\t", figure.label)
	}
	fmt.Fprintln(w, "  model")
	for k := range reports {
		r := &reports[k]
		fmt.Fprintf(w, "%d\t%d\t%d\t%d\t", r.Rows, r.Columns, r.Nonzeros, r.Integers)
		if anyLogical {
			fmt.Fprintf(w, "%d\t", r.Logical.Total())
		}
		for _, figure := range r.figures() {
			fmt.Fprintf(w, "%d\t", figure.count)
		}
		fmt.Fprintf(w, "  %s\n", r.File)
	}
	return w.Flush()
}
