package lpcore

import (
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
	if err := s.lineCheck.validate(lineKind{"row", "column", "sides"}, s.NumCols(), &lines, lower, upper); err != nil || len(lower) == 0 {
		return err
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

// AddColumns appends one column for each line of columns. They start nonbasic. On an error nothing is added.
func (s *Solver) AddColumns(columns mip.Matrix, cost, lower, upper []float64) error {
	lines := sparse.Matrix(columns)
	if len(cost) != lines.Lines() {
		return fmt.Errorf("%d columns have %d costs", lines.Lines(), len(cost))
	}
	if k := slices.IndexFunc(cost, func(c float64) bool { return !(math.Abs(c) < mip.Infinity) }); k >= 0 {
		return fmt.Errorf("new column %d: the cost is %v", k, cost[k])
	}
	if err := s.lineCheck.validate(lineKind{"column", "row", "bounds"}, s.NumRows(), &lines, lower, upper); err != nil || len(cost) == 0 {
		return err
	}
	first := s.NumCols()
	s.program.AddColumns(&lines, cost)
	for k := range cost {
		s.program.SetBounds(int32(first+k), orNone(lower[k], -1), orNone(upper[k], 1))
	}
	s.columnsChanged(first, nil)
	return nil
}

// RemoveColumns removes each column j with drop[j]; the later columns close up. Logicals take the places of those that are basic.
func (s *Solver) RemoveColumns(drop []bool) {
	before := s.NumCols()
	if drop = drop[:min(len(drop), before)]; slices.Contains(drop, true) {
		s.program.RemoveColumns(drop)
		s.columnsChanged(before, drop)
	}
}

// SetCoefficient changes, adds or with 0 removes the entry of row i and column j.
func (s *Solver) SetCoefficient(i, j int, value float64) error {
	if i < 0 || i >= s.NumRows() || j < 0 || j >= s.NumCols() {
		return fmt.Errorf("there is no entry (%d, %d) in %d rows and %d columns", i, j, s.NumRows(), s.NumCols())
	}
	if !(math.Abs(value) < mip.Infinity) {
		return fmt.Errorf("the coefficient of row %d in column %d is %v", i, j, value)
	}
	s.program.SetCoefficient(int32(i), int32(j), value)
	s.columnsChanged(s.NumCols(), nil)
	return nil
}

func (s *Solver) columnsChanged(before int, drop []bool) {
	s.canRestore = false
	for _, m := range s.methods {
		m.ColumnsChanged(before, drop)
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
