package bench

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// Missing stands in a table for a value that there is none of.
const Missing = "-"

// Gaps prints a line for each run on a feasible model. It waits for the end of
// the benchmark, since the best value known may change until then.
func (t *Table) Gaps(results *Results) {
	if !HaveGaps(results.Runs) {
		return
	}
	w := tabwriter.NewWriter(t.Out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(w, "\ninstance\tsolver\tprimal gap\tdual gap\tprimal integral\tdual integral\tfirst solution\t\n")
	for runs := range results.Groups() {
		if HaveGaps(runs) {
			for k := range runs {
				fmt.Fprintf(w, "%s\t%s\t%s\t\n", results.label(&runs[k]), results.Solvers[k], strings.Join(runs[k].Texts(), "\t"))
			}
		}
	}
	_ = w.Flush() // As for the other lines, Out keeps its own error.
}

func printGapSummary(w io.Writer, summaries []Summary) {
	if summaries[0].GapRuns == 0 {
		return
	}
	fmt.Fprint(w, "\nsolver\tprimal gap\tdual gap\tprimal integral\tratio\tdual integral\tratio\tfirst solution\t\n")
	for _, s := range summaries {
		fmt.Fprintf(w, "%s\t%s\t\n", s.Solver, strings.Join(s.GapTexts(), "\t"))
	}
	fmt.Fprintf(w, "Means over the %d runs on feasible models. An integral is the gap averaged over the time limit.\n", summaries[0].GapRuns)
}

// Texts writes the primal and dual gap, the primal and dual integral, and the time to the first solution.
func (g *Gaps) Texts() []string {
	return []string{percent(g.PrimalGap), percent(g.DualGap), percent(g.PrimalIntegral), percent(g.DualIntegral), timeText(g.FirstSolution)}
}

// GapTexts is as Texts, with each integral's ratio after it.
func (s *Summary) GapTexts() []string {
	ratio := func(value float64, interval *Interval) string {
		if value == 0 {
			return Missing
		}
		return RatioText(value, interval)
	}
	return []string{
		percent(s.PrimalGap), percent(s.DualGap),
		percent(s.PrimalIntegral), ratio(s.PrimalIntegralRatio, s.Intervals.PrimalIntegralRatio),
		percent(s.DualIntegral), ratio(s.DualIntegralRatio, s.Intervals.DualIntegralRatio),
		timeText(s.FirstSolution),
	}
}

func percent(fraction *float64) string {
	if fraction == nil {
		return Missing
	}
	return fmt.Sprintf("%.2f%%", 100*(*fraction))
}

func timeText(seconds *float64) string {
	if seconds == nil {
		return Missing
	}
	return fmt.Sprintf("%.3fs", *seconds)
}
