package miplib

import (
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// plainLogical returns a model with m's solutions whose logical constraints have the forms that all readers take:
//
//   - a set has members, and weights that rise strictly;
//   - an indicator's row is an equation or has one side, and its binary's bounds are 0 or 1;
//   - a semicontinuous column has a positive range, which its bounds give, as they do in a file.
func plainLogical(m *mip.Model, options WriteOptions) *mip.Model {
	if m.NumLogical() == 0 {
		return m
	}
	c := m.Clone()
	c.ColNames, c.RowNames = columnNames(m), listNames(m.NumRows(), m.RowName)
	plainSets(c, options.Format == FixedMPS)
	plainIndicators(c)
	if idle := len(m.SOS) - len(c.SOS) + countFree(m.Indicators); idle > 0 {
		options.Warn(fmt.Errorf("%d empty sets or indicators without a side are left out, since they always hold", idle))
	}
	if negative := plainSemicontinuous(c); len(negative) > 0 {
		name := excerpt([]byte(c.ColNames[negative[0].Var]))
		options.Warn(fmt.Errorf("other solvers take no semicontinuous range below 0, so %d columns get a mirror image; for one, %q gets %q",
			len(negative), name, name+mirrorSuffix))
		addMirrors(c, negative)
	}
	return c
}

func plainSets(m *mip.Model, fixed bool) {
	losesDigits := func(weight float64) bool {
		_, exact := squeeze(weight)
		return !exact
	}
	for k := range m.SOS {
		set := &m.SOS[k]
		set.Name = m.SOSName(k)
		if len(set.Weights) == 0 || !risesStrictly(set.Weights) || fixed && slices.ContainsFunc(set.Weights, losesDigits) {
			set.Weights = make([]float64, len(set.Members))
			for place := range set.Weights {
				set.Weights[place] = float64(place + 1)
			}
		}
	}
	m.SOS = slices.DeleteFunc(m.SOS, func(set mip.SOS) bool { return len(set.Members) == 0 })
}

func isFree(row mip.Row) bool { return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) }

func countFree(indicators []mip.Indicator) (count int) {
	for _, c := range indicators {
		if isFree(c.Then) {
			count++
		}
	}
	return count
}

func plainIndicators(m *mip.Model) {
	var plain []mip.Indicator
	for k, c := range m.Indicators {
		m.ColLower[c.If], m.ColUpper[c.If] = math.Ceil(m.ColLower[c.If])+0, math.Floor(m.ColUpper[c.If])
		c.Then.Name = m.IndicatorName(k)
		switch {
		case hasTwoSides(c.Then.Lower, c.Then.Upper):
			upper := c
			c.Then.Upper, upper.Then.Lower, upper.Then.Name = math.Inf(1), math.Inf(-1), c.Then.Name+upperSuffix
			plain = append(plain, c, upper)
		case !isFree(c.Then):
			plain = append(plain, c)
		}
	}
	m.Indicators = plain
}

// plainSemicontinuous cuts each range to its column's bounds, and makes an ordinary column of one
// that is then left without a gap. It takes out and returns the ranges below 0.
func plainSemicontinuous(m *mip.Model) (negative []mip.Semicontinuous) {
	var positive []mip.Semicontinuous
	for _, c := range m.Semicontinuous {
		lower, upper := &m.ColLower[c.Var], &m.ColUpper[c.Var]
		c.Lower, c.Upper = max(c.Lower, *lower), min(c.Upper, *upper)
		switch {
		case *lower > 0 || *upper < 0, c.Lower <= 0 && c.Upper >= 0:
			*lower, *upper = c.Lower, c.Upper
		case c.Lower > c.Upper, m.Integer[c.Var] && math.Ceil(c.Lower) > c.Upper:
			*lower, *upper = 0, 0
		case m.Integer[c.Var] && c.Lower <= 1 && c.Upper >= -1: // no integer lies in the gap
			*lower, *upper = min(c.Lower, 0), max(c.Upper, 0)
		case c.Lower > 0:
			*lower, *upper, positive = c.Lower, c.Upper, append(positive, c)
		default:
			*lower, *upper, negative = c.Lower, 0, append(negative, c)
		}
	}
	m.Semicontinuous = positive
	return negative
}

const mirrorSuffix = "_neg"

// addMirrors gives each column x a semicontinuous column y with the opposite range, and the row x + y = 0.
func addMirrors(m *mip.Model, negative []mip.Semicontinuous) {
	var rows []mip.Row
	for _, c := range negative {
		y, name := mip.Var(m.NumCols()), m.ColNames[c.Var]+mirrorSuffix
		m.ColNames, m.Cost, m.Integer = append(m.ColNames, name), append(m.Cost, 0), append(m.Integer, false)
		m.ColLower, m.ColUpper = append(m.ColLower, -c.Upper), append(m.ColUpper, -c.Lower)
		m.Matrix.Start = append(m.Matrix.Start, int32(m.NumNonzeros()))
		m.Semicontinuous = append(m.Semicontinuous, mip.Semicontinuous{Var: y, Lower: -c.Upper, Upper: -c.Lower})
		rows = append(rows, mip.Row{Name: name, Terms: mip.Sum(c.Var, y)})
	}
	appendRows(m, rows)
}

// appendRows adds rows to a model that has row names, without a change to the storage that it may share.
func appendRows(m *mip.Model, rows []mip.Row) {
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	m.RowNames, m.RowLower, m.RowUpper = slices.Clip(m.RowNames), slices.Clip(m.RowLower), slices.Clip(m.RowUpper)
	for _, row := range rows {
		for _, term := range row.Terms {
			byRow.Push(int32(term.Var), term.Coef)
		}
		byRow.EndLine()
		m.RowNames, m.RowLower, m.RowUpper = append(m.RowNames, row.Name), append(m.RowLower, row.Lower), append(m.RowUpper, row.Upper)
	}
	m.Matrix = mip.Matrix(byRow.Transpose(m.NumCols()))
}

// logicalRoles marks the binaries of indicators and the semicontinuous columns.
type logicalRoles map[mip.Var]boundFlags

func rolesOf(m *mip.Model) logicalRoles {
	roles := logicalRoles{}
	for _, c := range m.Indicators {
		roles[c.If] |= binaryColumn
	}
	for _, c := range m.Semicontinuous {
		roles[c.Var] |= semicontinuous
	}
	return roles
}

func (roles logicalRoles) has(j int, role boundFlags) bool { return roles[mip.Var(j)]&role != 0 }
