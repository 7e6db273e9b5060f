package view

import (
	"encoding/csv"
	"io"
	"strings"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

const (
	setTitle    = "Infeasible set"
	repairTitle = "Repair"
)

// Narrowing shows a search for an infeasible set, which has a size of 0 until the first is found.
func Narrowing(size, needed int, elapsed time.Duration) Section {
	members := Fact{Label: "Members", Value: unknown}
	if size > 0 {
		members.Value, members.Detail = count(size), count(needed)+" known to be needed"
	}
	return Section{Title: setTitle, Facts: []Fact{statusFact(mip.Unknown, elapsed), members}}
}

// InfeasibleSet shows the text of constraints that cannot all hold, or says why none are known.
func InfeasibleSet(m *mip.Model, result *iis.Result, elapsed time.Duration) Section {
	section := Section{Title: setTitle, Facts: []Fact{statusFact(result.Status, elapsed)}}
	switch {
	case result.Status == mip.Optimal:
		section.Facts[0].Value, section.Text = "feasible", "The model is feasible, so it has no infeasible set."
		return section
	case result.Model == nil:
		section.Text = "No infeasible set was found before the search ended."
		return section
	}
	members := Fact{Label: "Members", Value: count(len(result.Set)), Detail: "all needed"}
	if result.Undecided > 0 {
		members.Detail, members.Tone = count(result.Undecided)+" undecided", caution
	}
	section.Facts = append(section.Facts, members)
	section.Text = "These constraints cannot all hold. " + words(explain.Verdict(result))
	for _, kind := range explain.Group(m, result.Set).Sections() {
		section.Lists = append(section.Lists, newList(strings.ToUpper(kind.Title[:1])+kind.Title[1:], kind.Lines, kind.Names))
		if len(kind.Lines) > shownLines {
			section.Note = "The set's file holds all members."
		}
	}
	return section
}

// Repairing stands for a repair that is still being sought.
func Repairing() Section {
	return Section{Title: repairTitle, Text: "Looking for the least change that makes the model feasible…"}
}

// Repair shows the largest changes that a repair makes to sides and bounds.
func Repair(m *mip.Model, repair *iis.Repaired) Section {
	section := Section{Title: repairTitle, Text: words(explain.RepairVerdict(repair))}
	changes := explain.Changes(m, repair)
	if len(changes) == 0 {
		return section
	}
	table := Table{Heads: []string{"Row or column", "Change", "From", "To", "By"}}
	for _, c := range changes[:min(len(changes), shownLines)] {
		moved := c.End + " side"
		if c.Kind == "column" {
			moved = c.End + " bound"
		}
		table.add(Cell{Text: shortened(c.Name)}, Cell{Text: moved, Tone: faint},
			Cell{Text: number(c.From)}, Cell{Text: number(c.To)}, Cell{Text: number(c.By)})
	}
	section.Tables = []Table{table}
	if len(changes) > shownLines {
		section.Note = "These are the largest " + count(shownLines) + " of " + count(len(changes)) + " changes. The CSV file holds all. By name: " +
			byStem(seq.Map(changes, func(c explain.Change) string { return c.Name }))
	}
	return section
}

// WriteRepairCSV writes each change of a repair, for a spreadsheet.
func WriteRepairCSV(w io.Writer, m *mip.Model, repair *iis.Repaired) error {
	lines := [][]string{{"kind", "name", "end", "from", "to", "by"}}
	for _, c := range explain.Changes(m, repair) {
		lines = append(lines, []string{c.Kind, nameCell(c.Name), c.End, numberCell(c.From), numberCell(c.To), numberCell(c.By)})
	}
	return csv.NewWriter(w).WriteAll(lines)
}
