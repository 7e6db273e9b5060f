package probing

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// Propagation pads each continuous bound against round-off. Written into a row,
// that padding would come back as a tiny coefficient where terms should cancel.
// So every number that probing derives is a short decimal.
const (
	// decimalScale is the inverse of a short decimal's last place.
	decimalScale = 1e5
	// Padding is taken to be at most paddingShare of a number, and never more than maxPadding.
	paddingShare, maxPadding = 1e-10, 1e-8
	// maxRowPadding is the most that taking the padding off a bound may move a row: the simplex method's tolerance.
	maxRowPadding = 1e-7
)

// shortDecimal returns the nearest short decimal, and whether value is that but for padding.
// The difference must stay padding when it is multiplied by weight.
func shortDecimal(value, weight float64) (float64, bool) {
	if value == math.Trunc(value) {
		return value, true
	}
	short := math.Round(value*decimalScale) / decimalScale
	apart := math.Abs(short - value)
	return short, apart <= min(paddingShare*max(1, math.Abs(value)), maxPadding) && apart*weight <= maxRowPadding
}

// roundDown returns the greatest short decimal that is not above value but for padding.
func roundDown(value, weight float64) float64 {
	if short, ok := shortDecimal(value, weight); ok {
		return short
	}
	return min(math.Floor(value*decimalScale)/decimalScale, value)
}

func roundUp(value, weight float64) float64 { return -roundDown(-value, weight) }

// columnWeights returns the largest coefficient of each continuous column: by so much a row magnifies its padding.
func columnWeights(m *mip.Model) []float64 {
	weights := make([]float64, m.NumCols())
	for j, integer := range m.Integer {
		if !integer {
			_, values := m.Column(j)
			for _, a := range values {
				weights[j] = max(weights[j], math.Abs(a))
			}
		}
	}
	return weights
}
