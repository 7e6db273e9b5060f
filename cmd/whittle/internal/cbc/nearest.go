package cbc

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// maxStandInIterations keeps a point that only fills a file from costing much.
const maxStandInIterations = 2000

// nearestPoint returns a point to show for a model with no known solution, and
// whether it meets the relaxation. The point violates the rows least in sum, and
// then has the best objective; if that takes too long, it only keeps to the bounds.
func nearestPoint(ctx context.Context, m *mip.Model) (x []float64, feasible bool) {
	x = make([]float64, m.NumCols())
	for j := range x {
		if x[j] = min(max(0, m.ColLower[j]), m.ColUpper[j]); math.IsInf(x[j], 0) {
			x[j] = 0
		}
	}
	loose := elastic(m)
	solver, err := lp.NewSolver(loose, lp.Options{Method: lp.Dual})
	limits := lp.Limits{Iterations: maxStandInIterations}
	if err != nil || solver.Solve(ctx, limits) != mip.Optimal {
		return x, false
	}
	least := slices.Clone(solver.Values())
	copy(x, least)
	cost := make([]float64, loose.NumCols())
	for j := range cost {
		if j < m.NumCols() {
			cost[j] = m.Sense.Sign() * m.Cost[j]
		} else {
			solver.SetColumnBounds(j, 0, max(least[j], 0))
		}
	}
	if solver.SetCosts(cost) == nil && solver.Solve(ctx, limits) == mip.Optimal {
		copy(x, solver.Values())
	}
	return x, mip.Check(m.Relaxation(), x, mip.Tolerances{}) == nil
}

// elastic returns m's relaxation with a column that loosens each finite side, and their sum as its objective.
func elastic(m *mip.Model) *mip.Model {
	loose := m.Relaxation().Clone()
	loose.Sense, loose.Offset, loose.ColNames = mip.Minimize, 0, nil
	clear(loose.Cost)
	matrix := &loose.Matrix
	if len(matrix.Start) == 0 {
		matrix.Start = []int32{0}
	}
	loosen := func(row int, side, sign float64) {
		if !math.IsInf(side, 0) {
			loose.Cost = append(loose.Cost, 1)
			loose.ColLower, loose.ColUpper = append(loose.ColLower, 0), append(loose.ColUpper, math.Inf(1))
			matrix.Index, matrix.Value = append(matrix.Index, int32(row)), append(matrix.Value, sign)
			matrix.Start = append(matrix.Start, int32(len(matrix.Index)))
		}
	}
	for i := range m.NumRows() {
		loosen(i, m.RowLower[i], 1)
		loosen(i, m.RowUpper[i], -1)
	}
	loose.Integer = make([]bool, len(loose.Cost))
	return loose
}
