package program

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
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

// Scaled is a model's matrix, scaled. It never changes, so the programs of several threads can share one.
type Scaled struct {
	columns            sparse.Matrix
	rowScale, colScale []float64
}

// Scale scales the matrix of the valid model m. What that does not change stays in m's
// storage, so m's matrix must then stay as it is. The only error is that of the context.
func Scale(ctx context.Context, m *mip.Model) (*Scaled, error) {
	s := &Scaled{columns: sparse.Matrix(m.Matrix)}
	var err error
	if s.rowScale, s.colScale, err = scaleFactors(ctx, &s.columns, m.NumRows(), m.NumCols()); err != nil {
		return nil, err
	}
	if slices.Contains(s.columns.Value, 0) {
		s.columns = withoutZeros(&s.columns)
	}
	notOne := func(scale float64) bool { return scale != 1 }
	if slices.ContainsFunc(s.rowScale, notOne) || slices.ContainsFunc(s.colScale, notOne) {
		s.columns.Value = slices.Clone(s.columns.Value)
		for j, scale := range s.colScale {
			index, value := s.columns.Line(j)
			for p, i := range index {
				value[p] = value[p] * s.rowScale[i] * scale
			}
		}
	}
	return s, ctx.Err()
}

func withoutZeros(a *sparse.Matrix) (kept sparse.Matrix) {
	for k := range a.Lines() {
		index, value := a.Line(k)
		for p, i := range index {
			if value[p] != 0 {
				kept.Push(i, value[p])
			}
		}
		kept.EndLine()
	}
	return kept
}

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
