package audit

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/trace"
	"github.com/whittle/whittle/mip"
)

// A dual step's argument moves a few columns, so a replacement for the point that it
// cut off is sought first among those within nearHops rows of them, for nearNodes nodes.
const nearHops, nearNodes = 3, 200

// replace looks at a stage for a point as good as goal, the objective of the lost point x.
func (t *trial) replace(ctx context.Context, stage *trace.Stage, x []float64, goal float64) answer {
	if stage.Model == nil {
		return answer{status: mip.Infeasible, bound: math.Inf(1)}
	}
	m := integral(stage)
	large, ok := t.solver.(searcher)
	if !ok {
		return t.solver.solve(ctx, m, nil, goal)
	}
	y := clamped(m, stage.Forward(x))
	moved := make([]bool, len(x))
	if restored, err := stage.Values(y); err == nil {
		for j := range moved {
			moved[j] = !isNear(restored[j], x[j], tolerance)
		}
	}
	near := large
	near.options.NodeLimit = nearNodes
	for range nearHops {
		moved = withNeighbors(t.model, moved)
		a := near.reach(ctx, fixedBut(m, y, stage.Columns(), moved), goal)
		if a.point != nil && !isWorse(objective(m, a.point), goal) && mip.Check(m, a.point, mip.Tolerances{}) == nil {
			return answer{point: a.point, bound: math.Inf(-1)}
		}
	}
	large.options.NoPresolve = true
	return large.reach(ctx, m, goal)
}

// withNeighbors marks also the columns that share a row with a marked one.
func withNeighbors(m *mip.Model, marked []bool) []bool {
	reached := make([]bool, m.NumRows())
	for j := range marked {
		if rows, _ := m.Column(j); marked[j] {
			for _, i := range rows {
				reached[i] = true
			}
		}
	}
	for j := range marked {
		rows, _ := m.Column(j)
		marked[j] = marked[j] || slices.ContainsFunc(rows, func(i int32) bool { return reached[i] })
	}
	return marked
}

// fixedBut fixes the integer columns of m that are integral in y, but for those whose original is free.
func fixedBut(m *mip.Model, y []float64, originals []int32, free []bool) *mip.Model {
	fixed := *m
	fixed.ColLower, fixed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j, v := range y {
		if integral := math.Round(v); m.Integer[j] && !free[originals[j]] && math.Abs(v-integral) <= tolerance {
			fixed.ColLower[j], fixed.ColUpper[j] = integral, integral
		}
	}
	return &fixed
}
