package simplex

import (
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

// ExportColumns stores the matrix in to, in the model's units.
func (s *Solver) ExportColumns(to *sparse.Matrix) {
	to.Reset()
	to.Index, to.Value = reuse.Resized(to.Index, len(s.a.rows.Index))[:0], reuse.Resized(to.Value, len(s.a.rows.Index))[:0]
	for j, scale := range s.scale[:s.n] {
		rows, values := s.a.cols.Column(int32(j))
		for p, i := range rows {
			to.Push(i, values[p]*s.scale[s.n+int(i)]/scale)
		}
		to.EndLine()
	}
}

// ColumnBounds returns the bounds of column j.
func (s *Solver) ColumnBounds(j int) (lower, upper float64) {
	return s.lower[j] * s.scale[j], s.upper[j] * s.scale[j]
}

// RowBounds returns the sides of row i.
func (s *Solver) RowBounds(i int) (lower, upper float64) {
	lower, upper = s.ColumnBounds(s.n + i)
	return -upper, -lower
}

// Cost returns the cost of column j in the objective to minimise.
func (s *Solver) Cost(j int) float64 { return s.trueCost[j] / s.scale[j] }

// Sense returns the sign and offset of the model's objective, which is sign·costᵀx + offset.
func (s *Solver) Sense() (sign, offset float64) { return s.sign, s.offset }

// NumNonzeros returns the number of entries in the matrix.
func (s *Solver) NumNonzeros() int { return len(s.a.rows.Index) }

// UsePrimal changes Options.Primal.
func (s *Solver) UsePrimal(primal bool) { s.options.Primal = primal }
