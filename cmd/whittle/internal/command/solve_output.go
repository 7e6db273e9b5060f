package command

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// solveReport is the JSON of the solve command.
type solveReport struct {
	Status         mip.Status     `json:"status"`
	Objective      number         `json:"objective"`
	Bound          number         `json:"bound"`
	Gap            number         `json:"gap"`
	Nodes          int64          `json:"nodes"`
	LPIterations   int64          `json:"lp_iterations"`
	IPMIterations  int64          `json:"ipm_iterations"`
	Work           number         `json:"work"`
	Seconds        number         `json:"seconds"`
	Usage          []usageReport  `json:"usage"`
	Trouble        string         `json:"trouble,omitempty"`
	Pool           []pooledReport `json:"pool,omitempty"`
	InfeasibleRows []string       `json:"infeasible_rows,omitempty"`
	Ray            []explain.Step `json:"ray,omitempty"`
	Proof          *proofReport   `json:"proof,omitempty"`
}

type usageReport struct {
	Name    string `json:"name"`
	Calls   int64  `json:"calls"`
	Found   int64  `json:"found"`
	Seconds number `json:"seconds"`
}

// namesShown is the most rows, columns or objectives that one line of the result lists.
const namesShown = 12

// printSolve takes a model that may be nil if the result says nothing about it, and a proof's report or nil.
func printSolve(c *cli.Context, m *mip.Model, result *bnb.Result, proved *proofReport, reading, elapsed time.Duration) error {
	report := solveReport{
		Status: result.Status, Objective: number(math.NaN()), Bound: number(result.Bound), Gap: number(result.Gap),
		Nodes: result.Nodes, LPIterations: result.LPIterations, IPMIterations: result.IPMIterations,
		Work: number(result.Work), Seconds: number(elapsed.Seconds()), Usage: wholeUsage(result.Usage, reading, elapsed), Trouble: result.Trouble,
		Pool: describePool(c, result.Pool), InfeasibleRows: seq.Map(result.InfeasibleRows, m.RowName), Ray: explain.Ray(m, result.Ray),
		Proof: proved,
	}
	if result.Solution != nil {
		report.Objective = number(result.Solution.Objective)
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
	report.printNextSteps(w)
	if proved != nil {
		fmt.Fprintf(w, "proof\t%v\n", proved)
	}
	fmt.Fprintf(w, "nodes\t%d\n", report.Nodes)
	fmt.Fprintf(w, "iterations\t%d simplex, %d interior point\n", report.LPIterations, report.IPMIterations)
	fmt.Fprintf(w, "work\t%.3f\n", report.Work)
	fmt.Fprintf(w, "seconds\t%.3f\n", report.Seconds)
	return w.Flush()
}

// printNextSteps prints the pool, or what is known of why there is no optimum.
func (r *solveReport) printNextSteps(w io.Writer) {
	if len(r.Pool) > 0 {
		objectives := seq.Map(r.Pool, func(s pooledReport) string { return s.Objective.shown(objectiveFormat(float64(s.Objective))) })
		proved := "proved the best"
		if r.Status != mip.Optimal {
			proved = "not proved the best"
		}
		fmt.Fprintf(w, "pool\t%s, %s: %s\n", counted(len(r.Pool), "solution"), proved, explain.List(objectives, namesShown))
	}
	if len(r.InfeasibleRows) > 0 {
		fmt.Fprintf(w, "rows\t%s\n", explain.List(r.InfeasibleRows, namesShown))
	}
	if r.Status == mip.Infeasible {
		fmt.Fprintf(w, "next\twhittle iis finds a minimal set that cannot hold, and with --repair the least change\n")
	}
	if len(r.Ray) > 0 {
		fmt.Fprintf(w, "ray\t%s\n", explain.List(seq.Map(r.Ray, explain.Step.String), namesShown))
	}
}

// objectiveFormat shows twelve digits, and more of a large objective: an integer is shown whole.
func objectiveFormat(v float64) string {
	if size := math.Abs(v); size >= 1e10 && size < 1e16 {
		return "%.16g"
	}
	return "%.12g"
}

// wholeUsage returns the solve's entries between two more, which make the times add up to all that has elapsed.
func wholeUsage(usage []bnb.Usage, reading, elapsed time.Duration) []usageReport {
	all, rest := []usageReport{{Name: "reading", Calls: 1, Seconds: number(reading.Seconds())}}, elapsed-reading
	for _, u := range usage {
		all, rest = append(all, usageReport{u.Name, u.Calls, u.Found, number(u.Time.Seconds())}), rest-u.Time
	}
	return append(all, usageReport{Name: "other", Calls: 1, Seconds: number(max(rest, 0).Seconds())})
}

// printUsage says where the time went, and what each technique gave. An entry
// that gave nothing in no time to show goes into the last, which is "other".
func printUsage(out io.Writer, usage []usageReport) {
	const layout, leastShown = "%-22s %9v %9v %9.3f\n", 0.0005
	fmt.Fprintf(out, "\n%-22s %9s %9s %9s\n", "", "calls", "found", "seconds")
	var other, total number
	for k, u := range usage {
		total += u.Seconds
		if k == len(usage)-1 || u.Found == 0 && u.Seconds < leastShown {
			other += u.Seconds
		} else {
			fmt.Fprintf(out, layout, u.Name, u.Calls, u.Found, u.Seconds)
		}
	}
	fmt.Fprintf(out, layout, "other", "", "", other)
	fmt.Fprintf(out, layout+"\n", "total", "", "", total)
}
