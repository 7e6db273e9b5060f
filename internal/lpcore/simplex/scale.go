package simplex

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/sparse"
)

const (
	// scalingPasses of geometric scaling bring nearly all that more would.
	scalingPasses = 4
	// A matrix with all magnitudes in this range is left alone: scaling would
	// gain no accuracy and would spoil the structure that steepest edge sees.
	wellScaledLow, wellScaledHigh = 0.2, 5
	// maxScale keeps tolerances in the scaled model above round-off.
	maxScale = 1 << 20
)

// scaleFactors returns powers of two by which to multiply the rows and columns
// of a, stored by columns: geometric means first, then largest entries near one.
func scaleFactors(ctx context.Context, a *sparse.Matrix, rows, columns int) (rowScale, colScale []float64, err error) {
	rowScale, colScale = ones(rows), ones(columns)
	if isWellScaled(a.Value) {
		return rowScale, colScale, nil
	}
	smallest, largest := make([]float64, rows), make([]float64, rows)
	for range scalingPasses {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		for i := range rows {
			smallest[i], largest[i] = math.Inf(1), 0
		}
		for j := range columns {
			index, value := a.Line(j)
			for p, i := range index {
				if size := math.Abs(value[p]) * colScale[j]; size > 0 {
					smallest[i], largest[i] = lesser(smallest[i], size), greater(largest[i], size)
				}
			}
		}
		for i := range rows {
			rowScale[i] = geometricScale(smallest[i], largest[i])
		}
		for j := range columns {
			index, value := a.Line(j)
			colScale[j] = geometricScale(extremes(index, value, rowScale))
		}
	}
	for i, scale := range rowScale {
		rowScale[i] = powerOfTwo(scale)
	}
	for j := range columns {
		index, value := a.Line(j)
		colScale[j] = equilibrate(index, value, rowScale)
	}
	return rowScale, colScale, nil
}

func isWellScaled(values []float64) bool {
	for _, v := range values {
		if size := math.Abs(v); size != 0 && (size < wellScaledLow || size > wellScaledHigh) {
			return false
		}
	}
	return true
}

// extremes returns the least and greatest nonzero magnitude of a line scaled across.
func extremes(index []int32, value, across []float64) (smallest, largest float64) {
	smallest = math.Inf(1)
	for p, i := range index {
		if size := math.Abs(value[p]) * across[i]; size > 0 {
			smallest, largest = lesser(smallest, size), greater(largest, size)
		}
	}
	return smallest, largest
}

func geometricScale(smallest, largest float64) float64 {
	if largest == 0 {
		return 1
	}
	return min(max(1/math.Sqrt(smallest*largest), 1.0/maxScale), maxScale)
}

// equilibrate returns the power of two that brings the largest entry of a line nearest to one.
func equilibrate(index []int32, value, across []float64) float64 {
	_, largest := extremes(index, value, across)
	return powerOfTwo(geometricScale(largest, largest))
}

// powerOfTwo rounds a positive number to a power of two, which scales without round-off.
func powerOfTwo(v float64) float64 {
	const exponentMask = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) & exponentMask)
}

// lesser and greater are min and max for numbers that are not negative. These
// order as their bits do, which spares the branches and the care for NaN.
func lesser(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

func greater(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

func ones(n int) []float64 {
	s := make([]float64, n)
	for i := range s {
		s[i] = 1
	}
	return s
}
