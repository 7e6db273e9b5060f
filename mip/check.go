package mip

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/safe"
)

// roundOff is the share of a row's largest term that its sum may be off by.
const roundOff = 1e-9

// Check returns nil if x is a feasible point of the valid model m, and
// otherwise an error that names the first violation.
//
// Bounds hold to tol.Feasibility and integer columns to tol.Integrality. Rows
// hold to tol.Feasibility plus 1e-9 of their largest term. The margin does not
// otherwise grow with the row, so a big-M row cannot leak. A row whose
// coefficients, side and columns are all integers holds exactly, with each
// value taken as the nearest integer. So it is with the row of an active indicator.
// In a set or a semicontinuous column, a value within tol.Feasibility of 0 counts as 0.
func Check(m *Model, x []float64, tol Tolerances) error {
	if len(x) != m.NumCols() {
		return fmt.Errorf("%d values for %d columns", len(x), m.NumCols())
	}
	tol = tol.OrDefaults()
	activity := make([]float64, m.NumRows())
	largest := make([]float64, m.NumRows())
	rounded := false
	for j, v := range x {
		if math.IsInf(v, 0) || !within(v, m.ColLower[j], m.ColUpper[j], tol.Feasibility) {
			return fmt.Errorf("column %s is %v, outside [%v, %v]", m.ColName(j), v, m.ColLower[j], m.ColUpper[j])
		}
		if m.Integer[j] && !isIntegral(v) {
			if math.Abs(v-math.Round(v)) > tol.Integrality {
				return fmt.Errorf("integer column %s is %v", m.ColName(j), v)
			}
			rounded = true
		}
		if v == 0 {
			continue
		}
		rows, values := m.Column(j)
		for p, i := range rows {
			term := values[p] * v
			activity[i] += term
			largest[i] = max(largest[i], math.Abs(term))
		}
	}
	widest := 0.0
	for i, v := range activity {
		margin := rowMargin(largest[i], tol)
		if math.IsInf(v, 0) || !within(v, m.RowLower[i], m.RowUpper[i], margin) {
			return rowError(m, i, v)
		}
		widest = max(widest, margin)
	}
	// Otherwise no margin could hide a whole unit.
	if rounded || widest > 0.5 {
		if err := checkIntegerRows(m, x); err != nil {
			return err
		}
	}
	return checkLogical(m, x, tol)
}

func checkIntegerRows(m *Model, x []float64) error {
	activity, mixed := make([]safe.Sum, m.NumRows()), make([]bool, m.NumRows())
	for j, v := range x {
		rows, values := m.Column(j)
		for p, i := range rows {
			mixed[i] = mixed[i] || values[p] != 0 && !(m.Integer[j] && isIntegral(values[p]))
			activity[i].AddProduct(values[p], math.Round(v))
		}
	}
	for i, sum := range activity {
		if !mixed[i] && !meetsIntegralSides(sum, m.RowLower[i], m.RowUpper[i]) {
			return rowError(m, i, sum.Value())
		}
	}
	return nil
}

// meetsIntegralSides compares a sum of integers, which it holds exactly up to 2^100, with those sides that are integers.
func meetsIntegralSides(activity safe.Sum, lower, upper float64) bool {
	passes := func(sum safe.Sum, side float64) bool {
		sum.Add(-side)
		return isIntegral(side) && sum.Value() > 0
	}
	return !passes(activity, upper) && !passes(activity.Neg(), -lower)
}

func rowError(m *Model, i int, activity float64) error {
	return fmt.Errorf("row %s is %v, outside [%v, %v]", m.RowName(i), activity, m.RowLower[i], m.RowUpper[i])
}

func rowMargin(largestTerm float64, tol Tolerances) float64 {
	return tol.Feasibility + roundOff*largestTerm
}

// isIntegral is false for an infinity.
func isIntegral(v float64) bool { return v-math.Floor(v) == 0 }

// within is false for NaN.
func within(v, lower, upper, margin float64) bool { return v >= lower-margin && v <= upper+margin }
