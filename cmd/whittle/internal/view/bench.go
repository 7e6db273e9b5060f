package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/whittle/whittle/cmd/whittle/internal/bench"
)

// shortestTime, in seconds, keeps the ratio of two times finite.
const shortestTime = 1e-4

// Bench shows a benchmark's summary, its performance profile, its runs and their gaps.
func Bench(results *bench.Results) []Section {
	sections := []Section{benchSummary(results), performanceProfile(results), benchRuns(results)}
	if bench.HaveGaps(results.Runs) {
		sections = slices.Insert(sections, 1, gapSummary(results))
		sections = append(sections, gapsOfRuns(results))
	}
	return sections
}

func benchSummary(results *bench.Results) Section {
	summaries, settings := results.Summaries(), &results.Settings
	first := &summaries[0]
	faults := Fact{Label: "Faults", Value: count(results.Faults()), Detail: "wrong answers and crashes", Tone: good}
	if results.Faults() > 0 {
		faults.Tone = bad
	}
	work := []string{"Nodes", "Iterations"}
	if settings.Mode == bench.Presolve {
		work = []string{"Size", "Size ratio"}
	}
	table := Table{Heads: slices.Concat([]string{"Solver", "Solved", "Wrong", "Crashed", "Seconds", "Ratio"}, work, []string{"Peak MB"})}
	for _, s := range summaries {
		work := []Cell{countCell(int64(math.Round(s.Nodes))), countCell(int64(math.Round(s.Iterations)))}
		if settings.Mode == bench.Presolve {
			work = []Cell{countCell(int64(math.Round(s.Size))), {Text: bench.RatioText(s.SizeRatio, s.Intervals.SizeRatio)}}
		}
		table.add(Cell{Text: s.Solver}, barCell(s.Solved, s.Runs), faultCell(s.Wrong), faultCell(s.Crashed),
			Cell{Text: fmt.Sprintf("%.4f", s.Seconds)}, Cell{Text: bench.RatioText(s.Ratio, s.Intervals.Ratio)},
			work[0], work[1], countCell(bench.Megabytes(s.PeakBytes)))
	}
	return Section{
		Title: "Summary",
		Facts: []Fact{
			{Label: "Solved", Value: count(first.Solved) + " of " + count(first.Runs), Detail: "by " + first.Solver},
			faults,
			{Label: "Mean time", Value: fmt.Sprintf("%.3f s", first.Seconds), Detail: fmt.Sprintf("limit %g s", settings.TimeLimit)},
			{Label: "Mode", Value: string(settings.Mode), Detail: counted(settings.Threads, "thread") + ", " + counted(len(settings.Seeds), "seed")},
		},
		Text: benchSettings(settings), Tables: []Table{table},
		Note: fmt.Sprintf("Geometric means; times are shifted by %g s, and a run not solved counts as the limit. "+
			"%s and %s are over the %s that all solved. A ratio is the mean of %s over that line's. %s",
			results.Shift(), work[0], strings.ToLower(work[1]), counted(first.Common, "run"), first.Solver, bench.IntervalNote(summaries)),
	}
}

func gapSummary(results *bench.Results) Section {
	summaries := results.Summaries()
	table := Table{Heads: []string{"Solver", "Primal gap", "Dual gap", "Primal integral", "Ratio", "Dual integral", "Ratio", "First solution"}}
	for _, s := range summaries {
		table.add(gapCells(s.GapTexts(), s.Solver)...)
	}
	return Section{
		Title: "Gaps", Tables: []Table{table},
		Text: "How far the incumbent and the bound were from the optimum, or from the best value known. " +
			"An integral is the gap averaged over the time limit. Lower is better.",
		Note: fmt.Sprintf("Means over the %s on feasible models. For the first solution the mean is geometric, and a run with none counts as the limit.",
			counted(summaries[0].GapRuns, "run")),
	}
}

func gapsOfRuns(results *bench.Results) Section {
	table := Table{Heads: []string{"Model", "Solver", "Primal gap", "Dual gap", "Primal integral", "Dual integral", "First solution"}}
	for runs := range results.Groups() {
		if bench.HaveGaps(runs) {
			for k := range runs {
				table.add(gapCells(runs[k].Texts(), runName(results, &runs[k]), results.Solvers[k])...)
			}
		}
	}
	return Section{Title: "Gaps of each run", Tables: []Table{table}}
}

func gapCells(values []string, names ...string) (cells []Cell) {
	for _, name := range names {
		cells = append(cells, Cell{Text: name})
	}
	for _, value := range values {
		if value == bench.Missing {
			value = unknown
		}
		cells = append(cells, Cell{Text: value})
	}
	return cells
}

func runName(results *bench.Results, run *bench.Run) string {
	if len(results.Settings.Seeds) > 1 {
		return fmt.Sprintf("%s, seed %d", shortened(run.Instance), run.Seed)
	}
	return shortened(run.Instance)
}

