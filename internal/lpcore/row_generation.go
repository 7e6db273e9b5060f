package lpcore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// A round adds at most addedShare of the number of columns, or leastAdded.
	addedShare, leastAdded = 0.5, 500
	// A row leaves once, after it has been slack for idleRounds.
	idleRounds = 2
	// Rows are no longer generated once mostRowsShare of them are in.
	mostRowsShare = 0.7
)

// rowGeneration selects the rows of a tall program: its equations and tight rows, and then those that are violated.
// Most rows are never needed, but would slow every iteration.
type rowGeneration struct {
	*workingSet
	// rows lists those of the part, in its order.
	rows []int32
	// idle counts, for each row of the whole, the rounds for which it has been slack. It is absent if the row is not in the part.
	idle    []int
	dropped []bool
}

const absent = -1

type violatedRow struct {
	row      int32
	distance float64
}

func (g *rowGeneration) start(ctx context.Context) (*Solver, error) {
	lp := g.whole.program
	m := newPartModel(lp, 0)
	for j := range lp.NumCols {
		m.addColumn(lp, j)
		m.columns.EndLine()
	}
	part, err := g.newPart(ctx, m)
	if err != nil {
		return nil, err
	}
	g.idle, g.dropped = slices.Repeat([]int{absent}, lp.NumRows), make([]bool, lp.NumRows)
	var first []int32
	whole := g.whole.Basis()
	basis := &mip.Basis{Cols: whole.Cols}
	for i, status := range whole.Rows {
		if lower, upper := lp.RowBounds(i); lower == upper || status != mip.Basic {
			first, basis.Rows = append(first, int32(i)), append(basis.Rows, status)
		}
	}
	if err := g.add(part, first); err != nil {
		return part, err
	}
	return part, part.SetBasis(basis)
}

func (g *rowGeneration) add(part *Solver, rows []int32) error {
	var lines sparse.Matrix
	lower, upper := make([]float64, len(rows)), make([]float64, len(rows))
	for k, i := range rows {
		g.whole.program.ExportRow(int(i), &lines)
		lower[k], upper[k] = g.whole.program.RowBounds(int(i))
		g.idle[i] = 0
	}
	g.rows = append(g.rows, rows...)
	return part.AddRows(mip.Matrix(lines), lower, upper)
}

func (g *rowGeneration) extend(_ context.Context, part *Solver, status mip.Status) (*Solver, error) {
	var violated []violatedRow
	switch {
	case float64(len(g.rows)) > mostRowsShare*float64(g.whole.NumRows()):
	case status == mip.Optimal:
		violated = g.violatedAt(part.Values(), 1)
	case status == mip.Unbounded:
		violated = g.violatedAt(part.PrimalRay(), 0)
	}
	if len(violated) == 0 {
		return nil, nil
	}
	if status == mip.Optimal {
		g.dropIdle(part)
	}
	return part, g.add(part, g.choose(violated))
}

// violatedAt lists the absent rows that a point violates, or with the weight 0 on the sides, that a ray runs into.
func (g *rowGeneration) violatedAt(x []float64, sideWeight float64) (violated []violatedRow) {
	lp, scaled := g.whole.program, make([]float64, len(x))
	for j, v := range x {
		scaled[j] = v / lp.Scale[j]
	}
	tolerance := g.whole.options.Tolerances.OrDefaults().Primal
	for i, idle := range g.idle {
		if idle != absent {
			continue
		}
		// A side that is infinite gives a NaN or -Inf, and neither passes a test.
		j, logical := lp.Logical(i), -lp.A.Rows.Dot(i, scaled)
		for _, excess := range [...]float64{sideWeight*lp.Lower[j] - logical, logical - sideWeight*lp.Upper[j]} {
			if excess > tolerance {
				violated = append(violated, violatedRow{int32(i), excess / math.Sqrt(float64(lp.A.Rows.Len(i)+1))})
			}
		}
	}
	g.earlier.work += int64(lp.NumNonzeros() + 4*lp.NumRows + 100*len(violated))
	return violated
}

// choose returns the most violated rows. It passes over one whose columns are all in chosen rows, which may well mend it too.
func (g *rowGeneration) choose(violated []violatedRow) (rows []int32) {
	lp := g.whole.program
	slices.SortStableFunc(violated, func(a, b violatedRow) int { return cmp.Compare(b.distance, a.distance) })
	most, covered := max(int(addedShare*float64(lp.NumCols)), leastAdded), make([]bool, lp.NumCols)
	var passed []int32
	for _, v := range violated {
		columns, _ := lp.A.Rows.Line(int(v.row))
		if len(rows) == most {
			break
		}
		if !slices.ContainsFunc(columns, func(j int32) bool { return !covered[j] }) {
			passed = append(passed, v.row)
			continue
		}
		for _, j := range columns {
			covered[j] = true
		}
		rows = append(rows, v.row)
	}
	return append(rows, passed[:min(len(passed), most-len(rows))]...)
}

func (g *rowGeneration) dropIdle(part *Solver) {
	drop := make([]bool, len(g.rows))
	for k, i := range g.rows {
		if g.idle[i]++; part.RowStatus(k) != mip.Basic {
			g.idle[i] = 0
		}
		if drop[k] = g.idle[i] >= idleRounds && !g.dropped[i]; drop[k] {
			g.idle[i], g.dropped[i] = absent, true
		}
	}
	part.RemoveRows(drop)
	g.rows = without(g.rows, drop)
}

func (g *rowGeneration) basis(part *Solver) *mip.Basis {
	b := part.Basis()
	rows := slices.Repeat([]mip.BasisStatus{mip.Basic}, g.whole.NumRows())
	for k, i := range g.rows {
		rows[i] = b.Rows[k]
	}
	return &mip.Basis{Cols: b.Cols, Rows: rows}
}
