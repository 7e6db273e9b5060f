package probing

import "math"

// Propagation pads each continuous bound against round-off. Written into a row,
// that padding would come back as a tiny coefficient where terms should cancel.
// So every number that probing derives is a short decimal.
const (
	// decimalScale is the inverse of a short decimal's last place.
	decimalScale = 1e5
	// Padding is taken to be at most paddingShare of a number, and never more than maxPadding.
	paddingShare, maxPadding = 1e-10, 1e-8
)

// shortDecimal returns the nearest short decimal, and whether value is that but for padding.
func shortDecimal(value float64) (float64, bool) {
	short := math.Round(value*decimalScale) / decimalScale
	return short, math.Abs(short-value) <= min(paddingShare*max(1, math.Abs(value)), maxPadding)
}

// roundDown returns the greatest short decimal that is not above value but for padding.
func roundDown(value float64) float64 {
	if short, ok := shortDecimal(value); ok {
		return short
	}
	return math.Floor(value*decimalScale) / decimalScale
}

func roundUp(value float64) float64 { return -roundDown(-value) }
