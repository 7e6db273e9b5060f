package presolve

import (
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// Rows are weeded out for as long as the models tried add up to less than the
	// original's size and leastWeeding more. Each counts as trialOverhead at least.
	leastWeeding  = 20_000
	trialOverhead = 100
)

// infeasibleRows returns original rows that, with the bounds, admit no point.
//
// The trail gives a lead, but it names one cause for each edit, where probing,
// cliques and the dual rules lean on many. So the rows are presolved by
// themselves, and their neighbours join them until that proves them infeasible.
func (p *problem) infeasibleRows() []int32 {
	if p.status != Infeasible || p.trail == nil {
		return nil
	}
	m := p.original
	if p.ended && sizeOf(m) > promptSize {
		return indices(m.NumRows())
	}
	byCols := sparse.Matrix(m.Matrix)
	c := conflict{problem: p, byRows: byCols.Transpose(m.NumRows()), place: make([]int32, m.NumCols())}
	return c.weed(c.widen(p.trail.traceBack(&c.byRows, p.conflictRows, p.conflictCol)))
}

// conflict looks for infeasible sets of the original's rows.
type conflict struct {
	*problem
	byRows sparse.Matrix
	place  []int32 // by column: one more than its index in the model being built; zero between uses
	tried  int     // the sizes of the models so far
}

// widen doubles the rows, the nearest first, until they are infeasible. All rows are known to be.
func (c *conflict) widen(rows []int32) []int32 {
	m := c.original
	rowSeen, colSeen := make([]bool, m.NumRows()), make([]bool, m.NumCols())
	add := func(i int32) {
		if !rowSeen[i] {
			rowSeen[i], rows = true, append(rows, i)
		}
	}
	spread := func(j int32) {
		if j != none && !colSeen[j] {
			colSeen[j] = true
			crossing, _ := m.Column(int(j))
			for _, i := range crossing {
				add(i)
			}
		}
	}
	for _, i := range rows {
		rowSeen[i] = true
	}
	next, stray := 0, int32(0)
	for count := len(rows); count < m.NumRows(); count = 2*count + 1 {
		for spread(c.conflictCol); len(rows) < count; next++ {
			for ; next == len(rows); stray++ {
				add(stray)
			}
			cols, _ := c.byRows.Line(int(rows[next]))
			for _, j := range cols {
				spread(j)
			}
		}
		if c.isInfeasible(rows[:count]) {
			return rows[:count]
		}
	}
	for i := range int32(m.NumRows()) {
		add(i)
	}
	return rows
}

// weed drops ever shorter runs of rows that the rest can do without.
func (c *conflict) weed(rows []int32) []int32 {
	m := c.original
	limit := c.tried + leastWeeding + sizeOf(m)
	for run := (len(rows) + 1) / 2; run > 0; run /= 2 {
		for end := len(rows); end > 0 && c.tried < limit && c.context.Err() == nil; end -= run {
			if rest := slices.Concat(rows[:max(end-run, 0)], rows[end:]); c.isInfeasible(rest) {
				rows = rest
			}
		}
	}
	return rows
}

func (c *conflict) isInfeasible(rows []int32) bool {
	if c.context.Err() != nil {
		return false
	}
	m := c.submodel(rows)
	c.tried += trialOverhead + sizeOf(m)
	trial := newProblem(c.context, m, Options{Tolerances: c.tol})
	trial.trail = nil
	newScheduler(trial, catalogue()).reduce(0)
	return trial.status == Infeasible
}

// submodel has the given rows, their columns and the one where the contradiction showed, at no cost.
func (c *conflict) submodel(rows []int32) *mip.Model {
	var cols []int32
	indexOf := func(j int32) int32 {
		if c.place[j] == 0 {
			cols = append(cols, j)
			c.place[j] = int32(len(cols))
		}
		return c.place[j] - 1
	}
	if c.conflictCol != none {
		indexOf(c.conflictCol)
	}
	var lines sparse.Matrix
	for _, i := range rows {
		index, value := c.byRows.Line(int(i))
		for k, j := range index {
			lines.Push(indexOf(j), value[k])
		}
		lines.EndLine()
	}
	for _, j := range cols {
		c.place[j] = 0
	}
	m := c.original
	return &mip.Model{
		Cost: make([]float64, len(cols)), Integer: gather(m.Integer, cols),
		ColLower: gather(m.ColLower, cols), ColUpper: gather(m.ColUpper, cols),
		RowLower: gather(m.RowLower, rows), RowUpper: gather(m.RowUpper, rows),
		Matrix: mip.Matrix(lines.Transpose(len(cols))),
	}
}
