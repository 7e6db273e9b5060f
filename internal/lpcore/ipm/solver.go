package ipm

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/whittle/whittle/internal/cholesky"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// A cold solve is expected to take this many iterations, each of this many directions.
	typicalIterations, typicalDirections = 30, 4
	// A factor with more entries than this would take over two gigabytes, and is not attempted.
	maxFactorEntries = 250e6
	// A solve takes about so many bytes for each entry of the factor, for each nonzero, and for each row and column.
	factorBytes, nonzeroBytes, lineBytes = 12, 40, 400
)

// Solver solves problems that share one matrix and differ in their bounds and
// costs. It keeps its analysis of the matrix for as long as that serves.
type Solver struct {
	// Lent is set while the caller uses one of the threads itself.
	Lent atomic.Bool

	threads int
	system  *system
	run     run
}

// NewSolver returns a solver whose factorisations use up to the given number of threads.
func NewSolver(threads int) *Solver { return &Solver{threads: threads} }

// ForgetMatrix must be called when the next problem has another matrix.
func (s *Solver) ForgetMatrix() { s.system = nil }

func (s *Solver) analyze(ctx context.Context, p *Problem, meter *work.Meter) error {
	if s.system != nil && s.system.serves(p) {
		return nil
	}
	fresh, err := newSystem(ctx, p, meter)
	if err == nil {
		s.system = fresh
	}
	return err
}

// Estimate analyses the matrix and returns the work to expect of a cold solve,
// which is +Inf if the factor is too large. The only errors are those of the context and the meter.
func (s *Solver) Estimate(ctx context.Context, p *Problem, meter *work.Meter) (float64, error) {
	if !hasRoom(ctx, p, 0) {
		return math.Inf(1), nil
	}
	if err := s.analyze(ctx, p, meter); err != nil {
		return 0, err
	}
	plan := s.system.plan
	if !hasRoom(ctx, p, plan.Nonzeros()) {
		return math.Inf(1), nil
	}
	direction := solveWork(plan, len(s.system.scaled.Index), p.rows()+p.cols())
	return typicalIterations * (plan.Work() + typicalDirections*direction), nil
}

// hasRoom reports whether the memory suffices for a solve whose factor has so many entries.
func hasRoom(ctx context.Context, p *Problem, entries int64) bool {
	bytes := factorBytes*entries + int64(nonzeroBytes*len(p.Columns.Index)+lineBytes*(p.rows()+p.cols()))
	return entries <= maxFactorEntries && memory.From(ctx).Fits(bytes)
}

// Solve solves p. A warm start that stalls is followed by a cold one.
func (s *Solver) Solve(ctx context.Context, p *Problem, options Options) (result Result) {
	if p.hasCrossedBounds() {
		return p.unsolved(mip.Infeasible, math.Inf(1))
	}
	analysis := work.Meter{Limit: options.MaxWork, Counted: options.Counted}
	if err := s.analyze(ctx, p, &analysis); err != nil {
		result = p.unsolved(halt.StatusOf(ctx, err), math.Inf(-1))
	} else {
		options.MaxWork = work.Left(options.MaxWork, analysis.Spent)
		result = s.solveAnalyzed(ctx, p, options)
	}
	result.Work += float64(analysis.Spent)
	return result
}

func (s *Solver) solveAnalyzed(ctx context.Context, p *Problem, options Options) Result {
	if s.system.normal == nil {
		if !hasRoom(ctx, p, s.system.plan.Nonzeros()) {
			return p.unsolved(mip.NumericalTrouble, math.Inf(-1))
		}
		var err error
		if s.system.normal, err = cholesky.NewNormal(ctx, s.system.plan, s.threads); err != nil {
			return p.unsolved(halt.Status(ctx), math.Inf(-1))
		}
		s.system.normal.LendThread(&s.Lent)
	}
	result := s.run.solve(ctx, p, s.system, options)
	if result.Status == mip.NumericalTrouble && !result.Nearly && options.Start != nil {
		options.Start = nil
		result = s.solveAfter(ctx, result, p, options)
	}
	if result.Status == mip.Unbounded {
		return s.settleUnbounded(ctx, result, p, options)
	}
	return result
}

// Iterate returns, to a call of Options.Counted, the present point and its relative error. Before the first it returns nil.
func (s *Solver) Iterate() (point *Result, relativeError float64) {
	if !s.run.iterating {
		return nil, 0
	}
	result := s.run.result(mip.Unknown)
	return &result, s.run.relativeError()
}

// solveAfter solves p and adds the effort of an earlier attempt.
func (s *Solver) solveAfter(ctx context.Context, earlier Result, p *Problem, options Options) Result {
	if options.MaxIterations > 0 {
		options.MaxIterations = max(1, options.MaxIterations-earlier.Iterations)
	}
	options.MaxWork = work.Left(options.MaxWork, int64(earlier.Work))
	result := s.run.solve(ctx, p, s.system, options)
	result.Iterations += earlier.Iterations
	result.Work += earlier.Work
	return result
}

// settleUnbounded looks for a feasible point, without which a ray proves nothing.
func (s *Solver) settleUnbounded(ctx context.Context, withRay Result, p *Problem, options Options) Result {
	feasibility := *p
	feasibility.Cost = make([]float64, p.cols())
	options.Start, options.Cutoff, options.ForCrossover = nil, math.Inf(1), false
	result := s.solveAfter(ctx, withRay, &feasibility, options)
	if result.Status == mip.Infeasible {
		return result
	}
	if result.Status == mip.Optimal {
		result.Status, result.Ray = mip.Unbounded, withRay.Ray
	}
	result.Bound, result.Nearly = math.Inf(-1), false
	return result
}
