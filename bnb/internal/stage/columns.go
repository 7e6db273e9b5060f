package stage

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Columns gives each column of the original as a linear function of a stage's columns.
type Columns struct {
	forms  sparse.Matrix
	shifts []float64
}

// ColumnsThrough returns them for an original with so many columns, or nil if the records lose one.
func ColumnsThrough(cols int, records []*presolve.Record) *Columns {
	c := &Columns{shifts: make([]float64, cols)}
	for j := range int32(cols) {
		c.forms.Push(j, 1)
		c.forms.EndLine()
	}
	for _, record := range records {
		c = c.through(record)
	}
	return c
}

func (c *Columns) through(record *presolve.Record) *Columns {
	if c == nil {
		return nil
	}
	forms, shifts := record.ForwardRows(mip.Matrix(c.forms))
	if slices.ContainsFunc(shifts, math.IsNaN) {
		return nil
	}
	for j, shift := range c.shifts {
		shifts[j] += shift
	}
	return &Columns{sparse.Matrix(forms), shifts}
}

// Of returns original column j as value·x + shift.
func (c *Columns) Of(j int) (index []int32, value []float64, shift float64) {
	index, value = c.forms.Line(j)
	return index, value, c.shifts[j]
}
