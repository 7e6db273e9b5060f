package lu

import (
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
)

// Vector is a dense vector with a list of its nonzeros. It remembers how full
// the solves left it and picks the next solve's method by that, so keep one
// Vector for each purpose.
type Vector struct {
	Index []int32   // every nonzero once, in any order
	Value []float64 // zero outside Index

	expected float64 // nonzeros in the result of a solve
}

// Resize makes v the zero vector of length n.
func (v *Vector) Resize(n int) {
	v.Clear()
	v.Value = reuse.Resized(v.Value, n)
	v.Index = slices.Grow(v.Index, n+1)
}

// Clear makes v zero.
func (v *Vector) Clear() {
	if 16*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds value to entry i.
func (v *Vector) Add(i int32, value float64) {
	old := v.Value[i]
	if old == 0 {
		v.Index = append(v.Index, i)
	}
	if value += old; value == 0 {
		value = cancelled
	}
	v.Value[i] = value
}

// cancelled stands for a zero that is already listed in Index.
const cancelled = 1e-100

// CopyFrom makes v equal to w, which has the same length.
func (v *Vector) CopyFrom(w *Vector) {
	if 4*len(w.Index) > len(w.Value) {
		copy(v.Value, w.Value)
	} else {
		v.Clear()
		for _, i := range w.Index {
			v.Value[i] = w.Value[i]
		}
	}
	v.Index = append(v.Index[:0], w.Index...)
}

// SquaredNorm returns vᵀv.
func (v *Vector) SquaredNorm() float64 {
	if 4*len(v.Index) > len(v.Value) {
		return lanes.Dot(v.Value, v.Value)
	}
	sum, value := 0.0, v.Value
	for _, i := range v.Index {
		sum += value[i] * value[i]
	}
	return sum
}
