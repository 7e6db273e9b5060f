package mip

import (
	"errors"
	"fmt"
	"math"
)

// Infinity is the magnitude from which a bound or side counts as infinite.
// The [Builder] and the file readers store such a value as a true infinity.
const Infinity = 1e20

// Validate reports the first reason why m is not a well-formed model: slices
// of the wrong length, a bad or repeated index, NaN, an infinite cost or
// coefficient, or a huge bound that is not a true infinity. Crossed bounds are
// well formed; they make the model infeasible.
func (m *Model) Validate() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	if err := m.validateShape(); err != nil {
		return err
	}
	if !isModest(m.Offset) {
		return fmt.Errorf("the objective offset is %v", m.Offset)
	}
	for i := range m.RowLower {
		if err := validateRange(m.RowLower[i], m.RowUpper[i]); err != nil {
			return fmt.Errorf("row %s: %w", m.RowName(i), err)
		}
	}
	lastColumn := make([]int32, m.NumRows())
	for j := range m.Cost {
		if err := m.validateColumn(j, lastColumn); err != nil {
			return fmt.Errorf("column %s: %w", m.ColName(j), err)
		}
	}
	return m.validateLogical()
}

func (m *Model) validateShape() error {
	n, rows, a := m.NumCols(), m.NumRows(), &m.Matrix
	switch {
	case m.Sense != Minimize && m.Sense != Maximize:
		return fmt.Errorf("the sense %d is neither Minimize nor Maximize", m.Sense)
	case len(m.ColLower) != n || len(m.ColUpper) != n || len(m.Integer) != n:
		return errors.New("the lengths of Cost, ColLower, ColUpper and Integer differ")
	case len(m.RowUpper) != rows:
		return errors.New("the lengths of RowLower and RowUpper differ")
	case len(m.ColNames) != 0 && len(m.ColNames) != n, len(m.RowNames) != 0 && len(m.RowNames) != rows:
		return errors.New("the names are neither absent nor one for each column or row")
	case len(a.Index) != len(a.Value):
		return errors.New("the lengths of Matrix.Index and Matrix.Value differ")
	case n == 0 && len(a.Start) == 0 && len(a.Index) == 0:
		return nil
	case len(a.Start) != n+1 || a.Start[0] != 0 || int(a.Start[n]) != len(a.Index):
		return errors.New("the entries of Matrix.Start do not run from 0 to the number of nonzeros, one for each column and one more")
	}
	for j := range n {
		if a.Start[j] > a.Start[j+1] {
			return fmt.Errorf("the entries of Matrix.Start decrease at column %d", j)
		}
	}
	return nil
}

// validateColumn finds repeats through lastColumn: for each row, one more than
// the last column seen in it.
func (m *Model) validateColumn(j int, lastColumn []int32) error {
	if !isModest(m.Cost[j]) {
		return fmt.Errorf("the cost is %v", m.Cost[j])
	}
	rows, values := m.Column(j)
	for p, i := range rows {
		switch {
		case i < 0 || int(i) >= len(lastColumn):
			return fmt.Errorf("row index %d is out of range", i)
		case lastColumn[i] == int32(j)+1:
			return fmt.Errorf("two entries in row %s", m.RowName(int(i)))
		case !isModest(values[p]):
			return fmt.Errorf("the coefficient in row %s is %v", m.RowName(int(i)), values[p])
		}
		lastColumn[i] = int32(j) + 1
	}
	return validateRange(m.ColLower[j], m.ColUpper[j])
}

func validateRange(lower, upper float64) error {
	switch {
	case !isModest(lower) && !math.IsInf(lower, -1):
		return fmt.Errorf("the lower bound is %v; it must be math.Inf(-1) or of magnitude below %v", lower, Infinity)
	case !isModest(upper) && !math.IsInf(upper, 1):
		return fmt.Errorf("the upper bound is %v; it must be math.Inf(1) or of magnitude below %v", upper, Infinity)
	}
	return nil
}

// isModest is false for NaN too.
func isModest(v float64) bool { return math.Abs(v) < Infinity }
