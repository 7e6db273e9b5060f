package relax

import (
	"context"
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

// Run goes on for so much work, and returns its latest point, or nil.
func (f *FirstOrder) Run(ctx context.Context, ticks int64) *Approximation {
	status := f.solver.Run(ctx, pdlp.Options{Tolerance: guideError, MaxWork: ticks})
	f.Done = status != mip.WorkLimit
	if status == mip.NumericalTrouble {
		return nil
	}
	point := f.solver.Point()
	return &Approximation{point.Values, point.ReducedCosts, f.solver.Quality().Error, f.lp.boundFrom(f.solver.BoundDuals(), point.Values), true}
}

// Approximation is a point near an optimum of the relaxation. It need not be feasible.
type Approximation struct {
	Values, ReducedCosts []float64
	// Error is the largest of its residuals and its gap, each relative to the data.
	Error float64
	// Bound is an objective that no point within the LP's bounds beats.
	Bound      float64
	FirstOrder bool
}

// InteriorIterate returns, in a pause of a solve, the point that the interior-point method has reached, or nil.
func (r *Relaxation) InteriorIterate() *Approximation {
	point, relativeError := r.iterate()
	if point == nil {
		return nil
	}
	r.scanWork += 10 * r.problem.Size()
	return &Approximation{Values: point.Values, ReducedCosts: point.ReducedCosts, Error: relativeError, Bound: r.boundFrom(point.Duals, point.Values)}
}

// boundFrom returns the bound that any multipliers of the rows prove. x is a point near the optimum.
func (r *Relaxation) boundFrom(multipliers, x []float64) float64 {
	c := &r.combination
	c.sum(duals, multipliers)
	c.point = x
	defer r.forgetProofs()
	return c.excess()
}
