// Package arith holds the small numerical helpers that the program and the simplex method share.
package arith

import (
	"math"

	"github.com/whittle/whittle/internal/unchecked"
)

// Lesser is min for numbers that are not negative. Such numbers order as their
// bits do, which spares the branches and the care for NaN.
func Lesser(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

// Greater is max for numbers that are not negative.
func Greater(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// PowerOfTwo rounds a positive number to a power of two, which scales without round-off.
func PowerOfTwo(v float64) float64 {
	const exponentMask = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) & exponentMask)
}

// AddScaled adds factor times a sparse vector to the dense vector x. It does not check the indices.
func AddScaled(x []float64, factor float64, index []int32, value []float64) {
	for len(index) >= 4 && len(value) >= 4 {
		*unchecked.At(x, index[0]) += factor * value[0]
		*unchecked.At(x, index[1]) += factor * value[1]
		*unchecked.At(x, index[2]) += factor * value[2]
		*unchecked.At(x, index[3]) += factor * value[3]
		index, value = index[4:], value[4:]
	}
	value = value[:len(index)]
	for p, i := range index {
		*unchecked.At(x, i) += factor * value[p]
	}
}
