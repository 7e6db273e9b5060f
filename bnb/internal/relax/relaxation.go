// Package relax keeps the LP relaxation of a search in step with its domain and its cuts.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/undo"
	"github.com/whittle/whittle/mip"
)

// Relaxation is the LP over the model's rows, followed by cuts. Read the
// solution from the embedded solver, but change it only through the Relaxation.
type Relaxation struct {
	*lpcore.Solver
	Cuts []*Cut
	// Allowed, unless nil, returns the most work for a solve that starts now, or 0 for no limit.
	Allowed func() int64
	// Pause, unless nil, is called now and then within Solve, and must leave the LP alone. If it says stop, the status is mip.Interrupted.
	Pause func() (stop bool)
	// Patience, unless 0, is the work after which a solve drops its basis and starts cold. It grows to what that takes.
	Patience int64
	// PresolveNext has the next solve start from the optimum of its presolved form. The LP must have no cuts.
	PresolveNext bool

	options   lpcore.Options
	presolved presolvedLP
	problem   *problem.Problem
	domain    *domain.Domain
	// lower and upper are the bounds that the solver has.
	lower, upper []float64
	// sinceSave holds the bounds that the solver had at Save.
	sinceSave undo.Log[[2]float64]
	saving    bool
	interior  bool

	// objective is the proof that needs no row.
	objective   Proof
	combination combination
	// quickBound is -Inf unless the last solve's bound has been proved the cheap way.
	quickBound float64
	scanWork   int64
	adjuster   adjuster

	bases packer
	added sparse.Matrix
	drop  []bool
	basis mip.Basis
}

// New returns the relaxation of p over the bounds of d.
func New(ctx context.Context, p *problem.Problem, d *domain.Domain, options lpcore.Options) (*Relaxation, error) {
	if err := p.Scale(ctx); err != nil {
		return nil, err
	}
	solver, err := lpcore.NewSharing(ctx, p.Model, p.Scaled, options)
	if err != nil {
		return nil, err
	}
	r := &Relaxation{
		Solver: solver, problem: p, domain: d, options: options,
		lower: slices.Clone(p.ColLower), upper: slices.Clone(p.ColUpper),
		objective: Proof{Side: -p.Offset}, adjuster: newAdjuster(p.Model),
	}
	r.combination = combination{lp: r, row: safe.NewRow(p.NumCols())}
	for j := range int32(p.NumCols()) {
		if o := &r.objective; p.Cost[j] != 0 {
			o.Index, o.Value = append(o.Index, j), append(o.Value, p.Cost[j])
		}
		r.follow(j)
	}
	return r, nil
}

// Solve solves the LP over the domain's bounds. It gives up after a number of
// iterations, unless that is 0, or once the objective passes cutoff. The status holds
// only within the LP's tolerances: nothing may be removed on it before [Relaxation.Certify].
func (r *Relaxation) Solve(ctx context.Context, iterations int, cutoff float64) mip.Status {
	r.sync()
	r.forgetProofs()
	var pause func()
	if r.Pause != nil {
		var end func()
		ctx, pause, end = r.pausing(ctx)
		defer end()
	}
	if r.PresolveNext {
		r.PresolveNext = false
		r.startPresolved(ctx, pause)
	}
	status := r.solveOrStartOver(ctx, lpcore.Limits{Iterations: iterations, Cutoff: cutoff, HasCutoff: !math.IsInf(cutoff, 1), Work: r.allowed()})
	if !r.interior {
		// Whatever method found the first basis, the dual simplex goes on from it.
		r.SetMethod(lpcore.Dual, true)
	}
	if status == mip.Optimal && r.Objective() > cutoff && r.Estimate() > cutoff {
		return mip.ObjectiveLimit
	}
	return status
}

// solveOrStartOver gives up a warm start that has outlasted Patience.
func (r *Relaxation) solveOrStartOver(ctx context.Context, limits lpcore.Limits) mip.Status {
	if r.Patience == 0 || r.interior || limits.Work > 0 && limits.Work <= r.Patience {
		return r.Solver.Solve(ctx, limits)
	}
	warm := limits
	warm.Work = r.Patience
	status := r.Solver.Solve(ctx, warm)
	if status != mip.WorkLimit {
		return status
	}
	r.Forget()
	r.SetMethod(r.options.Method, true)
	before := r.Work()
	limits.Work = r.allowed()
	status = r.Solver.Solve(ctx, limits)
	r.Patience = max(r.Patience, r.Work()-before)
	return status
}

// pausing returns the context of a solve that Pause may end, and the function that the solver calls for that.
func (r *Relaxation) pausing(ctx context.Context) (stoppable context.Context, pause, end func()) {
	ctx, cancel := context.WithCancel(ctx)
	pause = func() {
		if ctx.Err() == nil && r.Pause() {
			cancel()
		}
	}
	r.SetPause(pause)
	return ctx, pause, func() {
		r.SetPause(nil)
		cancel()
	}
}

