package audit

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// without returns a copy of s that lacks s[from:to].
func without[T any](s []T, from, to int) []T { return slices.Concat(s[:from], s[to:]) }

// withNames returns a shallow copy of m whose lines keep their names when others go.
func withNames(m *mip.Model) *mip.Model {
	c := *m
	c.RowNames, c.ColNames = make([]string, m.NumRows()), make([]string, m.NumCols())
	for i := range c.RowNames {
		c.RowNames[i] = m.RowName(i)
	}
	for j := range c.ColNames {
		c.ColNames[j] = m.ColName(j)
	}
	nameLogical(&c)
	return &c
}

func withoutRows(m *mip.Model, from, to int) *mip.Model {
	c := withNames(m)
	c.RowLower, c.RowUpper = without(c.RowLower, from, to), without(c.RowUpper, from, to)
	c.RowNames = without(c.RowNames, from, to)
	var kept sparse.Matrix
	for j := range m.Cost {
		rows, values := m.Column(j)
		for p, i := range rows {
			if int(i) < from {
				kept.Push(i, values[p])
			} else if int(i) >= to {
				kept.Push(i-int32(to-from), values[p])
			}
		}
		kept.EndLine()
	}
	c.Matrix = mip.Matrix(kept)
	return c
}

// withoutColumns fixes a range of columns at the given values, and removes them.
func withoutColumns(m *mip.Model, from int, at []float64) *mip.Model {
	c, to := withNames(m), from+len(at)
	c.Cost, c.Integer, c.ColNames = without(c.Cost, from, to), without(c.Integer, from, to), without(c.ColNames, from, to)
	c.ColLower, c.ColUpper = without(c.ColLower, from, to), without(c.ColUpper, from, to)
	c.RowLower, c.RowUpper = slices.Clone(c.RowLower), slices.Clone(c.RowUpper)
	var kept sparse.Matrix
	for j := range m.Cost {
		rows, values := m.Column(j)
		if j < from || j >= to {
			kept.Append(rows, values)
			continue
		}
		for p, i := range rows {
			term := values[p] * at[j-from]
			c.RowLower[i], c.RowUpper[i] = difference(c.RowLower[i], term), difference(c.RowUpper[i], term)
		}
	}
	c.Matrix = mip.Matrix(kept)
	removal{from, at}.fromLogical(c)
	return c
}

// difference is a - b, or zero if that is round-off alone, which would make a tight row infeasible.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= roundOffShare*math.Abs(b) {
		return 0
	}
	return a - b
}

// withoutEntry removes the nonzero at place p of the matrix.
func withoutEntry(m *mip.Model, p int) *mip.Model {
	c := *m
	c.Matrix = mip.Matrix{Start: slices.Clone(m.Matrix.Start), Index: without(m.Matrix.Index, p, p+1), Value: without(m.Matrix.Value, p, p+1)}
	for j, start := range c.Matrix.Start {
		if int(start) > p {
			c.Matrix.Start[j]--
		}
	}
	return &c
}
