package presolve

import (
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// A component is tiny if it has at most maxTinyColumns columns and its
	// enumeration ends within maxTinyWork. The search is better at the others.
	maxTinyColumns = 40
	maxTinyWork    = 100_000
)

// Columns that share no row, directly or through others, are separate problems.
// Where there are several, each tiny one with bounded integer columns is solved by
// enumerating those, and its columns are fixed at the optimum. See componentSearch
// for its continuous columns. Only the fixings need undoing.
func componentsRule() rule {
	return rule{
		name: "components", summary: "solves tiny independent parts by enumeration",
		sweep: solveTinyComponents, class: exhaustive, effort: 10, needsIntegers: true, cutsFeasible: true,
	}
}

// component is a connected set of rows and columns.
type component struct{ rows, cols []int32 }

func solveTinyComponents(p *problem) {
	rowSeen, colSeen := make([]bool, p.numRows()), make([]bool, p.numCols())
	place := make([]int32, p.numRows())
	c := component{make([]int32, 0, p.liveRows), make([]int32, 0, p.liveCols)}
	count, live := 0, p.liveCols
	for j := range p.numCols() {
		if colSeen[j] || len(p.cols[j]) == 0 || p.stopped() {
			continue
		}
		c.grow(p, j, rowSeen, colSeen)
		if count++; count == 1 && len(c.cols) == live || p.ended {
			return
		}
		if len(c.cols) <= maxTinyColumns && slices.ContainsFunc(c.cols, p.canBeEnumerated) &&
			!slices.ContainsFunc(c.cols, p.isWideInteger) && !slices.ContainsFunc(c.cols, p.isLogical) && slices.ContainsFunc(c.rows, p.rowChanged) {
			p.solveComponent(c, place)
		}
	}
}

// grow makes c the component of column start.
func (c *component) grow(p *problem, start int32, rowSeen, colSeen []bool) {
	c.rows, c.cols, colSeen[start] = c.rows[:0], append(c.cols[:0], start), true
	for k := 0; k < len(c.cols) && !p.endsAfter(4*len(p.cols[c.cols[k]])); k++ {
		for _, e := range p.cols[c.cols[k]] {
			if rowSeen[e.index] {
				continue
			}
			rowSeen[e.index], c.rows = true, append(c.rows, e.index)
			for _, f := range p.rows[e.index] {
				if !colSeen[f.index] {
					colSeen[f.index], c.cols = true, append(c.cols, f.index)
				}
			}
		}
	}
}

func (p *problem) canBeEnumerated(j int32) bool {
	return p.isIntegral(j) && p.lower[j] >= -hugeBound && p.upper[j] <= hugeBound
}

func (p *problem) isWideInteger(j int32) bool { return p.integer[j] && !p.canBeEnumerated(j) }

func (p *problem) solveComponent(c component, place []int32) {
	for k, i := range c.rows {
		place[i] = int32(k)
	}
	var matrix sparse.Matrix
	for _, j := range c.cols {
		for _, e := range p.cols[j] {
			matrix.Push(place[e.index], e.value)
		}
		matrix.EndLine()
	}
	m := &mip.Model{
		Cost: gather(p.cost, c.cols), ColLower: gather(p.lower, c.cols), ColUpper: gather(p.upper, c.cols),
		RowLower: gather(p.rowLower, c.rows), RowUpper: gather(p.rowUpper, c.rows), Matrix: mip.Matrix(matrix),
	}
	for _, j := range c.cols {
		m.Integer = append(m.Integer, p.canBeEnumerated(j))
	}
	p.widenNoisyRows(m, c.rows)
	search := newComponentSearch(m, p.tol)
	best := search.optimum()
	work := int(search.domain.Work)
	p.spend(work)
	// With no point found, the search, which works to the full tolerance, gives the verdict.
	if best == nil {
		return
	}
	p.refund(2 * work)
	p.because(c.rows[0], none)
	for _, i := range c.rows {
		p.removeRow(i)
	}
	for k, j := range c.cols {
		p.fixColumn(j, best[k])
	}
}
