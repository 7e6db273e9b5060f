package mip

import (
	"fmt"
	"math"
)

// roundOff is the share of a row's largest term that its sum may be off by.
const roundOff = 1e-9

// Check returns nil if x is a feasible point of the valid model m, and
// otherwise an error that names the first violation.
//
// Bounds hold to tol.Feasibility and integer columns to tol.Integrality. Rows
// hold to tol.Feasibility plus 1e-9 of their largest term. The margin does not
// otherwise grow with the row, so a big-M row cannot leak.
func Check(m *Model, x []float64, tol Tolerances) error {
	if len(x) != m.NumCols() {
		return fmt.Errorf("%d values for %d columns", len(x), m.NumCols())
	}
	tol = tol.OrDefaults()
	activity := make([]float64, m.NumRows())
	largest := make([]float64, m.NumRows())
	for j, v := range x {
		if math.IsInf(v, 0) || !within(v, m.ColLower[j], m.ColUpper[j], tol.Feasibility) {
			return fmt.Errorf("column %s is %v, outside [%v, %v]", m.ColName(j), v, m.ColLower[j], m.ColUpper[j])
		}
		if m.Integer[j] && math.Abs(v-math.Round(v)) > tol.Integrality {
			return fmt.Errorf("integer column %s is %v", m.ColName(j), v)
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
	for i, v := range activity {
		if !rowHolds(v, largest[i], m.RowLower[i], m.RowUpper[i], tol) {
			return fmt.Errorf("row %s is %v, outside [%v, %v]", m.RowName(i), v, m.RowLower[i], m.RowUpper[i])
		}
	}
	return nil
}

func rowHolds(activity, largestTerm, lower, upper float64, tol Tolerances) bool {
	return !math.IsInf(activity, 0) && within(activity, lower, upper, tol.Feasibility+roundOff*largestTerm)
}

// within is false for NaN.
func within(v, lower, upper, margin float64) bool { return v >= lower-margin && v <= upper+margin }
