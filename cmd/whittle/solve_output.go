package main

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// Without a new incumbent, a line follows the last after a quarter of the time so far, within these limits.
	minLineInterval, maxLineInterval = 500 * time.Millisecond, 30 * time.Second
	linesPerHeading                  = 40
)

// solveReport is the JSON of the solve command.
type solveReport struct {
	Status        mip.Status    `json:"status"`
	Objective     number        `json:"objective"`
	Bound         number        `json:"bound"`
	Gap           number        `json:"gap"`
	Nodes         int64         `json:"nodes"`
	LPIterations  int64         `json:"lp_iterations"`
	IPMIterations int64         `json:"ipm_iterations"`
	Seconds       number        `json:"seconds"`
	Usage         []usageReport `json:"usage"`
	Trouble       string        `json:"trouble,omitempty"`
}

type usageReport struct {
	Name    string `json:"name"`
	Calls   int64  `json:"calls"`
	Found   int64  `json:"found"`
	Seconds number `json:"seconds"`
}

// progressTable prints a line for each incumbent, and now and then another.
type progressTable struct {
	out           io.Writer
	started, next time.Time
	lines         int
}

func newProgressTable(c *cli.Context, m *mip.Model, started time.Time) *progressTable {
	t := &progressTable{out: progressWriter(c), started: started}
	fmt.Fprintln(t.out, sizeOfModel(m))
	return t
}

func (t *progressTable) show(p bnb.Progress) {
	now := time.Now()
	if p.Found == nil && now.Before(t.next) {
		return
	}
	elapsed := now.Sub(t.started)
	t.next = now.Add(min(max(elapsed/4, minLineInterval), maxLineInterval))
	const layout = "%10v %9v %16s %16s %8s %11v %8s  %s\n"
	if t.lines%linesPerHeading == 0 {
		fmt.Fprintf(t.out, "\n"+layout, "nodes", "open", "bound", "incumbent", "gap", "iterations", "time", "found by")
	}
	t.lines++
	fmt.Fprintf(t.out, layout, p.Nodes, p.Open, finite(p.Bound, "%.10g"), finite(p.Objective, "%.10g"), percent(p.Gap),
		p.LPIterations+p.IPMIterations, fmt.Sprintf("%.1fs", elapsed.Seconds()), p.Source)
}

func printSolve(c *cli.Context, result *bnb.Result, elapsed time.Duration) error {
	report := solveReport{
		Status: result.Status, Objective: number(math.NaN()), Bound: number(result.Bound), Gap: number(result.Gap),
		Nodes: result.Nodes, LPIterations: result.LPIterations, IPMIterations: result.IPMIterations,
		Seconds: number(elapsed.Seconds()), Usage: []usageReport{}, Trouble: result.Trouble,
	}
	if result.Solution != nil {
		report.Objective = number(result.Solution.Objective)
	}
	for _, u := range result.Usage {
		report.Usage = append(report.Usage, usageReport{u.Name, u.Calls, u.Found, number(u.Time.Seconds())})
	}
	printUsage(progressWriter(c), report.Usage)
	if c.Bool("json") {
		return printJSON(c, report)
	}
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "status\t%v\n", report.Status)
	if result.Solution != nil {
		fmt.Fprintf(w, "objective\t%s\n", report.Objective.shown(objectiveFormat(result.Solution.Objective)))
	}
	if result.Status != mip.Infeasible && result.Status != mip.Unbounded {
		fmt.Fprintf(w, "bound\t%s\ngap\t%s\n", finite(result.Bound, objectiveFormat(result.Bound)), percent(result.Gap))
	}
	if report.Trouble != "" {
		fmt.Fprintf(w, "trouble\t%s\n", report.Trouble)
	}
	fmt.Fprintf(w, "nodes\t%d\n", report.Nodes)
	fmt.Fprintf(w, "iterations\t%d simplex, %d interior point\n", report.LPIterations, report.IPMIterations)
	fmt.Fprintf(w, "seconds\t%.3f\n", report.Seconds)
	return w.Flush()
}

// objectiveFormat shows twelve digits, and more of a large objective: an integer is shown whole.
func objectiveFormat(v float64) string {
	if size := math.Abs(v); size >= 1e10 && size < 1e16 {
		return "%.16g"
	}
	return "%.12g"
}

// printUsage says where the time went, and what each technique gave.
func printUsage(out io.Writer, usage []usageReport) {
	if len(usage) > 0 {
		fmt.Fprintf(out, "\n%-22s %9s %9s %9s\n", "", "calls", "found", "seconds")
	}
	for _, u := range usage {
		fmt.Fprintf(out, "%-22s %9d %9d %9.3f\n", u.Name, u.Calls, u.Found, u.Seconds)
	}
	fmt.Fprintln(out)
}
