package view

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/whittle/whittle/mip"
)

// shownValues keeps the page of a large solution small.
const shownValues = 500

// Solution lists the columns that are not 0. The solution may be nil.
func Solution(m *mip.Model, solution *mip.Solution) Section {
	section := Section{Title: "Solution", Text: "No solution was found."}
	if solution == nil {
		return section
	}
	table, nonzeros := Table{Heads: []string{"Column", "Value", "Lower", "Upper", "Cost", "Kind"}}, 0
	semicontinuous := map[mip.Var]mip.Semicontinuous{}
	for _, c := range m.Semicontinuous {
		semicontinuous[c.Var] = c
	}
	for j, value := range solution.Values {
		if value == 0 {
			continue
		}
		if nonzeros++; nonzeros > shownValues {
			continue
		}
		kind, lower, upper := "continuous", m.ColLower[j], m.ColUpper[j]
		if m.Integer[j] {
			kind = "integer"
		}
		if c, found := semicontinuous[mip.Var(j)]; found {
			kind, lower, upper = "semi-"+kind, max(lower, c.Lower), min(upper, c.Upper)
		}
		table.add(Cell{Text: shortened(m.ColName(j))}, Cell{Text: number(value)},
			Cell{Text: number(lower), Tone: faint}, Cell{Text: number(upper), Tone: faint},
			Cell{Text: number(m.Cost[j]), Tone: faint}, Cell{Text: kind, Tone: faint})
	}
	section.Text = "Columns that are not 0: " + count(nonzeros) + " of " + count(m.NumCols()) + "."
	if nonzeros > 0 {
		section.Tables = []Table{table}
	}
	if nonzeros > shownValues {
		section.Note = "These are the first " + count(shownValues) + ". The solution file holds all."
	}
	return section
}

// WriteCSV writes the name and value of every column, for a spreadsheet.
func WriteCSV(w io.Writer, m *mip.Model, solution *mip.Solution) error {
	file := csv.NewWriter(w)
	record := []string{"column", "value"}
	err := file.Write(record)
	for j := 0; j < len(solution.Values) && err == nil; j++ {
		record[0], record[1] = textCell(m.ColName(j)), strconv.FormatFloat(solution.Values[j]+0, 'g', -1, 64)
		err = file.Write(record)
	}
	file.Flush()
	return file.Error()
}

// textCell puts an apostrophe wherever a spreadsheet could see a formula start:
// at the front, and after a semicolon or tab, at which some split a line.
func textCell(name string) string {
	var cell strings.Builder
	atStart := true
	for _, r := range name {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			cell.WriteByte('\'')
		}
		cell.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == '"' || unicode.IsSpace(r) || unicode.IsControl(r))
	}
	return cell.String()
}
