package bnb

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// A component is solved apart if that takes at most so many nodes and so much work for each nonzero of it.
	componentNodes = 5000
	componentWork  = 1_000_000
	// maxHardComponents is how many may resist before the larger ones are left to the search.
	maxHardComponents = 2
)

// solveComponents solves the independent parts of the stage's model apart, all
// but the largest, and returns a stage with those that it finished fixed.
func (s *solver) solveComponents() (*stage, mip.Status) {
	account, m := s.ledger.account(useComponents), s.stage.model
	if account.off || s.options.NoPresolve || s.componentsTried > s.restarts {
		return nil, mip.Unknown
	}
	s.componentsTried = s.restarts + 1
	parts := components(m)
	if len(parts) < 2 {
		return nil, mip.Unknown
	}
	defer s.ledger.leave(s.ledger.enter(account))
	next, rest := *s.stage, *m
	rest.ColLower, rest.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	rest.RowLower, rest.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	next.model, next.witness = &rest, nil
	declared, rowOf := s.stage.declared(), make([]int32, m.NumRows())
	solved, hard := 0, 0
	for _, columns := range parts[:len(parts)-1] {
		if hard == maxHardComponents || s.limitReached() != mip.Unknown {
			break
		}
		x, status := s.solvePart(extract(declared, columns, rowOf))
		switch status {
		case mip.Infeasible:
			return nil, mip.Optimal
		case mip.Optimal:
			solved++
			fixComponent(&rest, columns, x)
		default:
			hard++
		}
	}
	if account.Found += int64(solved); solved == 0 {
		return nil, mip.Unknown
	}
	return &next, mip.Unknown
}

// fixComponent fixes a component's columns at its solution. It frees their rows,
// which that meets only within the tolerance, and which must not prove the rest infeasible.
func fixComponent(m *mip.Model, columns []int32, x []float64) {
	for k, j := range columns {
		m.ColLower[j], m.ColUpper[j] = x[k], x[k]
		rows, _ := m.Column(int(j))
		for _, i := range rows {
			m.RowLower[i], m.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
}

// solvePart solves a component with no gap, since the gaps of many would add up.
func (s *solver) solvePart(part *mip.Model) ([]float64, mip.Status) {
	sub := s.subSolver(part, componentNodes, componentWork*int64(part.NumNonzeros()+1))
	sub.nesting = s.nesting // a proof is wanted, not a quick look
	sub.options.Tolerances.RelativeGap, sub.options.Tolerances.AbsoluteGap = -1, -1
	sub.gap = solutions.NewGap(part, sub.options.Tolerances)
	sub.gap.CheapestCost = s.gap.CheapestCost
	status := s.solveSub(sub)
	if status == mip.Optimal {
		s.gap.Loss = safe.AddUp(s.gap.Loss, safe.AddUp(sub.best.Objective, -sub.provedBound()))
	}
	return sub.best.Values, status
}

// components returns the sets of columns that no row links, smallest first.
func components(m *mip.Model) [][]int32 {
	byColumn := sparse.Matrix(m.Matrix)
	byRow := byColumn.Transpose(m.NumRows())
	reached, crossed := make([]bool, m.NumCols()), make([]bool, m.NumRows())
	order := make([]int32, 0, m.NumCols())
	var parts [][]int32
	for seed := range int32(m.NumCols()) {
		if reached[seed] {
			continue
		}
		first := len(order)
		reached[seed], order = true, append(order, seed)
		for k := first; k < len(order); k++ {
			rows, _ := m.Column(int(order[k]))
			for _, i := range rows {
				if crossed[i] {
					continue
				}
				crossed[i] = true
				columns, _ := byRow.Line(int(i))
				for _, j := range columns {
					if !reached[j] {
						reached[j], order = true, append(order, j)
					}
				}
			}
		}
		parts = append(parts, order[first:])
	}
	slices.SortStableFunc(parts, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	return parts
}

// extract returns the model of one component. rowOf starts as zeros,
// and comes to hold each row's new index plus 1.
func extract(m *mip.Model, columns, rowOf []int32) *mip.Model {
	part := &mip.Model{}
	var matrix sparse.Matrix
	for _, j := range columns {
		part.Cost, part.Integer = append(part.Cost, m.Cost[j]), append(part.Integer, m.Integer[j])
		part.ColLower, part.ColUpper = append(part.ColLower, m.ColLower[j]), append(part.ColUpper, m.ColUpper[j])
		rows, values := m.Column(int(j))
		for p, i := range rows {
			if rowOf[i] == 0 {
				part.RowLower, part.RowUpper = append(part.RowLower, m.RowLower[i]), append(part.RowUpper, m.RowUpper[i])
				rowOf[i] = int32(part.NumRows())
			}
			matrix.Push(rowOf[i]-1, values[p])
		}
		matrix.EndLine()
	}
	part.Matrix = mip.Matrix(matrix)
	return part
}
