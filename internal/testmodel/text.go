package testmodel

import (
	"fmt"
	"math"
	"strings"

	"github.com/whittle/whittle/mip"
)

// Text returns m in LP format, for failure messages.
func Text(m *mip.Model) string {
	var objective, bounds, integers string
	rows := make([]string, m.NumRows())
	for j, cost := range m.Cost {
		name := m.ColName(j)
		objective += fmt.Sprintf(" %+g %s", cost+0, name)
		bounds += fmt.Sprintf(" %s <= %s <= %s\n", number(m.ColLower[j]), name, number(m.ColUpper[j]))
		if m.Integer[j] {
			integers += " " + name
		}
		index, value := m.Column(j)
		for p, i := range index {
			rows[i] += fmt.Sprintf(" %+g %s", value[p], name)
		}
	}
	if m.Offset != 0 {
		objective += fmt.Sprintf(" %+g", m.Offset)
	}
	lines := []string{"Minimize", " obj:" + objective, "Subject To"}
	if m.Sense == mip.Maximize {
		lines[0] = "Maximize"
	}
	for i, terms := range rows {
		if terms == "" {
			terms = " 0 " + m.ColName(0)
		}
		lines = append(lines, " "+m.RowName(i)+":"+withSides(terms, m.RowLower[i], m.RowUpper[i]))
	}
	lines = append(lines, "Bounds\n"+bounds+"General", integers, "End\n")
	return strings.Join(lines, "\n")
}

func withSides(terms string, lower, upper float64) string {
	switch {
	case lower == upper:
		return terms + " = " + number(upper)
	case math.IsInf(upper, 1):
		return terms + " >= " + number(lower)
	case math.IsInf(lower, -1):
		return terms + " <= " + number(upper)
	}
	return " " + number(lower) + " <=" + terms + " <= " + number(upper)
}

func number(v float64) string { return strings.ToLower(fmt.Sprint(v)) }
