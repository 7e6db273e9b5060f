package lpcore

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/mip"
)

const (
	// A value is moved to its bound only if neither it nor a row changes by more than snapDistance.
	snapDistance = 1e-10
	// The move must also change the objective by more than this share.
	snapShare = 1e-10
)

// SnapCostlyValues puts on its bound each value that round-off has left beside
// it, if that shows in the objective: 1e-13 at a penalty of 1e12 is a tenth.
// It reports whether it moved any.
func SnapCostlyValues(m *mip.Model, point []float64) (snapped bool) {
	visible := snapShare * (1 + math.Abs(m.Objective(point)))
	for j, x := range point {
		bound := m.ColLower[j]
		if m.ColUpper[j]-x < x-bound {
			bound = m.ColUpper[j]
		}
		distance := math.Abs(x - bound)
		if distance > snapDistance || distance*math.Abs(m.Cost[j]) <= visible {
			continue
		}
		if _, values := m.Column(j); distance*floats.Norm(values, math.Inf(1)) <= snapDistance {
			point[j], snapped = bound, true
		}
	}
	return snapped
}
