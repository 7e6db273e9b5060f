package pdlp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/sparse"
)

// ruizPasses bring the largest entry of each row and column near 1.
const ruizPasses = 6

// scaled is the problem as the method sees it: x = colScale·primalUnit·x̃, and y = rowScale·costUnit·ỹ.
type scaled struct {
	a                  sparse.Matrix
	cost, lower, upper []float64
	rowLower, rowUpper []float64

	colScale, rowScale   []float64
	primalUnit, costUnit float64
}

// newScaled shares the pattern of p's matrix. The only error is that of the context.
func newScaled(ctx context.Context, p *ipm.Problem) (*scaled, error) {
	s := &scaled{
		a:        sparse.Matrix{Start: p.Columns.Start, Index: p.Columns.Index, Value: slices.Clone(p.Columns.Value)},
		colScale: slices.Repeat([]float64{1}, len(p.Cost)), rowScale: slices.Repeat([]float64{1}, len(p.RowLower)),
	}
	for pass := range ruizPasses + 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.equilibrate(pass == ruizPasses)
	}
	s.cost = floats.MulTo(make([]float64, len(p.Cost)), p.Cost, s.colScale)
	s.lower, s.upper = divided(p.ColLower, s.colScale), divided(p.ColUpper, s.colScale)
	s.rowLower, s.rowUpper = floats.MulTo(make([]float64, len(p.RowLower)), p.RowLower, s.rowScale), floats.MulTo(make([]float64, len(p.RowUpper)), p.RowUpper, s.rowScale)
	s.primalUnit, s.costUnit = 1+sideNorm(s.rowLower, s.rowUpper), cmp.Or(floats.Norm(s.cost, 2), 1)
	floats.Scale(1/s.costUnit, s.cost)
	for _, bounds := range [][]float64{s.lower, s.upper, s.rowLower, s.rowUpper} {
		floats.Scale(1/s.primalUnit, bounds)
	}
	return s, nil
}

func divided(values, by []float64) []float64 {
	return floats.DivTo(make([]float64, len(values)), values, by)
}

// sideNorm returns the norm of each row's larger finite side.
func sideNorm(lower, upper []float64) float64 {
	squares := 0.0
	for i := range lower {
		side := 0.0
		for _, v := range [...]float64{lower[i], upper[i]} {
			if !math.IsInf(v, 0) {
				side = max(side, math.Abs(v))
			}
		}
		squares += side * side
	}
	return math.Sqrt(squares)
}

// equilibrate divides each row and column by the root of its largest entry (Ruiz), or
// bySum of their sum (Pock and Chambolle), after which ‖A‖ is at most 1.
func (s *scaled) equilibrate(bySum bool) {
	rowSize, colSize := make([]float64, len(s.rowScale)), make([]float64, len(s.colScale))
	for j := range colSize {
		rows, values := s.a.Line(j)
		for p, i := range rows {
			if size := math.Abs(values[p]); bySum {
				rowSize[i], colSize[j] = rowSize[i]+size, colSize[j]+size
			} else {
				rowSize[i], colSize[j] = arith.Greater(rowSize[i], size), arith.Greater(colSize[j], size)
			}
		}
	}
	for _, sizes := range [][]float64{rowSize, colSize} {
		for k, size := range sizes {
			sizes[k] = 1 / math.Sqrt(cmp.Or(size, 1))
		}
	}
	floats.Mul(s.rowScale, rowSize)
	floats.Mul(s.colScale, colSize)
	for j, factor := range colSize {
		rows, values := s.a.Line(j)
		for p, i := range rows {
			values[p] *= factor * rowSize[i]
		}
	}
}

// multiply sets activity to Ax.
func (s *scaled) multiply(activity, x []float64) {
	clear(activity)
	for j, v := range x {
		if v != 0 {
			rows, values := s.a.Line(j)
			for p, i := range rows {
				activity[i] += v * values[p]
			}
		}
	}
}

// pass returns the ticks of one pass over the matrix and the vectors.
func (s *scaled) pass() int64 { return int64(len(s.a.Index)/2 + 2*len(s.cost) + 2*len(s.rowLower)) }
