// Package fold shrinks a symmetric linear program (Grohe, Kersting, Mladenov and Selman,
// "Dimension reduction via colour refinement", 2014).
//
// Split the rows and the columns into classes with equal sides, bounds and costs, so that the
// rows of a class have the same sum of entries over each class of columns, and the other way round.
// Averaging a solution over each class then gives a solution of the same objective. So one column
// can stand for each class, and one row.
//
// Classes are told apart by hashes. An unfolded point is therefore only a start for a crossover.
package fold

import (
	"context"

	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Folding is a program with a row and a column for each class of another.
type Folding struct {
	// Model is nil if the program has too little symmetry.
	Model *mip.Model
	Work  int64

	whole      *ipm.Problem
	rows, cols classes
}

// New folds p.
func New(ctx context.Context, p *ipm.Problem) *Folding {
	f := &Folding{whole: p}
	if f.refine(ctx, p) {
		f.Model = f.fold()
	}
	return f
}

// fold sums the rows of each class, and keeps one column of each. Its value stands for the sum of its class.
func (f *Folding) fold() *mip.Model {
	p, m := f.whole, &mip.Model{Offset: f.whole.Offset, Integer: make([]bool, len(f.cols.size))}
	for i, class := range f.rows.of {
		if size := f.rows.size[class]; int(class) == len(m.RowLower) {
			m.RowLower, m.RowUpper = append(m.RowLower, size*p.RowLower[i]), append(m.RowUpper, size*p.RowUpper[i])
		}
	}
	var columns sparse.Matrix
	sum := make([]float64, len(f.rows.size))
	for j, class := range f.cols.of {
		if int(class) < len(m.Cost) {
			continue
		}
		size := f.cols.size[class]
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, p.Cost[j]), append(m.ColLower, size*p.ColLower[j]), append(m.ColUpper, size*p.ColUpper[j])
		index, value := p.Columns.Line(j)
		for k, i := range index {
			sum[f.rows.of[i]] += value[k]
		}
		for _, i := range index {
			if row := f.rows.of[i]; sum[row] != 0 {
				columns.Push(row, sum[row])
				sum[row] = 0
			}
		}
		columns.EndLine()
	}
	m.Matrix = mip.Matrix(columns)
	return m
}

// Unfold turns a solution of the folded program into one of the whole.
func (f *Folding) Unfold(values, duals, reducedCosts []float64) *ipm.Result {
	r := &ipm.Result{Status: mip.Optimal}
	for _, class := range f.cols.of {
		r.Values, r.ReducedCosts = append(r.Values, values[class]/f.cols.size[class]), append(r.ReducedCosts, reducedCosts[class])
	}
	for _, class := range f.rows.of {
		r.Duals = append(r.Duals, duals[class])
	}
	return r
}
