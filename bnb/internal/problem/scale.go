package problem

import "math"

const (
	// maxDenominator is the largest common denominator that IntegralScale looks for.
	maxDenominator = 1e6
	// scaleError is how far from integral, relative to its size, a scaled value may be: round-off only.
	scaleError = 1e-13
	// maxScaled keeps scaled values where a float can tell integral from fractional.
	maxScaled = 1e10
)

// IntegralScale returns the least positive factor that makes all the nonzero
// values integral, or 0 if there is no modest one.
func IntegralScale(values []float64) float64 {
	smallest := math.Inf(1)
	for _, v := range values {
		smallest = min(smallest, math.Abs(v))
	}
	common := 1.0
	for _, v := range values {
		ratio := math.Abs(v) / smallest
		common *= denominator(ratio * common)
		if common == 0 || common > maxDenominator {
			return 0
		}
	}
	for _, v := range values {
		if math.Abs(v)/smallest*common > maxScaled {
			return 0
		}
	}
	return common / smallest
}

// denominator returns the least q that makes q·v integral, from v's continued fraction, or 0.
func denominator(v float64) float64 {
	previous, q, rest := 0.0, 1.0, v-math.Floor(v)
	for q <= maxDenominator {
		if scaled := q * v; math.Abs(scaled-math.Round(scaled)) <= scaleError*scaled {
			return q
		}
		rest = 1 / rest
		digit := math.Floor(rest)
		previous, q, rest = q, digit*q+previous, rest-digit
	}
	return 0
}