func benchSettings(settings *bench.Settings) string {
	var sentences []string
	if settings.Shuffle {
		sentences = append(sentences, "Rows and columns were shuffled by the seed.")
	}
	if settings.Jobs > 1 {
		sentences = append(sentences, count(settings.Jobs)+" runs were made at a time.")
	}
	if len(settings.Flags) > 0 {
		sentences = append(sentences, "Whittle's flags: "+strings.Join(settings.Flags, " "))
	}
	return strings.Join(sentences, " ")
}

func faultCell(n int) Cell {
	if n > 0 {
		return Cell{Text: count(n), Tone: bad}
	}
	return countCell(n)
}

// fastest returns the least time in which one of the runs solved their model, or +Inf.
func fastest(runs []bench.Run) float64 {
	least := math.Inf(1)
	for k := range runs {
		if runs[k].Verdict == bench.Solved {
			least = min(least, max(runs[k].Seconds, shortestTime))
		}
	}
	return least
}

// slowdowns returns, for each solver and in rising order, its times over the
// fastest solver's, on the runs that it solved.
func slowdowns(results *bench.Results) [][]float64 {
	factors := make([][]float64, len(results.Solvers))
	for runs := range results.Groups() {
		for k := range runs {
			if runs[k].Verdict == bench.Solved {
				factors[k] = append(factors[k], max(runs[k].Seconds, shortestTime)/fastest(runs))
			}
		}
	}
	for _, list := range factors {
		slices.Sort(list)
	}
	return factors
}

// performanceProfile is that of Dolan and Moré. A lone solver has none to be
// compared with, so its runs are set against time.
func performanceProfile(results *bench.Results) Section {
	section := Section{
		Title: "Performance profile",
		Text:  "The share of the runs that each solver solved within a factor of the fastest solver's time. Higher is better.",
	}
	chart := &Chart{Description: section.Title, XLabel: "time over the fastest solver's", Y: linearAxis(-3, 103, "%")}
	lists, scale := slowdowns(results), math.Log2
	chart.X = doublingAxis(slices.Max(append(slices.Concat(lists...), 1)))
	if len(lists) == 1 {
		lists[0], scale = nil, func(seconds float64) float64 { return seconds }
		for k := range results.Runs {
			if run := &results.Runs[k]; run.Verdict == bench.Solved {
				lists[0] = append(lists[0], run.Seconds)
			}
		}
		slices.Sort(lists[0])
		chart.X, chart.XLabel = linearAxis(0, overhang*slices.Max(append([]float64{shortestTime}, lists[0]...)), ""), "seconds"
		section.Text = "The share of the runs that were solved within a time. With --peer, this chart compares the solvers."
	}
	var stairs []staircase
	for k, list := range lists {
		s := staircase{points: []point{{0, 0}}, color: palette[k%len(palette)]}
		for solved, value := range list {
			p := point{scale(value), 100 * float64((solved+1)*len(lists)) / float64(len(results.Runs))}
			if p.x == s.points[len(s.points)-1].x {
				s.points = s.points[:len(s.points)-1]
			}
			s.points = append(s.points, p)
		}
		stairs, section.Keys = append(stairs, s), append(section.Keys, key(results.Solvers[k], s.color))
	}
	chart.draw(chart.X.high, stairs...)
	section.Chart = chart
	return section
}

func benchRuns(results *bench.Results) Section {
	detail := "Objective"
	if results.Settings.Mode == bench.Presolve {
		detail = "Rows × columns left"
	}
	table := Table{Heads: slices.Concat([]string{"Model"}, results.Solvers, []string{"Status", detail})}
	section := Section{Title: "Runs", Note: "Times are in seconds. Status and result are those of " + results.Solvers[0] + "."}
	for runs := range results.Groups() {
		first, name, result := &runs[0], runName(results, &runs[0]), unknown
		if results.Settings.Mode == bench.Presolve && first.Reduced != nil {
			result = count(first.Reduced.Rows) + " × " + count(first.Reduced.Columns)
		} else if results.Settings.Mode != bench.Presolve && first.Objective != nil {
			result = number(*first.Objective)
		}
		row := []Cell{{Text: name}}
		for k := range runs {
			row = append(row, timeCell(&runs[k], runs))
		}
		table.add(append(row, Cell{Text: cmp.Or(words(first.Status), unknown)}, Cell{Text: result})...)
		if row[1].Tone == bad {
			section.Warnings = append(section.Warnings, name+": "+first.Note)
		}
	}
	if section.Tables = []Table{table}; len(results.Solvers) > 1 {
		section.Note += " The fastest time of each line is in colour."
	}
	return section
}

func timeCell(run *bench.Run, all []bench.Run) Cell {
	switch run.Verdict {
	case bench.Solved:
		cell := Cell{Text: fmt.Sprintf("%.3f", run.Seconds)}
		if len(all) > 1 && run.Seconds <= fastest(all) {
			cell.Tone = good
		}
		return cell
	case bench.Unsolved:
		return Cell{Text: string(run.Verdict), Hint: words(run.Status), Tone: faint}
	default:
		return Cell{Text: string(run.Verdict), Hint: run.Note, Tone: bad}
	}
}
