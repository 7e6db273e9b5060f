package view

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

// shownUsage is how many of the costliest techniques are listed.
const shownUsage = 8

// Search shows a search that has run for the given time. The result is nil while it goes on.
func Search(m *mip.Model, t *Trace, result *bnb.Result, elapsed time.Duration) Section {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	p, status := t.latest, mip.Unknown
	if t.calls == 0 {
		p.Bound, p.Objective, p.Gap = math.NaN(), math.NaN(), math.NaN()
	}
	bound, incumbent := slices.Clone(t.bound), slices.Clone(t.incumbent)
	if result != nil {
		status, p = result.Status, lastProgress(result)
		bound.add(elapsed, p.Bound)
		incumbent.add(elapsed, p.Objective)
	}
	section := Section{Title: "Search", Facts: []Fact{
		statusFact(status, elapsed),
		{Label: "Objective", Value: number(p.Objective), Detail: senseOf(m)},
		{Label: "Bound", Value: number(p.Bound)},
		{Label: "Gap", Value: percent(p.Gap)},
		{Label: "Nodes", Value: count(p.Nodes), Detail: counted(p.LPIterations+p.IPMIterations, "iteration")},
	}}
	if status == mip.Optimal && isLoose(p) {
		section.Facts[0].Value, section.Facts[0].Tone = "optimal within the gap", caution
		section.Text = "The search ended at the gap that was asked for. A better solution may exist, up to the bound."
	}
	if result != nil {
		addBlamedRows(&section, m, result.InfeasibleRows)
		addRay(&section, m, result.Ray)
	}
	chart := progressChart(bound, incumbent, elapsed)
	if section.Chart = chart; chart != nil {
		section.Keys = []Key{key("incumbent", orange), key("bound", teal)}
	} else if result == nil {
		section.Text = "There is no bound and no solution yet."
	}
	if t.incumbents > 0 {
		section.Tables = append(section.Tables, t.incumbentTable())
	}
	if result != nil && len(result.Usage) > 0 {
		section.Tables = append(section.Tables, usageTable(result.Usage, elapsed))
	}
	return section
}

// isLoose reports whether the default gaps would have let the search go on.
func isLoose(p bnb.Progress) bool {
	usual := mip.Tolerances{}.OrDefaults()
	return p.Gap > usual.RelativeGap && math.Abs(p.Objective-p.Bound) > usual.AbsoluteGap
}

func lastProgress(result *bnb.Result) bnb.Progress {
	p := bnb.Progress{
		Nodes: result.Nodes, Bound: result.Bound, Objective: math.NaN(), Gap: result.Gap,
		LPIterations: result.LPIterations, IPMIterations: result.IPMIterations,
	}
	if result.Solution != nil {
		p.Objective = result.Solution.Objective
	}
	if result.Status == mip.Infeasible || result.Status == mip.Unbounded {
		p.Bound, p.Gap = math.NaN(), math.NaN()
	}
	return p
}

func (t *Trace) incumbentTable() Table {
	table := Table{Caption: "Incumbents", Heads: []string{"Found by", "Objective", "Time"}}
	if t.incumbents > len(t.found) {
		table.Caption = "The last " + count(len(t.found)) + " of " + count(t.incumbents) + " incumbents"
	}
	for _, p := range slices.Backward(t.found) {
		table.add(Cell{Text: p.Source}, Cell{Text: number(p.Objective)}, Cell{Text: seconds(p.Elapsed)})
	}
	return table
}

func usageTable(usage []bnb.Usage, elapsed time.Duration) Table {
	table := Table{Caption: "Where most time went", Heads: []string{"Technique", "Calls", "Found", "Time"}}
	usage = slices.SortedStableFunc(slices.Values(usage), func(a, b bnb.Usage) int { return cmp.Compare(b.Time, a.Time) })
	for _, u := range usage[:min(len(usage), shownUsage)] {
		spent := Cell{Text: seconds(u.Time), Bar: share(u.Time.Seconds(), elapsed.Seconds())}
		table.add(Cell{Text: u.Name}, countCell(u.Calls), countCell(u.Found), spent)
	}
	return table
}
