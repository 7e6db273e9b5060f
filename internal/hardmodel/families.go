package hardmodel

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// fixedCharge meets demands by flows, each switched on by a binary with a big-M.
func fixedCharge(g *generator) *mip.Model {
	demands := make([][]mip.Term, 2+g.IntN(3))
	var switches []mip.Term
	for range 3 + g.IntN(4) {
		flow, open := g.Continuous("", 0, math.Inf(1), g.integral(0, 5)), g.Binary("", g.integral(5, 40))
		g.AtMost("", 0, flow.Times(1), open.Times(-g.powerOfTen(4, 11)))
		switches = append(switches, open.Times(1))
		for i := range demands {
			demands[i] = append(demands[i], flow.Times(g.integral(-1, 3)))
		}
	}
	for _, terms := range demands {
		g.around(terms, g.integral(1, 9))
	}
	g.AtMost("", g.integral(1, len(switches)), switches...)
	return g.model()
}

// disjunctions schedules jobs on one machine, with a big-M for the order of each pair.
func disjunctions(g *generator) *mip.Model {
	bigM := g.powerOfTen(4, 10)
	var starts []mip.Var
	var lengths []float64
	for range 3 + g.IntN(2) {
		latest := math.Inf(1)
		if g.oneIn(2) {
			latest = g.integral(4, 20)
		}
		start, length := g.Continuous("", g.integral(0, 4), latest, g.integral(1, 9)), g.integral(1, 8)
		for k, other := range starts {
			first := g.Binary("", 0)
			g.AtMost("", bigM-length, start.Times(1), other.Times(-1), first.Times(bigM))
			g.AtMost("", -lengths[k], other.Times(1), start.Times(-1), first.Times(-bigM))
		}
		starts, lengths = append(starts, start), append(lengths, length)
	}
	return g.model()
}

// penalties lets rows be violated at a cost that dwarfs the others.
func penalties(g *generator) *mip.Model {
	columns, point := g.columns(3 + g.IntN(4))
	for range 2 + g.IntN(4) {
		row := g.line(len(columns))
		penalty := g.powerOfTen(5, 12)
		over, under := g.Continuous("", 0, math.Inf(1), penalty), g.Continuous("", 0, math.Inf(1), penalty)
		g.around(append(terms(columns, row), over.Times(-1), under.Times(1)), dot(row, point)+g.integral(0, 1))
	}
	return g.model()
}

// farBounds has large numbers where infinity was meant.
func farBounds(g *generator) *mip.Model {
	m := g.plain()
	far := g.powerOfTen(6, 15)
	for _, bounds := range [][]float64{m.ColLower, m.ColUpper, m.RowLower, m.RowUpper} {
		for k, bound := range bounds {
			if math.IsInf(bound, 0) && !g.oneIn(4) {
				bounds[k] = math.Copysign(far, bound)
			}
		}
	}
	return m
}

// scaled gives each row and continuous column of a plain model a unit of its own.
func scaled(g *generator) *mip.Model {
	m, reach := g.plain(), 8+g.IntN(13)
	rowScale := make([]float64, m.NumRows())
	for i := range rowScale {
		rowScale[i] = g.powerOfTwo(-reach, reach)
		m.RowLower[i] *= rowScale[i]
		m.RowUpper[i] *= rowScale[i]
	}
	for j, integer := range m.Integer {
		scale := 1.0
		if !integer {
			scale = g.powerOfTwo(-reach, reach)
		}
		m.Cost[j] *= scale
		m.ColLower[j] /= scale
		m.ColUpper[j] /= scale
		rows, values := m.Column(j)
		for p, i := range rows {
			values[p] *= scale * rowScale[i]
		}
	}
	return m
}

// mixedUnits gives each coefficient a magnitude of its own, which no scaling evens out.
func mixedUnits(g *generator) *mip.Model {
	columns, point := g.columns(3 + g.IntN(5))
	reach := 6 + g.IntN(9)
	for range 2 + g.IntN(5) {
		row := g.line(len(columns))
		for j := range row {
			row[j] *= g.powerOfTwo(-reach, reach)
		}
		g.around(terms(columns, row), dot(row, point))
	}
	return g.model()
}

