package bench

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
)

// PrintSummary prints a line for each solver, and then names the faults of the first and one crash of each other.
func PrintSummary(out io.Writer, results *Results) error {
	summaries, presolve := results.Summaries(), results.Settings.Mode == Presolve
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	more, common := "feasible\tcpu\tratio\tnodes\titerations\t", "Nodes and iterations"
	if presolve {
		more, common = "size\tratio\t", "Sizes"
	}
	fmt.Fprintf(w, "solver\tsolved\twrong\tcrashed\tseconds\tratio\t%speak MB\t\n", more)
	for _, s := range summaries {
		fmt.Fprintf(w, "%s\t%d/%d\t%d\t%d\t%.4f\t%s\t", s.Solver, s.Solved, s.Runs, s.Wrong, s.Crashed, s.Seconds, RatioText(s.Ratio, s.Intervals.Ratio))
		if presolve {
			fmt.Fprintf(w, "%.1f\t%s\t", s.Size, RatioText(s.SizeRatio, s.Intervals.SizeRatio))
		} else {
			fmt.Fprintf(w, "%d\t%.4f\t%s\t%.0f\t%.0f\t", s.Feasible, s.CPUSeconds, RatioText(s.CPURatio, s.Intervals.CPURatio), s.Nodes, s.Iterations)
		}
		fmt.Fprintf(w, "%d\t\n", Megabytes(s.PeakBytes))
	}
	fmt.Fprintf(w, "Geometric means; times are shifted by %g s, and a run not solved counts as %g s.\n",
		results.Shift(), results.Settings.TimeLimit)
	fmt.Fprintf(w, "%s are over the %d runs that all solved. A ratio is %s's mean over that line's.\n",
		common, summaries[0].Common, results.Solvers[0])
	if note := IntervalNote(summaries); note != "" {
		fmt.Fprintln(w, note)
	}
	printGapSummary(w, summaries)
	printFaults(w, results)
	printUnsupported(w, results)
	return w.Flush()
}

// RatioText writes a ratio, and its interval if it has one.
func RatioText(ratio float64, interval *Interval) string {
	if interval == nil {
		return fmt.Sprintf("%.3f", ratio)
	}
	return fmt.Sprintf("%.3f [%.3f, %.3f]", ratio, interval.Low, interval.High)
}

// IntervalNote says what the brackets of RatioText mean, or is "" if there are none.
func IntervalNote(summaries []Summary) string {
	if !slices.ContainsFunc(summaries, func(s Summary) bool { return s.Intervals != Intervals{} }) {
		return ""
	}
	return fmt.Sprintf("Brackets hold %g%% confidence intervals, for other seeds on the same models.", 100*Confidence)
}

func printFaults(out io.Writer, results *Results) {
	named := map[string]bool{}
	for runs := range results.Groups() {
		if run := &runs[0]; run.isFault() || run.Status == killed {
			fmt.Fprintf(out, "%s %s, seed %d: %s\n", outcome(run), run.Instance, run.Seed, run.Note)
		}
		for _, run := range runs[1:] {
			if run.Verdict == Crashed && !named[run.Solver] {
				named[run.Solver] = true
				fmt.Fprintf(out, "Crashes weigh on the ratio to %s. The first, on %s: %s\n", run.Solver, run.Instance, run.Note)
			}
		}
	}
}

func printUnsupported(out io.Writer, results *Results) {
	for _, solver := range results.Solvers {
		if slices.ContainsFunc(results.Runs, func(run Run) bool { return run.Solver == solver && run.Status == unsupported }) {
			fmt.Fprintf(out, "Models that %s cannot take weigh on the ratio to it, as runs not solved.\n", solver)
		}
	}
}
