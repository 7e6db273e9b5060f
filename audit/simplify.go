package audit

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// simplify makes the numbers plainer, which often lets more rows and columns go.
func (s *shrinker) simplify() {
	s.tryNumbers(func(m *mip.Model) *float64 { return &m.Offset }, 0)
	if s.best.Model.Sense == mip.Maximize {
		s.tryChange(func(m *mip.Model) {
			m.Sense = mip.Minimize
			for j, cost := range m.Cost {
				m.Cost[j] = 0 - cost
			}
		})
	}
	for i := range s.best.Model.NumRows() {
		s.unscale(i)
	}
	for p := s.best.Model.NumNonzeros() - 1; p >= 0; p-- {
		if !s.tryModel(withoutEntry(s.best.Model, p)) {
			s.tryNumbers(func(m *mip.Model) *float64 { return &m.Matrix.Value[p] }, 1, -1, 2, -2)
		}
	}
	for j := range s.best.Model.NumCols() {
		s.tryNumbers(func(m *mip.Model) *float64 { return &m.Cost[j] }, 0, 1, -1)
		s.tryNumbers(func(m *mip.Model) *float64 { return &m.ColLower[j] }, 0, math.Inf(-1))
		s.tryNumbers(func(m *mip.Model) *float64 { return &m.ColUpper[j] }, 1, math.Inf(1))
		if s.best.Model.Integer[j] {
			s.tryChange(func(m *mip.Model) { m.Integer[j] = false })
		}
	}
	for i := range s.best.Model.NumRows() {
		s.simplifySides(i)
	}
}

func (s *shrinker) simplifySides(i int) {
	s.tryNumbers(func(m *mip.Model) *float64 { return &m.RowLower[i] }, math.Inf(-1), 0, 1)
	s.tryNumbers(func(m *mip.Model) *float64 { return &m.RowUpper[i] }, math.Inf(1), 0, 1)
	for _, v := range []float64{0, 1} {
		m := s.best.Model
		if m.RowLower[i] != m.RowUpper[i] || m.RowLower[i] == v || s.tryChange(func(m *mip.Model) { m.RowLower[i], m.RowUpper[i] = v, v }) {
			return
		}
	}
}

// tryNumbers puts in a place the first of the values that keeps the fault. It stops at
// the present value, so a number only ever moves up the list.
func (s *shrinker) tryNumbers(place func(*mip.Model) *float64, values ...float64) {
	for _, v := range values {
		if *place(s.best.Model) == v || s.tryChange(func(m *mip.Model) { *place(m) = v }) {
			return
		}
	}
}

func (s *shrinker) tryChange(change func(*mip.Model)) bool {
	m := s.best.Model.Clone()
	change(m)
	return s.tryModel(m)
}

// unscale divides row i by its smallest number, if that makes them all integral.
func (s *shrinker) unscale(i int) {
	m := s.best.Model.Clone()
	numbers := []*float64{&m.RowLower[i], &m.RowUpper[i]}
	for p, row := range m.Matrix.Index {
		if int(row) == i {
			numbers = append(numbers, &m.Matrix.Value[p])
		}
	}
	numbers = slices.DeleteFunc(numbers, func(v *float64) bool { return *v == 0 || math.IsInf(*v, 0) })
	unit := math.Inf(1)
	for _, v := range numbers {
		unit = min(unit, math.Abs(*v))
	}
	for _, v := range numbers {
		integral := math.Round(*v / unit)
		if unit == 1 || !isNear(*v/unit, integral, sharp) {
			return
		}
		*v = integral
	}
	if len(numbers) > 0 {
		s.tryModel(m)
	}
}
