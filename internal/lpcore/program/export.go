package program

import (
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

// ExportColumns stores the matrix in to, in the model's units.
func (p *Program) ExportColumns(to *sparse.Matrix) {
	to.Reset()
	to.Index, to.Value = reuse.Resized(to.Index, p.NumNonzeros())[:0], reuse.Resized(to.Value, p.NumNonzeros())[:0]
	for j := range p.NumCols {
		p.ExportColumn(j, to)
	}
}

// ExportColumn appends column j to a matrix as a line, in the model's units.
func (p *Program) ExportColumn(j int, to *sparse.Matrix) {
	for _, part := range p.A.parts() {
		rows, values := part.column(int32(j))
		for q, i := range rows {
			to.Push(i, values[q]*p.Scale[p.NumCols+int(i)]/p.Scale[j])
		}
	}
	to.EndLine()
}

// ExportRow is ExportColumn for row i.
func (p *Program) ExportRow(i int, to *sparse.Matrix) {
	columns, values := p.A.Rows.Line(i)
	for q, j := range columns {
		to.Push(j, values[q]*p.Scale[p.NumCols+i]/p.Scale[j])
	}
	to.EndLine()
}

// ColumnBounds returns the bounds of column j, in the model's units.
func (p *Program) ColumnBounds(j int) (lower, upper float64) {
	return p.Lower[j] * p.Scale[j], p.Upper[j] * p.Scale[j]
}

// RowBounds returns the sides of row i, in the model's units.
func (p *Program) RowBounds(i int) (lower, upper float64) {
	lower, upper = p.ColumnBounds(p.NumCols + i)
	return -upper, -lower
}

// ColumnCost returns the cost of column j in the objective to minimise, in the model's units.
func (p *Program) ColumnCost(j int) float64 { return p.Cost[j] / p.Scale[j] }
