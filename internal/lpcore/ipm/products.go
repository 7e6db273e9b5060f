package ipm

import (
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// addColumn adds factor times line j of a to y.
func addColumn(y []float64, a *sparse.Matrix, j int, factor float64) {
	index, value := a.Line(j)
	for p, i := range index {
		y[i] += factor * value[p]
	}
}

// addProduct adds factor·A·x to y.
func addProduct(y []float64, a *sparse.Matrix, factor float64, x []float64) {
	index, value, p := a.Index, a.Value, 0
	for j, end := range a.Start[1:][:len(x)] {
		for entry := factor * x[j]; p < int(end); p++ {
			*unchecked.At(y, *unchecked.At(index, p)) += entry * *unchecked.At(value, p)
		}
	}
}

// transposedProduct sets x to Aᵀy.
func transposedProduct(x []float64, a *sparse.Matrix, y []float64) {
	index, value, p := a.Index, a.Value, 0
	for j, end := range a.Start[1:][:len(x)] {
		sum := 0.0
		for ; p < int(end); p++ {
			sum += *unchecked.At(value, p) * *unchecked.At(y, *unchecked.At(index, p))
		}
		x[j] = sum
	}
}
