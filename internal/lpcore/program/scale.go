package program

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// More passes of geometric scaling than this gain almost nothing.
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
					smallest[i], largest[i] = arith.Lesser(smallest[i], size), arith.Greater(largest[i], size)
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
		rowScale[i] = arith.PowerOfTwo(scale)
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
			smallest, largest = arith.Lesser(smallest, size), arith.Greater(largest, size)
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
	return arith.PowerOfTwo(geometricScale(largest, largest))
}

func ones(n int) []float64 {
	s := make([]float64, n)
	for i := range s {
		s[i] = 1
	}
	return s
}

// scaledRows returns the scaled matrix by rows, without explicit zeros.
func scaledRows(columns *sparse.Matrix, rowScale, colScale []float64) sparse.Matrix {
	rows := columns.Transpose(len(rowScale))
	p, kept := int32(0), int32(0)
	for i, scale := range rowScale {
		for ; p < rows.Start[i+1]; p++ {
			if j := rows.Index[p]; rows.Value[p] != 0 {
				rows.Index[kept], rows.Value[kept] = j, rows.Value[p]*scale*colScale[j]
				kept++
			}
		}
		rows.Start[i+1] = kept
	}
	rows.Index, rows.Value = rows.Index[:kept], rows.Value[:kept]
	return rows
}
