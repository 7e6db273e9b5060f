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

// subset is some of a model's rows or columns. It holds each one's index in the smaller model, or dropped.
type subset []int32

const dropped = -1

func subsetOf(n int, stays func(k int) bool) subset {
	s, next := make(subset, n), int32(0)
	for k := range s {
		s[k] = dropped
		if stays(k) {
			s[k] = next
			next++
		}
	}
	return s
}

func allBut(n, from, to int) subset {
	return subsetOf(n, func(k int) bool { return k < from || k >= to })
}

// pick returns the items that belong to a subset.
func pick[T any](items []T, s subset) []T {
	picked := []T{}
	for k, item := range items {
		if s[k] != dropped {
			picked = append(picked, item)
		}
	}
	return picked
}

func withoutRows(m *mip.Model, from, to int) *mip.Model {
	return withRows(m, allBut(m.NumRows(), from, to))
}

func withRows(m *mip.Model, keep subset) *mip.Model {
	c := withNames(m)
	c.RowLower, c.RowUpper, c.RowNames = pick(c.RowLower, keep), pick(c.RowUpper, keep), pick(c.RowNames, keep)
	var kept sparse.Matrix
	for j := range m.Cost {
		rows, values := m.Column(j)
		for p, i := range rows {
			if keep[i] != dropped {
				kept.Push(keep[i], values[p])
			}
		}
		kept.EndLine()
	}
	c.Matrix = mip.Matrix(kept)
	return c
}

// withoutColumns fixes a range of columns at the given values, and removes them.
func withoutColumns(m *mip.Model, from int, at []float64) *mip.Model {
	x := make([]float64, m.NumCols())
	copy(x[from:], at)
	return withColumns(m, allBut(len(x), from, from+len(at)), x)
}

// withColumns fixes all other columns at their values in x, and removes them.
func withColumns(m *mip.Model, keep subset, x []float64) *mip.Model {
	c := withNames(m)
	c.Cost, c.Integer, c.ColNames = pick(c.Cost, keep), pick(c.Integer, keep), pick(c.ColNames, keep)
	c.ColLower, c.ColUpper = pick(c.ColLower, keep), pick(c.ColUpper, keep)
	c.RowLower, c.RowUpper = slices.Clone(c.RowLower), slices.Clone(c.RowUpper)
	var kept sparse.Matrix
	for j := range m.Cost {
		rows, values := m.Column(j)
		if keep[j] != dropped {
			kept.Append(rows, values)
			continue
		}
		for p, i := range rows {
			term := values[p] * x[j]
			c.RowLower[i], c.RowUpper[i] = difference(c.RowLower[i], term), difference(c.RowUpper[i], term)
		}
	}
	c.Matrix = mip.Matrix(kept)
	removal{keep, x}.fromLogical(c)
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
