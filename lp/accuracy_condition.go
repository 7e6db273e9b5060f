package lp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// The estimate of the inverse's norm nearly always settles in two rounds.
	conditionRounds = 4
	// The basis is factored unscaled, where a very small pivot can be a true one.
	conditionMinPivot = 1e-30
)

// condition estimates ‖B‖₁·‖B⁻¹‖₁ for the basic columns B of [A I].
func condition(ctx context.Context, m *mip.Model, b *mip.Basis) float64 {
	var basic []int32
	norm := 0.0
	for j, status := range b.Cols {
		if status == mip.Basic {
			_, values := m.Column(j)
			basic, norm = append(basic, int32(j)), max(norm, floats.Norm(values, 1))
		}
	}
	for i, status := range b.Rows {
		if status == mip.Basic {
			basic, norm = append(basic, int32(m.NumCols()+i)), max(norm, 1)
		}
	}
	if len(basic) != m.NumRows() {
		return math.Inf(1)
	}
	if len(basic) == 0 {
		return 1
	}
	factor, columns := lu.Factor{MinPivot: conditionMinPivot}, lu.ColumnsOf((*sparse.Matrix)(&m.Matrix))
	factor.Stop = func() bool { return ctx.Err() != nil }
	switch dependent, _ := factor.Factorize(&columns, len(basic), basic); {
	case factor.Stopped:
		return math.NaN()
	case len(dependent) > 0:
		return math.Inf(1)
	}
	return norm * inverseNorm(&factor, len(basic))
}

// inverseNorm is Hager's estimate: it climbs ‖B⁻¹x‖₁ from the centre of the
// unit ball to the corner that the gradient favours, until that gains nothing.
func inverseNorm(factor *lu.Factor, size int) float64 {
	var x, gradient lu.Vector
	x.Resize(size)
	gradient.Resize(size)
	for i := range int32(size) {
		x.Add(i, 1/float64(size))
	}
	best := 0.0
	for range conditionRounds {
		factor.Solve(&x)
		norm := floats.Norm(x.Value, 1)
		if norm <= best {
			break
		}
		best = norm
		gradient.Clear()
		for i, entry := range x.Value {
			gradient.Add(int32(i), math.Copysign(1, entry))
		}
		factor.SolveTransposed(&gradient)
		corner := floats.MaxIdx(gradient.Value)
		if lowest := floats.MinIdx(gradient.Value); -gradient.Value[lowest] > gradient.Value[corner] {
			corner = lowest
		}
		x.Clear()
		x.Add(int32(corner), 1)
	}
	return best
}
