package mip

import (
	"fmt"

	"github.com/whittle/whittle/internal/sparse"
)

// FindCol returns the first column so far that is called name, in constant time.
func (b *Builder) FindCol(name string) (v Var, found bool) {
	j := b.colIndex.find(b.model.ColNames, "C", name)
	return Var(j), j >= 0
}

// FindRow is [Builder.FindCol] for the rows.
func (b *Builder) FindRow(name string) (row int, found bool) {
	i := b.rowIndex.find(b.model.RowNames, "R", name)
	return i, i >= 0
}

// SetBounds replaces the bounds of a column.
func (b *Builder) SetBounds(v Var, lower, upper float64) {
	if b.hasColumn(v) {
		b.model.ColLower[v], b.model.ColUpper[v] = widen(lower), widen(upper)
	}
}

// SetCost replaces the cost of a column.
func (b *Builder) SetCost(v Var, cost float64) {
	if b.hasColumn(v) {
		b.model.Cost[v] = cost
	}
}

// SetSides replaces the sides of a row.
func (b *Builder) SetSides(row int, lower, upper float64) {
	if b.hasRow(row) {
		b.model.RowLower[row], b.model.RowUpper[row] = widen(lower), widen(upper)
	}
}

// SetCoefficient replaces the coefficient of a column in a row. So it also puts a new column into an old row, or with 0 takes one out.
func (b *Builder) SetCoefficient(row int, v Var, coef float64) {
	if !b.hasRow(row) || !b.hasColumn(v) {
		return
	}
	if b.replaced == nil {
		b.replaced = map[int]map[int32]float64{}
	}
	if b.replaced[row] == nil {
		b.replaced[row] = map[int32]float64{}
	}
	b.replaced[row][int32(v)] = coef
}

func (b *Builder) hasColumn(v Var) bool {
	has := v >= 0 && int(v) < b.model.NumCols()
	if !has {
		b.fail(foreignColumn(v))
	}
	return has
}

func (b *Builder) hasRow(row int) bool {
	has := row >= 0 && row < b.model.NumRows()
	if !has {
		b.fail(fmt.Errorf("row %d is not in the model", row))
	}
	return has
}

// editedRows returns the rows with the replaced coefficients, and without zeros. The order within a row is not kept.
func (b *Builder) editedRows() sparse.Matrix {
	var kept sparse.Matrix
	for i := range b.rows.Lines() {
		index, value := b.rows.Line(i)
		replaced := b.replaced[i]
		for p, j := range index {
			if _, gone := replaced[j]; !gone && value[p] != 0 {
				kept.Push(j, value[p])
			}
		}
		for j, coef := range replaced {
			if coef != 0 {
				kept.Push(j, coef)
			}
		}
		kept.EndLine()
	}
	return kept
}
