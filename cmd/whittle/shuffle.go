package main

import (
	"math/rand/v2"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// shuffled returns a model that has names, with its rows and columns in the order that seed picks.
func shuffled(m *mip.Model, seed uint64) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	rows, columns := random.Perm(m.NumRows()), random.Perm(m.NumCols())
	c := *m
	c.RowNames, c.RowLower, c.RowUpper = inOrder(m.RowNames, rows), inOrder(m.RowLower, rows), inOrder(m.RowUpper, rows)
	c.ColNames, c.ColLower, c.ColUpper = inOrder(m.ColNames, columns), inOrder(m.ColLower, columns), inOrder(m.ColUpper, columns)
	c.Cost, c.Integer = inOrder(m.Cost, columns), inOrder(m.Integer, columns)
	// Transposing twice also sorts each column, which hides the old order of its rows.
	matrix := sparse.Matrix(m.Matrix)
	for _, step := range [...]struct{ order, other []int }{{columns, rows}, {rows, columns}} {
		var lines sparse.Matrix
		for _, k := range step.order {
			lines.Append(matrix.Line(k))
		}
		matrix = lines.Transpose(len(step.other))
	}
	c.Matrix = mip.Matrix(matrix)
	return &c
}

func inOrder[T any](values []T, order []int) []T {
	ordered := make([]T, len(order))
	for k, from := range order {
		ordered[k] = values[from]
	}
	return ordered
}
