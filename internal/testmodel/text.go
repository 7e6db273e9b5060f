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
	for k, c := range m.Indicators {
		terms := ""
		for _, t := range c.Then.Terms {
			terms += fmt.Sprintf(" %+g %s", t.Coef, m.ColName(int(t.Var)))
		}
		lines = append(lines, fmt.Sprintf(" %s: %s = %d ->%s", m.IndicatorName(k), m.ColName(int(c.If)), c.Value, withSides(terms, c.Then.Lower, c.Then.Upper)))
	}
	lines = append(lines, "Bounds\n"+bounds+"General", integers)
	return strings.Join(append(append(lines, logicalText(m)...), "End\n"), "\n")
}

// logicalText gives the sets, and as comments the semicontinuous ranges, which LP cannot hold beside bounds.
func logicalText(m *mip.Model) (lines []string) {
	for _, c := range m.Semicontinuous {
		lines = append(lines, fmt.Sprintf(`\ %s is 0 or in [%v, %v]`, m.ColName(int(c.Var)), c.Lower, c.Upper))
	}
	if len(m.SOS) > 0 {
		lines = append(lines, "SOS")
	}
	for k, set := range m.SOS {
		line := fmt.Sprintf(" %s: S%d::", m.SOSName(k), set.Order)
		for place, v := range set.Members {
			line += fmt.Sprintf(" %s:%d", m.ColName(int(v)), place+1)
		}
		lines = append(lines, line)
	}
	return lines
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
