package testmodel

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Varied returns a set system, a model of gates, choices and the like, or a model of [Random], of a kind and size that the seed picks.
// One in three is then made awkward: by larger big-M terms, by integer bounds that are
// fractional or missing, or by rows and columns scaled over six orders of magnitude.
// Its numbers stand for simple fractions, so solve it with [Oracle].Rounded.
func Varied(seed uint64) *mip.Model {
	d := &draft{Rand: newRand(^seed)}
	size := int(d.pick(3, 4, 5, 6, 6, 8, 8, 10))
	kind := []Kind{Mixed, Mixed, Mixed, LP, Integer, Integer, Binary, Binary}[d.IntN(8)]
	var m *mip.Model
	switch {
	case seed%5 == 3:
		m = d.patterned(seed)
	case d.oneIn(6):
		m = d.setSystem(seed, size)
	default:
		m = Random(seed, Options{Kind: kind, MaxRows: size, MaxCols: size, Feasible: d.oneIn(3)})
	}
	if d.oneIn(5) {
		d.addTwin(m)
	}
	if seed%20 == 7 {
		addFreeSum(m)
	}
	if d.oneIn(6) {
		d.flipIntegrality(m)
	}
	if d.oneIn(4) {
		d.alignCosts(m)
	}
	if d.oneIn(3) {
		twists := []func(*mip.Model){d.enlargeBigM, d.blurIntegerBounds, d.scaleRows, d.scaleColumns}
		chosen := 1 + d.IntN(1<<len(twists)-1)
		for k, twist := range twists {
			if chosen>>k&1 == 1 {
				twist(m)
			}
		}
	}
	return m
}

// addTwin adds a multiple of a column, cost included, of either kind. The planted point has it at 0.
func (d *draft) addTwin(m *mip.Model) {
	j, factor := d.IntN(m.NumCols()), d.pick(1, -1, 2, -2, 3, -3, 5, 0.5)
	addCombination(m, column{integer: !d.oneIn(3), lower: d.pick(0, 0, -1), upper: d.pick(1, 1, 2)}, mip.Var(j).Times(factor))
}

// addFreeSum frees the first and the last column, and adds a free one that is a
// combination of them. For every third number of rows, its cost just misses.
func addFreeSum(m *mip.Model) {
	last := m.NumCols() - 1
	for _, j := range []int{0, last} {
		m.ColLower[j], m.ColUpper[j], m.Integer[j] = math.Inf(-1), math.Inf(1), false
	}
	c := column{lower: math.Inf(-1), upper: math.Inf(1)}
	if m.NumRows()%3 == 0 {
		c.cost = 1
	}
	addCombination(m, c, mip.Var(0).Times(2), mip.Var(last).Times(-1))
}

// addCombination adds c, with the terms' sum of columns as its entries and added to its cost.
func addCombination(m *mip.Model, c column, terms ...mip.Term) {
	entries := make([]float64, m.NumRows())
	for _, term := range terms {
		c.cost += term.Coef * m.Cost[term.Var]
		rows, values := m.Column(int(term.Var))
		for p, i := range rows {
			entries[i] += term.Coef * values[p]
		}
	}
	matrix := (*sparse.Matrix)(&m.Matrix)
	for i, a := range entries {
		if a != 0 {
			matrix.Push(int32(i), a)
		}
	}
	matrix.EndLine()
	m.ColNames = append(m.ColNames, fmt.Sprint("x", m.NumCols()))
	m.Cost, m.Integer = append(m.Cost, c.cost), append(m.Integer, c.integer)
	m.ColLower, m.ColUpper = append(m.ColLower, c.lower), append(m.ColUpper, c.upper)
}

// flipIntegrality makes some integer columns continuous, and some bounded continuous
// ones integer: near misses for every rule that needs the one or the other.
func (d *draft) flipIntegrality(m *mip.Model) {
	for j, integer := range m.Integer {
		if d.oneIn(3) && !math.IsInf(m.ColUpper[j]-m.ColLower[j], 1) {
			m.Integer[j] = !integer
		}
	}
}

// alignCosts makes the costs a combination of the rows, but for a few. That gives
// parallel columns parallel costs, and the model many optima.
func (d *draft) alignCosts(m *mip.Model) {
	duals := make([]float64, m.NumRows())
	for i := range duals {
		duals[i] = d.pick(0, 0, 1, -1, 2)
	}
	for j := range m.Cost {
		if rows, values := m.Column(j); !d.oneIn(5) {
			m.Cost[j] = sparse.Dot(rows, values, duals)
		}
	}
}

// enlargeBigM multiplies the large entries of binaries in inequalities, and at times
// moves the side so that the row stays as it was where the binary is 1.
func (d *draft) enlargeBigM(m *mip.Model) {
	factor := d.pick(10, 100, 1000)
	for j, integer := range m.Integer {
		rows, values := m.Column(j)
		for p, i := range rows {
			isBinary := integer && m.ColLower[j] == 0 && m.ColUpper[j] == 1
			if a := values[p]; isBinary && math.Abs(a) >= 5 && math.IsInf(m.RowUpper[i]-m.RowLower[i], 1) {
				values[p] *= factor
				if (a > 0) == math.IsInf(m.RowLower[i], -1) {
					m.RowLower[i] += values[p] - a
					m.RowUpper[i] += values[p] - a
				}
			}
		}
	}
}

// blurIntegerBounds makes some bounds of integer columns fractional, and takes one
// away: with more, enumeration too often has no end.
func (d *draft) blurIntegerBounds(m *mip.Model) {
	for j, integer := range m.Integer {
		if integer && d.oneIn(4) {
			m.ColLower[j] -= d.pick(0, 0.5, 0.75)
			m.ColUpper[j] += d.pick(0, 0.5, 0.25)
		}
	}
	switch j := d.IntN(m.NumCols()); {
	case !m.Integer[j]:
	case d.oneIn(4):
		m.ColLower[j] = math.Inf(-1)
	default:
		m.ColUpper[j] = math.Inf(1)
	}
}

func (d *draft) scaleRows(m *mip.Model) {
	factors := make([]float64, m.NumRows())
	for i := range factors {
		factors[i] = d.pick(1, 1, 1, 0.1, 0.3, 1.0/3, 7, 0.01, 1.0/128, 100, 1000)
		m.RowLower[i] *= factors[i]
		m.RowUpper[i] *= factors[i]
	}
	for p, i := range m.Matrix.Index {
		m.Matrix.Value[p] *= factors[i]
	}
}

// scaleColumns changes the units of the continuous columns.
func (d *draft) scaleColumns(m *mip.Model) {
	for j, integer := range m.Integer {
		if integer {
			continue
		}
		factor := d.pick(1, 1, 0.1, 3, 1.0/16, 10, 100)
		m.Cost[j] *= factor
		m.ColLower[j] /= factor
		m.ColUpper[j] /= factor
		_, values := m.Column(j)
		for p := range values {
			values[p] *= factor
		}
	}
}
