package relax

import (
	"context"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// leftShare is the most of its size that presolve may leave of an LP, if a second solver is to pay.
const leftShare = 0.85

// presolvedLP is the relaxation after a presolve that may ignore integrality, and so can remove what
// the model's own had to keep. It gives only a start: each answer still comes from the relaxation itself.
type presolvedLP struct {
	// solver is nil unless it is running.
	solver *lpcore.Solver
	record *presolve.Record
	// These count what has ended.
	work, iterations, interiorIterations int64
}

// load presolves a linear program, and reports whether what is left is worth solving in its place.
func (l *presolvedLP) load(ctx context.Context, m *mip.Model, options lpcore.Options, maxWork int64) bool {
	const entryBytes = 300
	if !memory.From(ctx).Fits(int64(entryBytes * entriesOf(m))) {
		return false
	}
	reduced, err := presolve.Run(ctx, m, presolve.Options{Duals: true, Quick: true, Tolerances: options.Tolerances, WorkLimit: maxWork})
	if err != nil {
		guard.Repeat(err)
		return false
	}
	l.work += reduced.Work
	if reduced.Model == nil || entriesOf(reduced.Model) > leftShare*entriesOf(m) {
		return false
	}
	if l.solver, err = lpcore.New(ctx, reduced.Model, options); err != nil {
		return false
	}
	l.record = reduced.Record
	return true
}

func entriesOf(m *mip.Model) float64 { return float64(m.NumRows() + m.NumCols() + m.NumNonzeros()) }

// solve returns an optimal basis of the program that was loaded, or nil.
func (l *presolvedLP) solve(ctx context.Context, maxWork int64, pause func()) *mip.Basis {
	s := l.solver
	defer func() {
		*l = presolvedLP{work: l.spent(), iterations: l.iterations + s.Iterations(), interiorIterations: l.interiorIterations + s.InteriorIterations()}
	}()
	s.SetPause(pause)
	if s.Solve(ctx, lpcore.Limits{Work: maxWork}) != mip.Optimal || !s.HasBasis() {
		return nil
	}
	whole, err := l.record.Solution(&mip.Solution{Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: s.Basis()})
	if err != nil {
		return nil
	}
	return whole.Basis
}

func (l *presolvedLP) spent() int64 {
	if l.solver == nil {
		return l.work
	}
	return l.work + l.solver.Work()
}

// startPresolved gives the LP the basis that its presolved form ends with, if presolve removes enough.
func (r *Relaxation) startPresolved(ctx context.Context, pause func()) {
	if !r.presolved.load(ctx, r.problem.Restricted(r.lower, r.upper).Relaxation(), r.options, r.allowed()) {
		return
	}
	if basis := r.presolved.solve(ctx, r.allowed(), pause); basis != nil {
		r.SetMethod(lpcore.Dual, true)
		_ = r.SetBasis(basis) // it has the model's size
	}
}

// iterate returns, in a pause, the interior point's latest iterate and its relative error, or nil.
func (r *Relaxation) iterate() (*mip.Solution, float64) {
	point, relativeError := r.running().Iterate()
	if point == nil {
		return nil, 0
	}
	iterate := &mip.Solution{Values: point.Values, Duals: point.Duals, ReducedCosts: point.ReducedCosts}
	if r.presolved.solver == nil {
		return iterate, relativeError
	}
	whole, err := r.presolved.record.Solution(iterate)
	if err != nil {
		return nil, 0
	}
	return whole, relativeError
}

// HasIterate reports, in a pause, whether the interior-point method or its crossover is running.
func (r *Relaxation) HasIterate() bool { return r.running().HasIterate() }

func (r *Relaxation) running() *lpcore.Solver {
	if r.presolved.solver != nil {
		return r.presolved.solver
	}
	return r.Solver
}

// Iterations returns those of the simplex method in all solves.
func (r *Relaxation) Iterations() int64 { return r.Solver.Iterations() + r.presolved.iterations }

// InteriorIterations returns those of the interior-point method in all solves.
func (r *Relaxation) InteriorIterations() int64 {
	return r.Solver.InteriorIterations() + r.presolved.interiorIterations
}
