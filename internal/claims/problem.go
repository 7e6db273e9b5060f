package claims

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

var infinity = math.Inf(1)

// problem is a model with dense rows, which are easy to rewrite.
type problem struct {
	sense  mip.Sense
	offset float64
	cols   []column
	rows   []row
	// logical holds only the logical constraints. Its slices are shared, and never changed.
	logical mip.Model
}

type column struct {
	lower, upper, cost float64
	integer            bool
}

// row has a coefficient for each column.
type row struct {
	lower, upper float64
	coefs        []float64
}

func (p *problem) addColumn(c column) int {
	p.cols = append(p.cols, c)
	for i := range p.rows {
		p.rows[i].coefs = append(p.rows[i].coefs, 0)
	}
	return len(p.cols) - 1
}

func (p *problem) clone() *problem {
	q := &problem{p.sense, p.offset, slices.Clone(p.cols), slices.Clone(p.rows), p.logical}
	for i := range q.rows {
		q.rows[i].coefs = slices.Clone(q.rows[i].coefs)
	}
	return q
}

func (p *problem) model() *mip.Model {
	// Adding 0 turns -0 into 0, as writing the model to a file does.
	m := &mip.Model{Sense: p.sense, Offset: p.offset + 0, Matrix: mip.Matrix{Start: []int32{0}}}
	m.SOS, m.Indicators, m.Semicontinuous = p.logical.SOS, p.logical.Indicators, p.logical.Semicontinuous
	for _, r := range p.rows {
		m.RowLower, m.RowUpper = append(m.RowLower, r.lower+0), append(m.RowUpper, r.upper+0)
	}
	for j, c := range p.cols {
		m.ColLower, m.ColUpper = append(m.ColLower, c.lower+0), append(m.ColUpper, c.upper+0)
		m.Cost, m.Integer = append(m.Cost, c.cost+0), append(m.Integer, c.integer)
		for i, r := range p.rows {
			if a := r.coefs[j]; a != 0 {
				m.Matrix.Index, m.Matrix.Value = append(m.Matrix.Index, int32(i)), append(m.Matrix.Value, a)
			}
		}
		m.Matrix.Start = append(m.Matrix.Start, int32(len(m.Matrix.Index)))
	}
	return m
}

// allInteger reports whether the row's coefficients, sides and columns are all integers.
func (p *problem) allInteger(r row) bool {
	for j, a := range r.coefs {
		if a != 0 && !(p.cols[j].integer && isIntegral(a)) {
			return false
		}
	}
	return isIntegral(r.lower) && isIntegral(r.upper)
}

// isIntegral is true for the infinities too.
func isIntegral(v float64) bool { return v == math.Trunc(v) }

// reach returns the largest magnitude of a column, taking an infinite bound for the widest finite one.
func (c column) reach() float64 {
	reach := max(math.Abs(c.lower), math.Abs(c.upper))
	if reach == infinity {
		return widestRange
	}
	return reach
}
