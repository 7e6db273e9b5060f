package command

import (
	"cmp"
	"context"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/cholesky"
	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// orderingStats holds the JSON keys that --ordering adds to stats.
type orderingStats struct {
	fillStats
	// Presolved is all zero if presolve leaves no model.
	Presolved fillStats `json:"presolved"`
}

// fillStats counts both triangles of AAᵀ, and one triangle of each factor with its diagonal.
type fillStats struct {
	Product int64 `json:"aat_nonzeros"`
	Before  int64 `json:"cholesky_before"`
	After   int64 `json:"cholesky_after"`
	// The interior-point method keeps dense columns out of the product.
	Dense    int64 `json:"dense_columns"`
	Bordered int64 `json:"cholesky_bordered"`
}

// measureOrdering returns nil without --ordering.
func measureOrdering(c *cli.Context, model *mip.Model) (stats *orderingStats, err error) {
	if !c.Bool("ordering") {
		return stats, nil
	}
	stats = &orderingStats{}
	if stats.fillStats, err = measureFill(c.Context, model); err != nil {
		return nil, err
	}
	reduced, err := presolve.Run(c.Context, model, presolve.Options{})
	if err = cmp.Or(err, c.Context.Err()); err == nil && reduced.Model != nil {
		stats.Presolved, err = measureFill(c.Context, reduced.Model)
	}
	return stats, err
}

func measureFill(ctx context.Context, model *mip.Model) (fillStats, error) {
	a, rows := (*sparse.Matrix)(&model.Matrix), model.NumRows()
	tree, err := ordering.Sparsest(ctx, rows, a)
	if err != nil {
		return fillStats{}, err
	}
	plan, err := cholesky.Analyze(ctx, a, rows, new(work.Meter))
	if err != nil {
		return fillStats{}, err
	}
	product, err := ordering.Count(ctx, rows, a)
	if err != nil {
		return fillStats{}, err
	}
	return fillStats{
		Product: product, Before: ordering.Natural(rows, a).Nonzeros(), After: tree.Nonzeros(),
		Dense: int64(len(plan.DenseColumns())), Bordered: plan.Nonzeros(),
	}, nil
}

// figures returns the lines that stats prints for s, which may be nil.
func (s *orderingStats) figures() []statsFigure {
	if s == nil {
		return nil
	}
	return append(s.labelled(""), s.Presolved.labelled("presolved ")...)
}

func (s *fillStats) labelled(prefix string) []statsFigure {
	return []statsFigure{
		{prefix + "AAᵀ", s.Product}, {prefix + "L unordered", s.Before}, {prefix + "L ordered", s.After}, {prefix + "L bordered", s.Bordered},
	}
}
