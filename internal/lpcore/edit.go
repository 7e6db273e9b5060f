package lpcore

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// SetColumnBounds changes the bounds of column j. One that is NaN, or of
// magnitude [mip.Infinity] or more, is no bound.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) {
	_ = s.program.Scale[:s.program.NumCols][j] // A column out of range must not pass for a logical.
	s.setBounds(int32(j), orNone(lower, -1), orNone(upper, 1))
}

// SetRowBounds is SetColumnBounds for the sides of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) {
	_ = s.program.Scale[s.program.NumCols:][i] // A row out of range must not pass for a column.
	s.setBounds(s.program.Logical(i), -orNone(upper, 1), -orNone(lower, -1))
}

// setBounds tells only the simplex method, as the others read all bounds at each solve.
func (s *Solver) setBounds(j int32, lower, upper float64) {
	changed := s.program.SetBounds(j, lower, upper)
	if changed {
		s.simplex.BoundsChanged(j)
	}
}

func orNone(bound float64, sign int) float64 {
	if math.Abs(bound) < mip.Infinity {
		return bound
	}
	return math.Inf(sign)
}

// SetCosts replaces the objective with one finite cost for each column. Its sense and offset stay.
func (s *Solver) SetCosts(cost []float64) {
	s.program.SetCosts(cost[:s.NumCols()])
	s.canRestore = false
	for _, m := range s.methods {
		m.CostsChanged()
	}
}

// AddRows appends one row for each line of rows. They start basic, so an
// optimal basis stays dual feasible. On an error nothing is added.
func (s *Solver) AddRows(rows mip.Matrix, lower, upper []float64) error {
	lines := sparse.Matrix(rows)
	if len(lower) != lines.Lines() || len(upper) != len(lower) {
		return fmt.Errorf("%d rows have %d lower and %d upper sides", lines.Lines(), len(lower), len(upper))
	}
	if len(lower) == 0 {
		return nil
	}
	if len(rows.Index) != len(rows.Value) || !slices.IsSorted(rows.Start) || rows.Start[0] < 0 || int(rows.Start[len(lower)]) > len(rows.Index) {
		return errors.New("the rows' Start, Index and Value do not fit together")
	}
	for k := range lower {
		index, value := lines.Line(k)
		if err := s.rowCheck.validate(s.NumCols(), index, value, lower[k], upper[k]); err != nil {
			return fmt.Errorf("new row %d: %w", k, err)
		}
	}
	first := s.NumRows()
	s.program.AddRows(&lines, lower, upper)
	s.canRestore = false
	for _, m := range s.methods {
		m.RowsAdded(lines)
	}
	for k := range lower {
		s.SetRowBounds(first+k, lower[k], upper[k])
	}
	return nil
}

// RemoveRows removes each row i with drop[i]; the later rows close up. If all
// of them are basic, an optimal basis stays optimal.
func (s *Solver) RemoveRows(drop []bool) {
	if missing := s.NumRows() - len(drop); missing > 0 {
		drop = append(slices.Clone(drop), make([]bool, missing)...)
	}
	drop = drop[:s.NumRows()]
	first := slices.Index(drop, true)
	if first < 0 {
		return
	}
	s.simplex.RemovingRows(drop)
	s.program.RemoveRows(drop, first)
	s.canRestore = false
	for _, m := range s.methods {
		m.RowsRemoved(drop)
	}
}

// SetBasis makes the next Solve start from b. A basis that is singular, has too
// many or too few basic variables, or names an infinite bound is repaired.
func (s *Solver) SetBasis(b *mip.Basis) error {
	if b == nil || len(b.Cols) != s.NumCols() || len(b.Rows) != s.NumRows() {
		return fmt.Errorf("the basis does not have %d columns and %d rows", s.NumCols(), s.NumRows())
	}
	s.useSimplex().SetBasis(b)
	return nil
}
