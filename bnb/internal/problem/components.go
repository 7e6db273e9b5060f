package problem

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Components returns the sets of columns that no row links, smallest first.
func Components(m *mip.Model) [][]int32 {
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

// Extract returns the model of one component. rowOf starts as zeros,
// and comes to hold each row's new index plus 1.
func Extract(m *mip.Model, columns, rowOf []int32) *mip.Model {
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
