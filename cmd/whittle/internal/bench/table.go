package bench

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Table prints a line for each instance. Its columns have fixed widths, so that
// a line can be printed as soon as it is known.
type Table struct {
	Out       io.Writer
	NameWidth int
	begun     bool
}

// Line prints the runs of one instance and seed: the first in full, the others in brief.
func (t *Table) Line(results *Results, runs []Run) {
	mode, name := results.Settings.Mode, results.label(&runs[0])
	width := max(t.NameWidth, len("instance"))
	if len(results.Settings.Seeds) > 1 {
		width += 2
	}
	if !t.begun {
		t.begun = true
		fmt.Fprintf(t.Out, "%-*s  %-11s %s %8s %8s %6s", width, "instance", "status", detailHeader(mode), "seconds", "cpu", "MB")
		for _, solver := range results.Solvers[1:] {
			fmt.Fprintf(t.Out, " | %*s", len(brief(mode, &Run{})), solver)
		}
		fmt.Fprintln(t.Out)
	}
	first := &runs[0]
	line := fmt.Sprintf("%-*s  %-11s %s %8.3f %8.3f %6d", width, name, outcome(first), detail(mode, first),
		first.Seconds, first.CPUSeconds, Megabytes(first.PeakBytes))
	var notes strings.Builder
	for k := range runs {
		if run := &runs[k]; run.isFault() || run.Status == unsupported || k == 0 && run.Note != "" {
			fmt.Fprintf(&notes, "  (%s: %s)", run.Solver, run.Note)
		}
	}
	for k := range runs[1:] {
		line += fmt.Sprintf(" | %*s", utf8.RuneCountInString(results.Solvers[1+k]), brief(mode, &runs[1+k]))
	}
	fmt.Fprintln(t.Out, line+notes.String())
}

// All prints a line for each instance and seed of the results.
func (t *Table) All(results *Results) {
	for k := range results.Runs {
		t.NameWidth = max(t.NameWidth, len(results.Runs[k].Instance))
	}
	for runs := range results.Groups() {
		t.Line(results, runs)
	}
}

// label names a run's instance, and its seed if there are several.
func (r *Results) label(run *Run) string {
	if len(r.Settings.Seeds) > 1 {
		return fmt.Sprintf("%s:%d", run.Instance, run.Seed)
	}
	return run.Instance
}

func outcome(run *Run) string {
	if run.isFault() {
		return strings.ToUpper(string(run.Verdict))
	}
	return run.Status
}

// Megabytes rounds a size to millions of bytes.
func Megabytes(bytes int64) int64 { return (bytes + 500_000) / 1_000_000 }

func detailHeader(mode Mode) string {
	switch mode {
	case Presolve:
		return fmt.Sprintf("%8s %8s %9s", "rows", "columns", "nonzeros")
	case Relax:
		return fmt.Sprintf("%16s %10s", "objective", "iterations")
	default:
		return fmt.Sprintf("%16s %16s %9s %10s", "objective", "bound", "nodes", "iterations")
	}
}

func detail(mode Mode, run *Run) string {
	switch {
	case mode == Presolve && run.Reduced == nil:
		return fmt.Sprintf("%8s %8s %9s", "-", "-", "-")
	case mode == Presolve:
		return fmt.Sprintf("%8d %8d %9d", run.Reduced.Rows, run.Reduced.Columns, run.Reduced.Nonzeros)
	case mode == Relax:
		return fmt.Sprintf("%16s %10d", optional(run.Objective), run.Iterations)
	default:
		return fmt.Sprintf("%16s %16s %9d %10d", optional(run.Objective), optional(run.Bound), run.Nodes, run.Iterations)
	}
}

// brief shows the work and the time, or in place of the time why it does not count.
func brief(mode Mode, run *Run) string {
	time := fmt.Sprintf("%.3fs", run.Seconds)
	if run.isFault() {
		time = outcome(run)
	} else if run.Verdict != Solved {
		time = "unsolved"
	}
	if run.Status == unsupported {
		time = "not run"
	}
	switch mode {
	case Presolve:
		return fmt.Sprintf("%s %8s", detail(mode, run), time)
	case Relax:
		return fmt.Sprintf("%7d it %8s", run.Iterations, time)
	default:
		return fmt.Sprintf("%7d nd %8s", run.Nodes, time)
	}
}

func optional(value *float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf("%.10g", *value)
}
