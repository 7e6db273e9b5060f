package view

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// WriteDualsCSV writes each column's value and reduced cost, and each row's activity, slack and dual, for a spreadsheet.
func WriteDualsCSV(w io.Writer, m *mip.Model, s *mip.Solution) error {
	lines := [][]string{{"kind", "name", "value", "reduced_cost", "activity", "slack", "dual"}}
	for j, value := range s.Values {
		lines = append(lines, []string{"column", nameCell(m.ColName(j)), numberCell(value), numberCell(s.ReducedCosts[j]), "", "", ""})
	}
	for i, activity := range m.Activities(s.Values) {
		lines = append(lines, []string{"row", nameCell(m.RowName(i)), "", "", numberCell(activity), numberCell(Slack(m, i, activity)), numberCell(s.Duals[i])})
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// Slack returns the distance from row i's activity to its nearer side, without round-off.
func Slack(m *mip.Model, i int, activity float64) float64 {
	const noise = 1e-11
	slack := min(activity-m.RowLower[i], m.RowUpper[i]-activity)
	if slack <= noise*(1+math.Abs(activity)) {
		return 0
	}
	return slack
}

// WriteRangesCSV writes the range of each column's cost and of each row's side, for a spreadsheet.
func WriteRangesCSV(w io.Writer, m *mip.Model, costs, sides []lp.Range) error {
	lines := [][]string{{"kind", "name", "value", "lower", "upper"}}
	add := func(kind, name string, r lp.Range) {
		lines = append(lines, []string{kind, nameCell(name), numberCell(r.Value), numberCell(r.Lower), numberCell(r.Upper)})
	}
	for j, r := range costs {
		add("column", m.ColName(j), r)
	}
	for i, r := range sides {
		add("row", m.RowName(i), r)
	}
	return csv.NewWriter(w).WriteAll(lines)
}

func numberCell(v float64) string {
	switch {
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	}
	return strconv.FormatFloat(v+0, 'g', -1, 64)
}

// nameCell is textCell, with an apostrophe too before a name such as 007 or 1E5 that would be shown as another number.
func nameCell(name string) string {
	const keptDigits = 11
	cell := textCell(name)
	v, err := strconv.ParseFloat(cell, 64)
	if err == nil && !math.IsInf(v, 0) && !math.IsNaN(v) && (cell != strconv.FormatFloat(v, 'f', -1, 64) || len(cell) > keptDigits) {
		return "'" + cell
	}
	return cell
}
