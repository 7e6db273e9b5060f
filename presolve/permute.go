package presolve

import (
	"errors"
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Permute returns m with its rows and columns in the given orders, and a record that maps points between
// the two. Each order lists every index once. The model must have no logical constraint.
func Permute(m *mip.Model, rows, columns []int32) (*mip.Model, *Record, error) {
	if m == nil {
		return nil, nil, errors.New("presolve: the model is nil")
	}
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if m.NumLogical() > 0 {
		return nil, nil, errors.New("presolve: a model with logical constraints cannot be permuted")
	}
	if !isPermutation(rows, m.NumRows()) || !isPermutation(columns, m.NumCols()) {
		return nil, nil, errors.New("presolve: an order must list every index once")
	}
	p := *m
	p.RowNames, p.RowLower, p.RowUpper = seq.InOrder(m.RowNames, rows), seq.InOrder(m.RowLower, rows), seq.InOrder(m.RowUpper, rows)
	p.ColNames, p.ColLower, p.ColUpper = seq.InOrder(m.ColNames, columns), seq.InOrder(m.ColLower, columns), seq.InOrder(m.ColUpper, columns)
	p.Cost, p.Integer = seq.InOrder(m.Cost, columns), seq.InOrder(m.Integer, columns)
	p.Matrix = mip.Matrix((*sparse.Matrix)(&m.Matrix).Permuted(columns, rows))
	return &p, &Record{original: m, numRows: m.NumRows(), numCols: m.NumCols(), rows: slices.Clone(rows), cols: slices.Clone(columns)}, nil
}

func isPermutation(order []int32, size int) bool {
	seen := make([]bool, size)
	for _, k := range order {
		if k < 0 || int(k) >= size || seen[k] {
			return false
		}
		seen[k] = true
	}
	return len(order) == size
}
