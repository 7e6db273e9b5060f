package mip

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/sparse"
)

// Var is a column of a model: its index in the model's slices and in a solution's values.
type Var int

// Term is a coefficient times a column.
type Term struct {
	Coef float64
	Var  Var
}

// Times returns the term coef·v.
func (v Var) Times(coef float64) Term { return Term{Coef: coef, Var: v} }

// Builder assembles a model from named columns and rows. The zero Builder is
// an empty minimisation. Mistakes are reported once, by [Builder.Model].
type Builder struct {
	// Name, Sense and Offset become the model's.
	Name   string
	Sense  Sense
	Offset float64

	model Model
	rows  sparse.Matrix
	// position is, for each column, one more than the place of its latest entry in rows.
	position []int
	err      error
}

// Continuous adds a column that takes any value from lower to upper.
func (b *Builder) Continuous(name string, lower, upper, cost float64) Var {
	return b.column(name, lower, upper, cost, false)
}

// Integer adds a column that takes the whole numbers from lower to upper.
func (b *Builder) Integer(name string, lower, upper, cost float64) Var {
	return b.column(name, lower, upper, cost, true)
}

// Binary adds a column that is 0 or 1.
func (b *Builder) Binary(name string, cost float64) Var { return b.column(name, 0, 1, cost, true) }

func (b *Builder) column(name string, lower, upper, cost float64, integer bool) Var {
	m := &b.model
	m.ColNames = append(m.ColNames, name)
	m.ColLower = append(m.ColLower, widen(lower))
	m.ColUpper = append(m.ColUpper, widen(upper))
	m.Cost = append(m.Cost, cost)
	m.Integer = append(m.Integer, integer)
	b.position = append(b.position, 0)
	return Var(len(m.Cost) - 1)
}

// AtMost adds the row Σ terms ≤ side and returns its index.
func (b *Builder) AtMost(name string, side float64, terms ...Term) int {
	return b.Between(name, math.Inf(-1), side, terms...)
}

// AtLeast adds the row Σ terms ≥ side and returns its index.
func (b *Builder) AtLeast(name string, side float64, terms ...Term) int {
	return b.Between(name, side, math.Inf(1), terms...)
}

// Equal adds the row Σ terms = side and returns its index.
func (b *Builder) Equal(name string, side float64, terms ...Term) int {
	return b.Between(name, side, side, terms...)
}

// Between adds the row lower ≤ Σ terms ≤ upper and returns its index.
// Terms in the same column are added together.
func (b *Builder) Between(name string, lower, upper float64, terms ...Term) int {
	m := &b.model
	m.RowNames = append(m.RowNames, name)
	m.RowLower = append(m.RowLower, widen(lower))
	m.RowUpper = append(m.RowUpper, widen(upper))
	row, first := m.NumRows()-1, len(b.rows.Index)
	for _, term := range terms {
		switch {
		case term.Var < 0 || int(term.Var) >= m.NumCols():
			if b.err == nil {
				b.err = fmt.Errorf("row %s: column %d is not in the model", m.RowName(row), term.Var)
			}
		case b.position[term.Var] > first:
			b.rows.Value[b.position[term.Var]-1] += term.Coef
		default:
			b.rows.Push(int32(term.Var), term.Coef)
			b.position[term.Var] = len(b.rows.Index)
		}
	}
	b.rows.EndLine()
	return row
}

// Model returns the model so far, without zero coefficients, or the first
// mistake in it. The builder can go on being used.
func (b *Builder) Model() (*Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	m := b.model.Clone()
	m.Name, m.Sense, m.Offset = b.Name, b.Sense, b.Offset
	var rows sparse.Matrix
	for i := range b.rows.Lines() {
		index, value := b.rows.Line(i)
		for p, j := range index {
			if value[p] != 0 {
				rows.Push(j, value[p])
			}
		}
		rows.EndLine()
	}
	m.Matrix = Matrix(rows.Transpose(m.NumCols()))
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}

// widen turns a huge bound into a true infinity.
func widen(bound float64) float64 {
	if math.Abs(bound) >= Infinity {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}
