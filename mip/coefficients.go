package mip

import (
	"errors"
	"fmt"
	"math"
)

// Coefficients is a matrix of another package. Every mat.Matrix of gonum is one.
//
// If it also has the method DoNonZero(func(i, j int, v float64)), as gonum's
// banded and triangular matrices and the sparse ones built on gonum do, only its
// nonzeros are visited. Entries that it lists twice add up.
type Coefficients interface {
	Dims() (rows, cols int)
	At(i, j int) float64
}

type nonzeroVisitor interface {
	DoNonZero(visit func(i, j int, v float64))
}

// Rows adds the rows lower ≤ a·x ≤ upper, named name_0, name_1 and so on, and
// returns their indices. A nil lower or upper stands for no such sides.
func (b *Builder) Rows(name string, lower []float64, a Coefficients, x []Var, upper []float64) []int {
	terms, err := termsByRow(a, x)
	if err == nil && (lower != nil && len(lower) != len(terms) || upper != nil && len(upper) != len(terms)) {
		err = fmt.Errorf("the matrix has %d rows, for %d lower and %d upper sides", len(terms), len(lower), len(upper))
	}
	if err != nil {
		b.fail(fmt.Errorf("rows %q: %w", name, err))
		return nil
	}
	rows := make([]int, len(terms))
	for i := range terms {
		rows[i] = b.Between(numbered(name, i), sideAt(lower, i, math.Inf(-1)), sideAt(upper, i, math.Inf(1)), terms[i]...)
	}
	return rows
}

func sideAt(sides []float64, i int, missing float64) float64 {
	if sides == nil {
		return missing
	}
	return sides[i]
}

func termsByRow(a Coefficients, x []Var) ([][]Term, error) {
	if a == nil {
		return nil, errors.New("the matrix is nil")
	}
	rows, cols := a.Dims()
	if cols != len(x) {
		return nil, fmt.Errorf("the matrix has %d columns, for %d variables", cols, len(x))
	}
	terms := make([][]Term, rows)
	visitNonzeros(a, func(i, j int, v float64) { terms[i] = append(terms[i], x[j].Times(v)) })
	return terms, nil
}

func visitNonzeros(a Coefficients, visit func(i, j int, v float64)) {
	if sparse, ok := a.(nonzeroVisitor); ok {
		sparse.DoNonZero(visit)
		return
	}
	rows, cols := a.Dims()
	for i := range rows {
		for j := range cols {
			if v := a.At(i, j); v != 0 {
				visit(i, j, v)
			}
		}
	}
}
