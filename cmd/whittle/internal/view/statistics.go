package view

import (
	"fmt"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
	"github.com/whittle/whittle/mip"
)

// Statistics shows a model's size, its kinds of rows and columns, and the ranges of its numbers.
func Statistics(m *mip.Model) Section {
	c := census.Take(m)
	ranges := Table{Caption: "Magnitudes", Heads: []string{"Of", "Least", "Greatest"}}
	addRange := func(name string, r census.Range) {
		if r.Max == 0 {
			ranges.add(Cell{Text: name}, Cell{Text: unknown, Tone: faint}, Cell{Text: unknown, Tone: faint})
		} else {
			ranges.add(Cell{Text: name}, Cell{Text: fmt.Sprintf("%.3g", r.Min)}, Cell{Text: fmt.Sprintf("%.3g", r.Max)})
		}
	}
	addRange("coefficients", c.Ranges.Coefficients)
	addRange("costs", c.Ranges.Costs)
	addRange("bounds", c.Ranges.Bounds)
	addRange("sides", c.Ranges.Sides)
	density := float64(c.Nonzeros) / max(float64(c.Rows)*float64(c.Columns), 1)
	section := Section{
		Title: "Model",
		Facts: []Fact{
			{Label: "Rows", Value: count(c.Rows)},
			{Label: "Columns", Value: count(c.Columns), Detail: count(c.Integers) + " integer"},
			{Label: "Nonzeros", Value: count(c.Nonzeros), Detail: fmt.Sprintf("%.3g%% of the matrix", 100*density)},
			{Label: "Objective", Value: senseOf(m), Detail: shortened(m.ObjectiveName)},
		},
		Warnings: c.Warnings,
		Tables:   []Table{kindsTable("Rows", c.RowKinds, c.Rows), kindsTable("Columns", c.ColumnKinds, c.Columns), ranges},
	}
	if c.Logical.Total() > 0 {
		section.Facts = append(section.Facts, Fact{Label: "Logical constraints", Value: count(c.Logical.Total()), Detail: c.Logical.String()})
	}
	return section
}

// kindsTable lists the commonest kind first.
func kindsTable(caption string, kinds census.Kinds, total int) Table {
	table := Table{Caption: caption, Heads: []string{"Kind", "Count"}}
	for _, kind := range kinds.Names() {
		table.add(Cell{Text: words(kind)}, barCell(kinds[kind], total))
	}
	return table
}

// Reading shows the reader's warnings, in no section if there are none.
func Reading(warnings []string) []Section {
	if len(warnings) == 0 {
		return nil
	}
	return []Section{{Title: "Reading the file", Warnings: warnings}}
}

// Matrix shows where a model has nonzeros.
func Matrix(m *mip.Model) Section {
	return Section{Title: "Matrix", Pictures: []Picture{matrixPicture("As read", m, matrixPattern(m, nil, nil))}}
}

// Size tells a model's size in one line.
func Size(m *mip.Model) string {
	text := fmt.Sprintf("%s, %s (%s integer), %s",
		counted(m.NumRows(), "row"), counted(m.NumCols(), "column"), count(m.NumIntegers()), counted(m.NumNonzeros(), "nonzero"))
	if m.NumLogical() > 0 {
		text += ", " + counted(m.NumLogical(), "logical constraint")
	}
	return text
}
