package command

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

func (r *ablationReport) printTable(w io.Writer) error {
	var idle []string
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "without\tchanged\tsize left\tgap closed %\troot -/+\tsolved\tprimal gap %\tdual gap %\tnodes\tseconds")
	for k, s := range r.Rules {
		if k > 0 && s.Changed == 0 {
			idle = append(idle, s.Without)
			continue
		}
		fmt.Fprintf(table, "%s\t%d\t%.0f\t%s\t%d/%d\t%d of %d\t%s\t%s\t%s\t%s\n",
			s.Without, s.Changed, s.Size, roundedPercent(s.GapClosed), s.Weaker, s.Stronger, s.Solved, s.Models*r.Seeds,
			s.Spread.PrimalGap.around(s.PrimalGap, 100, "%.2f"), s.Spread.DualGap.around(s.DualGap, 100, "%.2f"),
			s.Spread.Nodes.around(s.Nodes, 1, "%.0f"), s.Spread.Seconds.around(s.Seconds, 1, "%.3f"))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprint(w, r.footnotes(idle))
	return err
}

// roundedPercent rounds first, so that round-off below zero does not print as -0.0.
func roundedPercent(share number) string {
	return number(math.Round(1000*float64(share)) / 10).shown("%.1f")
}

// around shows a mean with its spread, in some unit.
func (s seedSpread) around(mean, unit number, format string) string {
	text := (unit * mean).shown(format)
	if !math.IsNaN(float64(s.Deviation)) {
		text += " ±" + (unit * s.Deviation).shown(format)
	}
	if s.Significant {
		text += " *"
	}
	return text
}

func (r *ablationReport) footnotes(idle []string) string {
	var notes strings.Builder
	if len(idle) > 0 {
		fmt.Fprintf(&notes, "\nno reduced model changed without: %s\n", strings.Join(idle, ", "))
	}
	switch {
	case len(r.Rules) <= 1+len(idle):
	case r.Seeds > 1:
		fmt.Fprintf(&notes, "\n± is the standard deviation over %d seeds; * differs from none by more than noise, at 95%%\n", r.Seeds)
	default:
		notes.WriteString("\nwith one seed, the columns from solved on may differ by luck; --seeds 5 gives their spread\n")
	}
	var stopped []string
	for _, run := range r.Runs {
		if run.PresolveStopped {
			stopped = append(stopped, run.Model)
		}
	}
	if len(stopped) > 0 {
		fmt.Fprintf(&notes, "\nthe time limit cut presolve short, so what it left depends on the clock, in: %s\n", strings.Join(slices.Compact(stopped), ", "))
	}
	return notes.String()
}

func (r *ablationReport) printCSV(w io.Writer) error {
	cell := func(n number) string {
		if math.IsNaN(float64(n)) {
			return ""
		}
		return fmt.Sprint(n + 0)
	}
	lines := [][]string{{
		"model", "without", "changed", "rows", "columns", "nonzeros", "root_bound", "status", "objective", "nodes", "seconds",
		"seed", "gap_closed", "bound", "primal_gap", "dual_gap", "presolve_stopped",
	}}
	for _, run := range r.Runs {
		lines = append(lines, []string{
			run.Model, run.Without, fmt.Sprint(run.Changed), fmt.Sprint(run.Rows), fmt.Sprint(run.Columns), fmt.Sprint(run.Nonzeros),
			cell(run.RootBound), run.Status.String(), cell(run.Objective), fmt.Sprint(run.Nodes), fmt.Sprintf("%.6f", run.Seconds),
			fmt.Sprint(run.Seed), cell(run.GapClosed), cell(run.Bound), cell(run.PrimalGap), cell(run.DualGap), fmt.Sprint(run.PresolveStopped),
		})
	}
	return csv.NewWriter(w).WriteAll(lines)
}