func (r *Relaxation) allowed() int64 {
	if r.Allowed == nil {
		return 0
	}
	return r.Allowed()
}

// Work returns the effort of all solves, and of the scans of their solutions.
func (r *Relaxation) Work() int64 { return r.Solver.Work() + r.presolved.spent() + r.scanWork }

// Estimate returns the dual objective of the last solve, which holds only within the LP's tolerances.
func (r *Relaxation) Estimate() float64 { return r.Solver.Bound() }

// ObjectiveRow returns the objective as the proof of a bound.
func (r *Relaxation) ObjectiveRow() *Proof { return &r.objective }

func (r *Relaxation) forgetProofs() {
	r.combination.of, r.quickBound, r.adjuster.current = none, math.Inf(-1), false
}

func (r *Relaxation) sync() {
	for _, j := range r.domain.TakeTouched() {
		r.follow(j)
	}
}

// follow passes the bounds of column j to the solver. The local bounds of a column
// that is never branched on mostly follow from the rows, and would only add degeneracy.
func (r *Relaxation) follow(j int32) {
	d := r.domain
	lower, upper := d.RootLower[j], d.RootUpper[j]
	if r.problem.Discrete[j] {
		lower, upper = d.Lower[j], d.Upper[j]
	}
	if lower == r.lower[j] && upper == r.upper[j] {
		return
	}
	if r.saving && r.sinceSave.Wants(j) {
		r.sinceSave.Keep(j, [2]float64{r.lower[j], r.upper[j]})
	}
	r.lower[j], r.upper[j] = lower, upper
	r.SetColumnBounds(int(j), lower, upper)
}

// UseInterior has later solves stay inside the polyhedron, each warm-started from a point and with no basis.
func (r *Relaxation) UseInterior() {
	r.interior = true
	r.SetPoint(r.Point())
	r.SetMethod(lpcore.InteriorPoint, false)
}

// Interior reports whether UseInterior has been called.
func (r *Relaxation) Interior() bool { return r.interior }

// Bounds returns the bounds that column j had in the last solve.
func (r *Relaxation) Bounds(j int32) (lower, upper float64) { return r.lower[j], r.upper[j] }

// Save keeps the solver's state for Restore, until Release.
func (r *Relaxation) Save() {
	r.Solver.Save()
	r.sinceSave.Mark(len(r.lower))
	r.saving = true
}

// Restore brings back the saved state. The rows must not have changed.
func (r *Relaxation) Restore() {
	r.Solver.Restore()
	r.forgetProofs()
	for _, e := range r.sinceSave.Rewind() {
		r.lower[e.At], r.upper[e.At] = e.Old[0], e.Old[1]
		r.domain.Touch(e.At)
	}
}

// Release ends the use of the saved state.
func (r *Relaxation) Release() { r.saving = false }

// Row returns row i of the LP, which is a row of the model or a cut.
func (r *Relaxation) Row(i int) (index []int32, value []float64, lower, upper float64) {
	p := r.problem
	if i < p.NumRows() {
		index, value = p.Rows.Line(i)
		return index, value, p.RowLower[i], p.RowUpper[i]
	}
	cut := r.Cuts[i-p.NumRows()]
	return cut.Index, cut.Value, math.Inf(-1), cut.Side
}

// IntegralRow reports whether the activity of row i is integral in every solution.
func (r *Relaxation) IntegralRow(i int) bool {
	if i < r.problem.NumRows() {
		return r.problem.IntegralRow[i]
	}
	return r.Cuts[i-r.problem.NumRows()].Integral
}

// AppendFractional appends the integer columns that are fractional in the adjusted solution. It leaves
// out a value that is fractional only because it oversteps a bound: that offers nothing to branch on.
func (r *Relaxation) AppendFractional(columns []int32) []int32 {
	x := r.Adjusted()
	p, first := r.problem, len(columns)
	candidates := p.Integers
	// A nonbasic integer rests on a bound, so in a wide model it is quicker to go through the basis.
	wide := r.HasBasis() && len(p.Indicators) == 0 && 2*r.NumRows() < len(candidates)
	if wide {
		candidates = r.BasicVariables()
	}
	r.scanWork += int64(len(candidates))
	for _, j := range candidates {
		if int(j) < len(x) && p.Fractional(x[j]) && p.Integer[j] && x[j] >= r.lower[j] && x[j] <= r.upper[j] {
			columns = append(columns, j)
		}
	}
	if wide {
		slices.Sort(columns[first:])
	}
	return columns
}