// chain multiplies a value from column to column, so that modest coefficients make a huge solution.
func chain(g *generator) *mip.Model {
	first := g.Integer("", g.integral(0, 1), 5, g.integral(-9, 9))
	last, factor := first, g.powerOfTen(1, 3)
	for size, end := 1.0, g.powerOfTen(4, 12); size < end; size *= factor {
		next := g.Continuous("", 0, math.Inf(1), 0)
		g.around([]mip.Term{next.Times(1), last.Times(-factor)}, g.integral(-1, 1))
		last = next
	}
	result := g.Continuous("", 0, math.Inf(1), g.integral(-1, 1))
	g.Equal("", 0, result.Times(1), last.Times(-1), first.Times(g.integral(-1, 1)))
	if g.oneIn(2) {
		g.AtMost("", g.powerOfTen(3, 13), result.Times(1))
	}
	return g.model()
}

// parallelRows has rows through one point that differ from each other in a late digit.
func parallelRows(g *generator) *mip.Model {
	columns, point := g.columns(3 + g.IntN(4))
	for range 1 + g.IntN(3) {
		for _, row := range g.nearCopies(g.line(len(columns))) {
			g.around(terms(columns, row), dot(row, point))
		}
	}
	return g.model()
}

// parallelColumns has columns that differ from each other in a late digit.
func parallelColumns(g *generator) *mip.Model {
	height := 2 + g.IntN(4)
	var lines [][]float64
	for range 2 + g.IntN(2) {
		lines = append(lines, g.nearCopies(g.line(height))...)
	}
	columns, point := g.columns(len(lines))
	row := make([]float64, len(lines))
	for i := range height {
		for j, line := range lines {
			row[j] = line[i]
		}
		g.around(terms(columns, row), dot(row, point))
	}
	return g.model()
}

// nearCopies returns a line and one or two that are almost the same.
func (g *generator) nearCopies(line []float64) [][]float64 {
	copies := [][]float64{line}
	for range 1 + g.IntN(2) {
		near, step := slices.Clone(line), g.powerOfTwo(-26, -10)
		for k := range near {
			near[k] += near[k] * step * g.integral(-1, 1)
		}
		copies = append(copies, near)
	}
	return copies
}

// columns adds n columns of all kinds, and returns an integral point within their bounds.
func (g *generator) columns(n int) (columns []mip.Var, point []float64) {
	for range n {
		x, cost := g.integral(0, 4), g.integral(-5, 5)
		lower, upper := x-g.integral(0, 3), x+g.integral(0, 3)
		switch g.IntN(6) {
		case 0, 1:
			columns = append(columns, g.Integer("", lower, upper, cost))
		case 2:
			columns = append(columns, g.Continuous("", lower, math.Inf(1), cost))
		case 3:
			columns = append(columns, g.Continuous("", -1000, 1000, cost))
		default:
			columns = append(columns, g.Continuous("", lower, upper, cost))
		}
		point = append(point, x)
	}
	return columns, point
}

// line returns small integers, a third of them zero.
func (g *generator) line(n int) []float64 {
	line := make([]float64, n)
	for k := range line {
		if !g.oneIn(3) {
			line[k] = g.integral(1, 7) * (2*g.integral(0, 1) - 1)
		}
	}
	return line
}

// around adds an equation or an inequality with the given side.
func (g *generator) around(terms []mip.Term, side float64) {
	switch g.IntN(3) {
	case 0:
		g.Equal("", side, terms...)
	case 1:
		g.AtLeast("", side, terms...)
	default:
		g.AtMost("", side, terms...)
	}
}

func terms(columns []mip.Var, row []float64) []mip.Term {
	terms := make([]mip.Term, len(row))
	for j, coefficient := range row {
		terms[j] = columns[j].Times(coefficient)
	}
	return terms
}

// dot is exact for the numbers of this package.
func dot(row, point []float64) (sum float64) {
	for j, coefficient := range row {
		sum += coefficient * point[j]
	}
	return sum
}
