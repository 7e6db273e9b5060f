package mip

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/whittle/whittle/internal/sparse"
)

var errUnmatched = errors.New("the coefficients and the columns differ in number")

// Source is what a solver takes a model from: a [*Builder], or a [*Model] itself.
type Source interface {
	// Model returns a valid model, or the first mistake in it.
	Model() (*Model, error)
}

// Builder assembles a model from named columns and rows. The zero Builder is
// an empty minimisation. Mistakes are reported once, by [Builder.Model]
// or by the solver that is given the builder. Any name may be empty.
type Builder struct {
	// Name, Sense and Offset become the model's.
	Name   string
	Sense  Sense
	Offset float64

	model Model
	rows  sparse.Matrix
	// position is, for each column, one more than the place of its latest entry in rows.
	position []int
	// replaced holds, by row and column, the coefficients that overrule those in rows.
	replaced           map[int]map[int32]float64
	colIndex, rowIndex growingIndex
	err                error
}

// Builder returns a builder that starts with a copy of m, to change it or add to it.
func (m *Model) Builder() *Builder {
	if err := m.Validate(); err != nil {
		return &Builder{err: err}
	}
	b := &Builder{Name: m.Name, Sense: m.Sense, Offset: m.Offset, model: *m.Clone(), position: make([]int, m.NumCols())}
	b.rows = (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	b.model.Matrix = Matrix{}
	if len(m.ColNames) == 0 {
		b.model.ColNames = make([]string, m.NumCols())
	}
	if len(m.RowNames) == 0 {
		b.model.RowNames = make([]string, m.NumRows())
	}
	return b
}

// Continuous adds a column that takes any value from lower to upper.
func (b *Builder) Continuous(name string, lower, upper, cost float64) Var {
	return b.column(name, lower, upper, cost, false)
}

// Integer adds a column that takes the integers from lower to upper.
func (b *Builder) Integer(name string, lower, upper, cost float64) Var {
	return b.column(name, lower, upper, cost, true)
}

// Binary adds a column that is 0 or 1.
func (b *Builder) Binary(name string, cost float64) Var { return b.column(name, 0, 1, cost, true) }

// Reals adds a continuous column for each cost, named name_0, name_1 and so on.
func (b *Builder) Reals(name string, lower, upper float64, costs []float64) []Var {
	return b.columns(name, lower, upper, costs, false)
}

// Integers adds an integer column for each cost, named name_0, name_1 and so on.
func (b *Builder) Integers(name string, lower, upper float64, costs []float64) []Var {
	return b.columns(name, lower, upper, costs, true)
}

// Binaries adds a binary column for each cost, named name_0, name_1 and so on.
func (b *Builder) Binaries(name string, costs []float64) []Var {
	return b.columns(name, 0, 1, costs, true)
}

func (b *Builder) columns(name string, lower, upper float64, costs []float64, integer bool) []Var {
	vars := make([]Var, len(costs))
	for k, cost := range costs {
		vars[k] = b.column(numbered(name, k), lower, upper, cost, integer)
	}
	return vars
}

// numbered uses an underscore because LP files allow no brackets in a name.
func numbered(name string, k int) string {
	if name == "" {
		return ""
	}
	return name + "_" + strconv.Itoa(k)
}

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
			b.fail(fmt.Errorf("row %s: %w", m.RowName(row), foreignColumn(term.Var)))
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

// Add adds the row and returns its index.
func (b *Builder) Add(row Row) int { return b.Between(row.Name, row.Lower, row.Upper, row.Terms...) }

func (b *Builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Model returns the model so far, without zero coefficients, or the first
// mistake in it. The builder can go on being used.
func (b *Builder) Model() (*Model, error) {
	if b == nil {
		return nil, errors.New("the builder is nil")
	}
	if b.err != nil {
		return nil, b.err
	}
	m := b.model.Clone()
	m.Name, m.Sense, m.Offset = b.Name, b.Sense, b.Offset
	rows := b.rows
	if b.replaced != nil || slices.Contains(rows.Value, 0) {
		rows = b.editedRows()
	}
	m.Matrix = Matrix(rows.Transpose(m.NumCols()))
	return m.Model()
}

// widen turns a huge bound into a true infinity.
func widen(bound float64) float64 {
	if math.Abs(bound) >= Infinity {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}
