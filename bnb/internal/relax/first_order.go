package relax

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/lpcore/pdlp"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// guideError is the relative error past which a better point guides no better, and hardly raises the bound.
const guideError = 1e-6

// FirstOrder approximates the root's relaxation, without its cuts. It never touches the LP, which may be amid a solve.
type FirstOrder struct {
	lp     *Relaxation
	solver *pdlp.Solver
	// Values and ReducedCosts are those of the latest point.
	Values, ReducedCosts []float64
	// Done is set once more work would give nothing.
	Done bool
}

// NewFirstOrder returns nil if there is no memory for it, or the context ends first.
func (r *Relaxation) NewFirstOrder(ctx context.Context) *FirstOrder {
	const nonzeroBytes, lineBytes = 8, 120
	p, d := r.problem, r.domain
	if !memory.From(ctx).Fits(int64(nonzeroBytes*p.NumNonzeros() + lineBytes*(p.NumRows()+p.NumCols()))) {
		return nil
	}
	solver, err := pdlp.New(ctx, &ipm.Problem{
		Columns: sparse.Matrix(p.Matrix), Cost: p.Cost, Offset: p.Offset,
		ColLower: slices.Clone(d.RootLower), ColUpper: slices.Clone(d.RootUpper), RowLower: p.RowLower, RowUpper: p.RowUpper,
	})
	if err != nil {
		return nil
	}
	return &FirstOrder{lp: r, solver: solver}
}

// Work returns the ticks of all runs.
func (f *FirstOrder) Work() int64 { return f.solver.Work() }

// Error returns the relative error of the latest point.
func (f *FirstOrder) Error() float64 { return f.solver.Quality().Error }

// Run goes on for so much work, and returns an objective that no point within the LP's bounds beats.
func (f *FirstOrder) Run(ctx context.Context, ticks int64) (bound float64) {
	status := f.solver.Run(ctx, pdlp.Options{Tolerance: guideError, MaxWork: ticks})
	f.Done = status != mip.WorkLimit
	if status == mip.NumericalTrouble {
		return math.Inf(-1)
	}
	point := f.solver.Point()
	f.Values, f.ReducedCosts = point.Values, point.ReducedCosts
	c := &f.lp.combination
	c.sum(duals, f.solver.BoundDuals())
	c.point = f.Values
	defer f.lp.forgetProofs()
	return c.excess()
}
