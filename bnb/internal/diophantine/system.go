package diophantine

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// Only a model within these sizes is rewritten, since B is dense.
	maxEquations, maxColumns, maxNonzeros = 10, 80, 5000
	// An equation whose coefficients are all below leastCoefficient has many solutions, and branching finds them.
	leastCoefficient = 20
	// A column is wide if branching could not go through its range.
	wideRange = 1e4
	// freeWeight is that of a column that nothing holds. It is as near to 0 as the orthogonalisation bears.
	freeWeight = 1e-8
)

// system is the equations that are rewritten, as dense rows over their columns.
type system struct {
	model      *mip.Model
	rows, cols []int
	dense      [][]float64
}

func isInteger(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < safe.MaxInteger }

// findSystem returns nil if m has no rows that gain, or too many.
func findSystem(m *mip.Model) *system {
	if m.NumNonzeros() > maxNonzeros || m.NumLogical() > 0 {
		return nil
	}
	s, byRow := &system{}, (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := range m.NumRows() {
		if index, value := byRow.Line(i); isHard(m, i, index, value) {
			s.rows = append(s.rows, i)
			for _, j := range index {
				s.cols = append(s.cols, int(j))
			}
		}
	}
	slices.Sort(s.cols)
	s.cols = slices.Compact(s.cols)
	// With most integers outside the equations, the search has other troubles.
	if len(s.rows) == 0 || len(s.rows) > maxEquations || len(s.cols) > maxColumns || 2*len(s.cols) < m.NumIntegers() {
		return nil
	}
	s.addSlacks(m)
	s.dense = make([][]float64, len(s.rows))
	for k := range s.dense {
		s.dense[k] = make([]float64, len(s.cols))
	}
	for p, j := range s.cols {
		rows, values := s.model.Column(j)
		for q, i := range rows {
			if k, found := slices.BinarySearch(s.rows, int(i)); found {
				s.dense[k][p] = values[q]
			}
		}
	}
	return s
}

// isHard reports whether row i is of integers, and either an equation without a slack, or leaves wide columns free to move together.
func isHard(m *mip.Model, i int, index []int32, value []float64) bool {
	lower, upper := m.RowLower[i], m.RowUpper[i]
	slack, wide := lower != upper, 0
	for p, j := range index {
		switch {
		case !m.Integer[j] || !isInteger(value[p]):
			return false
		case math.Abs(value[p]) == 1 && m.ColUpper[j]-m.ColLower[j] > leastCoefficient:
			slack = true
		case m.ColUpper[j]-m.ColLower[j] > wideRange:
			wide++
		}
	}
	exact := func(side float64) bool { return isInteger(side) || math.IsInf(side, 0) }
	return exact(lower) && exact(upper) && exceeds(value, leastCoefficient) && (!slack && len(index) > 1 || wide > 1)
}

// addSlacks makes the system's model: m, with a column for the activity of each of its rows that is no equation.
func (s *system) addSlacks(m *mip.Model) {
	m = m.Clone()
	m.ColNames, m.RowNames, s.model = nil, nil, m
	for _, i := range s.rows {
		if m.RowLower[i] == m.RowUpper[i] {
			continue
		}
		s.cols = append(s.cols, m.NumCols())
		m.Cost, m.Integer = append(m.Cost, 0), append(m.Integer, true)
		m.ColLower, m.ColUpper = append(m.ColLower, m.RowLower[i]), append(m.ColUpper, m.RowUpper[i])
		m.RowLower[i], m.RowUpper[i] = 0, 0
		(*sparse.Matrix)(&m.Matrix).Append([]int32{int32(i)}, []float64{-1})
	}
}

// shape returns weights that make the region about as wide along each column, and a point near it.
// A column with one bound counts as narrow, since the objective mostly drives it there.
func (s *system) shape() (weights, centre []float64) {
	for _, j := range s.cols {
		lower, upper := s.model.ColLower[j], s.model.ColUpper[j]
		weight, at := max(1/max(upper-lower, 1), freeWeight), min(max(0, lower), upper)
		switch {
		case !math.IsInf(upper-lower, 1):
			at = (lower + upper) / 2
		case lower != -upper:
			weight = 1
		}
		weights, centre = append(weights, weight), append(centre, at)
	}
	return weights, centre
}
