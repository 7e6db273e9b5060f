package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// The shifts of the geometric means, which keep tiny models from deciding them.
	ablationSizeShift, ablationNodeShift, ablationTimeShift = 100, 100, 1
	// sameBound is the relative difference up to which two root bounds count as equal.
	sameBound = 1e-6
)

type ablationReport struct {
	Rules []ablationSummary `json:"rules"`
	Runs  []ablationRun     `json:"runs"`
}

// ablationSummary is a set's means with one rule left out.
type ablationSummary struct {
	Without  string `json:"without"`
	Models   int    `json:"models"`
	Changed  int    `json:"changed"`
	Solved   int    `json:"solved"`
	Size     number `json:"size"`
	Weaker   int    `json:"root_bounds_weaker"`
	Stronger int    `json:"root_bounds_stronger"`
	Nodes    number `json:"nodes"`
	Seconds  number `json:"seconds"`
}

type ablationRun struct {
	Model     string     `json:"model"`
	Without   string     `json:"without"`
	Changed   bool       `json:"changed"`
	Rows      int        `json:"rows"`
	Columns   int        `json:"columns"`
	Nonzeros  int        `json:"nonzeros"`
	RootBound number     `json:"root_bound"`
	Status    mip.Status `json:"status"`
	Objective number     `json:"objective"`
	Nodes     int64      `json:"nodes"`
	Seconds   float64    `json:"seconds"`
	// loss is how much weaker the root bound is than with all rules, relative to that.
	loss float64
}

func runAblation(c *cli.Context, options audit.Options) error {
	if c.IsSet("time-limit") && duration(c, "time-limit") == 0 {
		return badInputf("--time-limit 0 leaves --ablate nothing to measure")
	}
	report := ablationReport{Rules: []ablationSummary{}, Runs: []ablationRun{}}
	for k, path := range c.Args().Slice() {
		fmt.Fprintf(progressWriter(c), "%d of %d: %s\n", k+1, c.NArg(), path)
		runs, err := ablateFile(c, path, options)
		if c.Context.Err() != nil {
			break // the means are over whole models only
		}
		if err != nil {
			return err
		}
		report.Runs = append(report.Runs, runs...)
	}
	report.summarize()
	switch {
	case c.Bool("json"):
		return printJSON(c, report)
	case c.Bool("csv"):
		return report.printCSV(c)
	}
	return report.printTable(c)
}

func ablateFile(c *cli.Context, path string, options audit.Options) (runs []ablationRun, err error) {
	model, err := loadModel(c.Context, c, path)
	if err != nil {
		return nil, err
	}
	all, err := audit.Ablate(c.Context, model, duration(c, "time-limit"), options)
	for _, a := range all {
		runs = append(runs, ablationRun{
			miplib.InstanceName(path), cmp.Or(a.Without, "none"), a.Changed, a.Rows, a.Columns, a.Nonzeros,
			number(a.RootBound), a.Status, number(a.Objective), a.Nodes, (a.PresolveTime + a.SearchTime).Seconds(),
			model.Sense.Sign() * (all[0].RootBound - a.RootBound) / max(1, math.Abs(all[0].RootBound)),
		})
	}
	return runs, err
}

func (r *ablationReport) summarize() {
	for _, run := range r.Runs {
		if !slices.ContainsFunc(r.Rules, func(s ablationSummary) bool { return s.Without == run.Without }) {
			r.Rules = append(r.Rules, r.summaryOf(run.Without))
		}
	}
}

func (r *ablationReport) summaryOf(rule string) ablationSummary {
	runs := slices.DeleteFunc(slices.Clone(r.Runs), func(run ablationRun) bool { return run.Without != rule })
	count := func(holds func(ablationRun) bool) int {
		return len(runs) - len(slices.DeleteFunc(slices.Clone(runs), holds))
	}
	mean := func(shift float64, value func(ablationRun) float64) number {
		sum := 0.0
		for _, run := range runs {
			sum += math.Log1p(value(run) / shift)
		}
		return number(shift * math.Expm1(sum/float64(len(runs))))
	}
	// Unknown is presolve's "infeasible or unbounded".
	settled := []mip.Status{mip.Optimal, mip.Infeasible, mip.Unbounded, mip.Unknown}
	return ablationSummary{
		Without: rule, Models: len(runs),
		Changed:  count(func(run ablationRun) bool { return run.Changed }),
		Solved:   count(func(run ablationRun) bool { return slices.Contains(settled, run.Status) }),
		Weaker:   count(func(run ablationRun) bool { return run.loss > sameBound }),
		Stronger: count(func(run ablationRun) bool { return run.loss < -sameBound }),
		Size:     mean(ablationSizeShift, func(run ablationRun) float64 { return float64(run.Rows + run.Columns + run.Nonzeros) }),
		Nodes:    mean(ablationNodeShift, func(run ablationRun) float64 { return float64(run.Nodes) }),
		Seconds:  mean(ablationTimeShift, func(run ablationRun) float64 { return run.Seconds }),
	}
}

func (r *ablationReport) printTable(c *cli.Context) error {
	table := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "without\tchanged\tsize left\troot weaker\troot stronger\tsolved\tnodes\tseconds")
	for _, s := range r.Rules {
		fmt.Fprintf(table, "%s\t%d\t%.0f\t%d\t%d\t%d of %d\t%.0f\t%.3f\n",
			s.Without, s.Changed, s.Size, s.Weaker, s.Stronger, s.Solved, s.Models, s.Nodes, s.Seconds)
	}
	return table.Flush()
}

func (r *ablationReport) printCSV(c *cli.Context) error {
	cell := func(n number) string {
		if math.IsNaN(float64(n)) {
			return ""
		}
		return fmt.Sprint(n + 0)
	}
	lines := [][]string{{"model", "without", "changed", "rows", "columns", "nonzeros", "root_bound", "status", "objective", "nodes", "seconds"}}
	for _, run := range r.Runs {
		lines = append(lines, []string{
			run.Model, run.Without, fmt.Sprint(run.Changed), fmt.Sprint(run.Rows), fmt.Sprint(run.Columns), fmt.Sprint(run.Nonzeros),
			cell(run.RootBound), run.Status.String(), cell(run.Objective), fmt.Sprint(run.Nodes), fmt.Sprintf("%.6f", run.Seconds),
		})
	}
	return csv.NewWriter(c.App.Writer).WriteAll(lines)
}
