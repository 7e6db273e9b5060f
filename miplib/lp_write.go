package miplib

import (
	"math"
	"strconv"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// lpLineWidth is where a sum is broken. With one more term, a line stays within CPLEX's 560 characters.
const lpLineWidth = 80

// writeLP writes a model whose names fit, and that has been through [plainLogical].
func writeLP(p *printer, m *mip.Model) {
	if m.Name != "" {
		p.line(`\ `, m.Name)
	}
	lpObjective(p, m)
	p.line("Subject To")
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := 0; i < m.NumRows() && p.err == nil; i++ {
		p.text(" ", m.RowNames[i], ":")
		lower, upper := m.RowLower[i], m.RowUpper[i]
		if hasTwoSides(lower, upper) {
			p.text(" ")
			p.number(lower)
			p.text(" <=")
			lower = math.Inf(-1)
		}
		columns, values := byRow.Line(i)
		for k, j := range columns {
			p.warmNames(m.ColNames, byRow.Index, int(byRow.Start[i])+k)
			lpTerm(p, values[k], m.ColNames[j])
		}
		if len(columns) == 0 && m.NumCols() > 0 {
			lpTerm(p, 0, m.ColNames[0])
		}
		lpSide(p, lower, upper)
	}
	for _, c := range m.Indicators {
		lpIndicator(p, m, c)
	}
	p.line("Bounds")
	for j, name := range m.ColNames {
		lpBound(p, name, m.ColLower[j], m.ColUpper[j])
	}
	roles := rolesOf(m)
	lpList(p, "Generals", m.ColNames, func(j int) bool { return m.Integer[j] && !roles.has(j, binaryColumn) })
	lpList(p, "Binaries", m.ColNames, func(j int) bool { return roles.has(j, binaryColumn) })
	lpList(p, "Semi-continuous", m.ColNames, func(j int) bool { return roles.has(j, semicontinuous) })
	lpSets(p, m)
	p.line("End")
}

func lpIndicator(p *printer, m *mip.Model, c mip.Indicator) {
	p.text(" ", c.Then.Name, ": ", m.ColNames[c.If], " = ", strconv.Itoa(c.Value), " ->")
	for _, term := range c.Then.Terms {
		lpTerm(p, term.Coef, m.ColNames[term.Var])
	}
	if len(c.Then.Terms) == 0 {
		lpTerm(p, 0, m.ColNames[0])
	}
	lpSide(p, c.Then.Lower, c.Then.Upper)
}

// lpList writes the section of the listed columns, if there are any.
func lpList(p *printer, heading string, names []string, listed func(j int) bool) {
	opened := false
	for j, name := range names {
		if !listed(j) {
			continue
		}
		if !opened {
			p.line(heading)
			opened = true
		}
		p.line(" ", name)
	}
}

func lpSets(p *printer, m *mip.Model) {
	if len(m.SOS) > 0 {
		p.line("SOS")
	}
	for _, set := range m.SOS {
		p.text(" ", set.Name, ": S", strconv.Itoa(set.Order), "::")
		for k, v := range set.Members {
			lpBreak(p)
			p.text(" ", m.ColNames[v], ":")
			p.number(set.Weights[k])
		}
		p.line()
	}
}

// lpBreak continues a long line on the next.
func lpBreak(p *printer) {
	if p.width() > lpLineWidth {
		p.line()
		p.text(" ")
	}
}

// lpObjective names every column, since the first mention gives a column its place.
func lpObjective(p *printer, m *mip.Model) {
	if m.Sense == mip.Maximize {
		p.line("Maximize")
	} else {
		p.line("Minimize")
	}
	p.text(" ", m.ObjectiveName, ":")
	for j, name := range m.ColNames {
		lpTerm(p, m.Cost[j], name)
	}
	if m.Offset != 0 {
		lpTerm(p, m.Offset, "")
	}
	p.line()
}

// lpTerm writes a constant if name is empty.
func lpTerm(p *printer, coefficient float64, name string) {
	lpBreak(p)
	if coefficient < 0 {
		p.text(" -")
	} else {
		p.text(" +")
	}
	if math.Abs(coefficient) != 1 || name == "" {
		p.text(" ")
		p.number(math.Abs(coefficient))
	}
	if name != "" {
		p.text(" ", name)
	}
}

func lpSide(p *printer, lower, upper float64) {
	switch {
	case lower == upper:
		p.text(" = ")
	case math.IsInf(lower, -1):
		p.text(" <= ")
		lower = upper
	default:
		p.text(" >= ")
	}
	p.number(lower)
	p.line()
}

func lpBound(p *printer, name string, lower, upper float64) {
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case lower == 0 && noUpper:
		return
	case noLower && noUpper:
		p.line(" ", name, " free")
		return
	case lower == upper || noUpper:
		p.text(" ", name)
		lpSide(p, lower, upper)
		return
	case noLower:
		p.text(" -inf")
	default:
		p.text(" ")
		p.number(lower)
	}
	p.text(" <= ", name)
	lpSide(p, math.Inf(-1), upper)
}
