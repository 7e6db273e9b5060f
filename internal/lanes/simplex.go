package lanes

import "math"

// RatioFilter picks out the candidates of a dual ratio test.
type RatioFilter struct {
	Side, MinRate, Reach float64
}

// Mask has bit j set if rate = Side·row[j]·direction[j] exceeds MinRate and
// reducedCost[j]·direction[j] is at most Reach·rate. The row has at most 64 entries.
func (f *RatioFilter) Mask(row, direction, reducedCost []float64) uint64 {
	direction, reducedCost = direction[:len(row)], reducedCost[:len(row)]
	mask, n := uint64(0), vectorized(len(row))
	if n > 0 {
		mask = ratioMaskAVX2(f, &row[0], &direction[0], &reducedCost[0], n)
	}
	for j := n; j < len(row); j++ {
		if rate := f.Side * row[j] * direction[j]; reducedCost[j]*direction[j] <= f.Reach*rate && rate > f.MinRate {
			mask |= 1 << j
		}
	}
	return mask
}

// RowStep is a pivot's change to the rows of a dual simplex iterate. The slices are equally long.
type RowStep struct {
	Step, Square, Cross, MinWeight float64

	Column, Tau, Lower, Upper []float64
	Value, Weight, Merit      []float64
}

// Apply calls ApplyTo for every row.
func (s *RowStep) Apply() {
	n := vectorized(min(len(s.Column), len(s.Tau), len(s.Lower), len(s.Upper), len(s.Value), len(s.Weight), len(s.Merit)))
	if n > 0 {
		rowStepAVX2(s, n)
	}
	for i := n; i < len(s.Column); i++ {
		s.Merit[i] = s.ApplyTo(int32(i))
	}
}

// ApplyTo takes Step·a from the value of row i, where a is its entry of Column,
// adds a²·Square + a·τ·Cross to its weight, and returns its new merit.
func (s *RowStep) ApplyTo(i int32) float64 {
	a := s.Column[i]
	x, w := s.Value[i]-s.Step*a, s.Weight[i]+a*(a*s.Square+s.Cross*s.Tau[i])
	if !(w > s.MinWeight) {
		w = s.MinWeight
	}
	s.Value[i], s.Weight[i] = x, w
	return Merit(x, s.Lower[i], s.Upper[i], w)
}

// Merit is the square of the distance from x to its bounds, over weight.
func Merit(x, lower, upper, weight float64) float64 {
	// The sign bit makes a negative number less than zero as an integer too, which spares a branch.
	violation := math.Float64frombits(uint64(max(int64(math.Float64bits(lower-x)), int64(math.Float64bits(x-upper)), 0)))
	return violation * violation / weight
}
