package testmodel

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/whittle/whittle/mip"
)

const (
	// maxDenseRows is the largest basis whose rank is checked, by a dense factorisation.
	maxDenseRows = 200
	// singularCondition is the condition number from which a basis counts as singular.
	singularCondition = 1e14
)

// CheckDuals returns nil if s is a feasible point of the relaxation of m with
// the objective it states, and its duals and reduced costs prove it optimal.
func CheckDuals(m *mip.Model, s *mip.Solution) error {
	if err := mip.Check(m.Relaxation(), s.Values, mip.Tolerances{}); err != nil {
		return err
	}
	if want := m.Objective(s.Values); !Near(s.Objective, want) {
		return fmt.Errorf("objective is given as %v, but the point has %v", s.Objective, want)
	}
	if len(s.Duals) != m.NumRows() || len(s.ReducedCosts) != m.NumCols() {
		return fmt.Errorf("%d duals and %d reduced costs for %d rows and %d columns",
			len(s.Duals), len(s.ReducedCosts), m.NumRows(), m.NumCols())
	}
	for j, want := range m.Cost {
		scale := 1.0
		rows, values := m.Column(j)
		for p, i := range rows {
			want -= values[p] * s.Duals[i]
			scale = max(scale, math.Abs(values[p]*s.Duals[i]))
		}
		if got := s.ReducedCosts[j]; !Near((got-want)/scale, 0) {
			return fmt.Errorf("column %s has reduced cost %v, but the duals give %v", m.ColName(j), got, want)
		}
	}
	return eachVariable(m, s, func(v variable) error {
		if v.dual > margin && !Near(v.value, v.lower) || v.dual < -margin && !Near(v.value, v.upper) {
			return errors.New("its dual value points to a bound that it is not at")
		}
		return nil
	})
}

// CheckBasis returns nil if s has a nonsingular basis that agrees with its
// point and, if it has them, with its duals.
func CheckBasis(m *mip.Model, s *mip.Solution) error {
	if s.Basis == nil || len(s.Basis.Cols) != m.NumCols() || len(s.Basis.Rows) != m.NumRows() {
		return errors.New("the basis is missing or of the wrong size")
	}
	var basic []int
	err := eachVariable(m, s, func(v variable) error {
		var status mip.BasisStatus
		if v.index < m.NumCols() {
			status = s.Basis.Cols[v.index]
		} else {
			status = s.Basis.Rows[v.index-m.NumCols()]
		}
		if status == mip.Basic {
			basic = append(basic, v.index)
		}
		return v.checkStatus(status)
	})
	switch {
	case err != nil:
		return err
	case len(basic) != m.NumRows():
		return fmt.Errorf("%d basic variables for %d rows", len(basic), m.NumRows())
	case len(basic) > 0 && len(basic) <= maxDenseRows && singular(m, basic):
		return errors.New("the basis is singular")
	}
	return nil
}

// variable is a column, or a row counted after the columns. Its dual value is that of a minimisation.
type variable struct {
	index                     int
	value, lower, upper, dual float64
}

func (v variable) checkStatus(status mip.BasisStatus) error {
	switch {
	case status == mip.Basic && !Near(v.dual, 0):
		return errors.New("it is basic with a nonzero dual value")
	case status == mip.AtLower && !Near(v.value, v.lower):
		return errors.New("the basis has it at its lower bound")
	case status == mip.AtUpper && !Near(v.value, v.upper):
		return errors.New("the basis has it at its upper bound")
	case status == mip.AtZero && (!Near(v.value, 0) || !math.IsInf(v.lower, -1) || !math.IsInf(v.upper, 1)):
		return errors.New("the basis has it free and at zero")
	}
	return nil
}

func eachVariable(m *mip.Model, s *mip.Solution, check func(variable) error) error {
	visit := func(kind, name string, v variable, duals []float64, k int) error {
		if duals != nil {
			v.dual = m.Sense.Sign() * duals[k]
		}
		if err := check(v); err != nil {
			return fmt.Errorf("%s %s is %v in [%v, %v] with dual value %v: %w",
				kind, name, v.value, v.lower, v.upper, m.Sense.Sign()*v.dual, err)
		}
		return nil
	}
	for j, x := range s.Values {
		v := variable{index: j, value: x, lower: m.ColLower[j], upper: m.ColUpper[j]}
		if err := visit("column", m.ColName(j), v, s.ReducedCosts, j); err != nil {
			return err
		}
	}
	for i, x := range m.Activities(s.Values) {
		v := variable{index: m.NumCols() + i, value: x, lower: m.RowLower[i], upper: m.RowUpper[i]}
		if err := visit("row", m.RowName(i), v, s.Duals, i); err != nil {
			return err
		}
	}
	return nil
}

func singular(m *mip.Model, basic []int) bool {
	dense := mat.NewDense(len(basic), len(basic), nil)
	for k, v := range basic {
		if v >= m.NumCols() {
			dense.Set(v-m.NumCols(), k, 1)
			continue
		}
		rows, values := m.Column(v)
		for p, i := range rows {
			dense.Set(int(i), k, values[p])
		}
	}
	return mat.Cond(dense, 1) >= singularCondition
}
