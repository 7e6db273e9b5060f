package heuristics

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// Trivial puts each column at the end that fewer rows object to. If that point meets the rows, it returns
// it after one pass of one-opt, and otherwise nil. It needs nothing but the model, so it can run before presolve.
func Trivial(m *mip.Model, tolerances mip.Tolerances) []float64 {
	x := make([]float64, m.NumCols())
	for j := range x {
		x[j] = leastLocked(m, j)
	}
	activity := m.Activities(x)
	for i, v := range activity {
		if v < m.RowLower[i]-tolerances.Feasibility || v > m.RowUpper[i]+tolerances.Feasibility {
			return nil
		}
	}
	var integers []int32
	for j, integer := range m.Integer {
		if integer {
			integers = append(integers, int32(j))
		}
	}
	mover{m, x, activity, tolerances.Zero}.improve(integers)
	return x
}

func leastLocked(m *mip.Model, j int) float64 {
	lower, upper := m.ColLower[j], m.ColUpper[j]
	if m.Integer[j] {
		lower, upper = math.Ceil(lower), math.Floor(upper)
	}
	pull := 0.0 // upwards
	rows, values := m.Column(j)
	for k, i := range rows {
		if math.IsInf(m.RowUpper[i], 1) {
			pull += math.Copysign(1, values[k])
		}
		if math.IsInf(m.RowLower[i], -1) {
			pull -= math.Copysign(1, values[k])
		}
	}
	switch {
	case pull > 0 && !math.IsInf(upper, 1):
		return upper
	case pull < 0 && !math.IsInf(lower, -1):
		return lower
	}
	return min(max(0, lower), upper)
}
