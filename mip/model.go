package mip

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/whittle/whittle/internal/safe"
)

// Sense says whether the objective is minimised or maximised.
type Sense int8

// The senses.
const (
	Minimize Sense = iota
	Maximize
)

// Sign is 1 for Minimize and -1 for Maximize: the factor that turns the
// objective into one to minimise.
func (s Sense) Sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}

// Matrix is a list of sparse lines. Line k has the entries Start[k] to
// Start[k+1]-1 of Index and Value, in any order and with no index twice.
type Matrix struct {
	Start []int32
	Index []int32
	Value []float64
}

// Model is a mixed-integer linear program as plain data. Make one with a
// [Builder], read one with package miplib, or fill in the fields and call
// [Model.Validate].
type Model struct {
	Name          string
	ObjectiveName string
	Sense         Sense
	Offset        float64

	// One entry for each column.
	Cost, ColLower, ColUpper []float64
	Integer                  []bool

	// One entry for each row.
	RowLower, RowUpper []float64

	// Matrix holds A with one line for each column.
	Matrix Matrix

	// ColNames and RowNames are nil, or have one entry for each column or row.
	ColNames, RowNames []string

	// The logical constraints, which no linear row states.
	SOS            []SOS
	Indicators     []Indicator
	Semicontinuous []Semicontinuous
}

// Model returns m itself if it is valid. It makes a model a [Source].
func (m *Model) Model() (*Model, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}

// NumRows returns the number of rows; the objective is not one.
func (m *Model) NumRows() int { return len(m.RowLower) }

// NumCols returns the number of columns.
func (m *Model) NumCols() int { return len(m.Cost) }

// NumNonzeros returns the number of entries in the matrix.
func (m *Model) NumNonzeros() int { return len(m.Matrix.Index) }

// NumIntegers returns the number of integer columns.
func (m *Model) NumIntegers() int {
	count := 0
	for _, integer := range m.Integer {
		if integer {
			count++
		}
	}
	return count
}

// Column returns the rows and coefficients of column j, sharing the model's storage.
func (m *Model) Column(j int) (rows []int32, values []float64) {
	from, to := m.Matrix.Start[j], m.Matrix.Start[j+1]
	return m.Matrix.Index[from:to], m.Matrix.Value[from:to]
}

// ColName returns the name of column j, or "C" and its index if it has none.
func (m *Model) ColName(j int) string { return nameAt(m.ColNames, j, "C") }

// RowName returns the name of row i, or "R" and its index if it has none.
func (m *Model) RowName(i int) string { return nameAt(m.RowNames, i, "R") }

func nameAt(names []string, k int, prefix string) string {
	if k < len(names) {
		return nameOr(names[k], prefix, k)
	}
	return nameOr("", prefix, k)
}

func nameOr(name, prefix string, k int) string {
	if name != "" {
		return name
	}
	return prefix + strconv.Itoa(k)
}

// Objective returns cᵀx + offset, summed in twice the working precision and rounded once.
func (m *Model) Objective(x []float64) float64 {
	sum := safe.Of(m.Offset)
	for j, v := range x[:len(m.Cost)] {
		if v != 0 {
			sum.AddProduct(m.Cost[j], v)
		}
	}
	return sum.Value()
}

// Activities returns Ax.
func (m *Model) Activities(x []float64) []float64 {
	activity := make([]float64, m.NumRows())
	for j := range m.Cost {
		rows, values := m.Column(j)
		for p, i := range rows {
			activity[i] += values[p] * x[j]
		}
	}
	return activity
}

// Relaxation returns the model without integrality and logical constraints. It shares all other storage with m.
func (m *Model) Relaxation() *Model {
	relaxed := *m
	relaxed.Integer = make([]bool, m.NumCols())
	relaxed.SOS, relaxed.Indicators, relaxed.Semicontinuous = nil, nil, nil
	return &relaxed
}

// Fixed returns the linear program that is left when each integer column is held
// at its value in x. Its duals price the rows of a solution of m. It may share
// storage with m.
//
// Logical constraints are held to the choice that is nearest to x: members of sets and
// semicontinuous columns get narrower bounds, and the rows of the active indicators follow m's own.
func (m *Model) Fixed(x []float64) (*Model, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if len(x) != m.NumCols() {
		return nil, fmt.Errorf("%d values for %d columns", len(x), m.NumCols())
	}
	fixed := m.Relaxation()
	fixed.ColLower, fixed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j, integer := range m.Integer {
		if integer {
			fixed.ColLower[j], fixed.ColUpper[j] = math.Round(x[j]), math.Round(x[j])
		}
	}
	active := m.holdLogical(fixed, x)
	if len(active) == 0 {
		return fixed.Model()
	}
	b := fixed.Builder()
	for _, row := range active {
		b.Add(row)
	}
	return b.Model()
}

// Clone returns a copy that shares no storage with m.
func (m *Model) Clone() *Model {
	c := *m
	c.Cost, c.Integer = slices.Clone(m.Cost), slices.Clone(m.Integer)
	c.ColLower, c.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	c.RowLower, c.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	c.ColNames, c.RowNames = slices.Clone(m.ColNames), slices.Clone(m.RowNames)
	c.Matrix = Matrix{slices.Clone(m.Matrix.Start), slices.Clone(m.Matrix.Index), slices.Clone(m.Matrix.Value)}
	c.cloneLogical()
	return &c
}
