package ipm

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/whittle/whittle/internal/cholesky"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// A cold solve is expected to take this many iterations, each of this many directions.
	typicalIterations, typicalDirections = 30, 4
	// A factor with more entries than this would take over two gigabytes, and is not attempted.
	maxFactorEntries = 250e6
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

func (s *Solver) analyze(ctx context.Context, p *Problem) error {
	if s.system != nil && s.system.serves(p) {
		return nil
	}
	fresh, err := newSystem(ctx, p)
	if err == nil {
		s.system = fresh
	}
	return err
}

// Estimate analyses the matrix and returns the work to expect of a cold solve,
// which is +Inf if the factor is too large. The only error is that of the context.
func (s *Solver) Estimate(ctx context.Context, p *Problem) (float64, error) {
	if err := s.analyze(ctx, p); err != nil {
		return 0, err
	}
	plan := s.system.plan
	if plan.Nonzeros() > maxFactorEntries {
		return math.Inf(1), nil
	}
	direction := solveWork(plan, len(s.system.scaled.Index), p.rows()+p.cols())
	return typicalIterations * (plan.Work() + typicalDirections*direction), nil
}

// Solve solves p. A warm start that stalls is followed by a cold one.
func (s *Solver) Solve(ctx context.Context, p *Problem, options Options) Result {
	if p.hasCrossedBounds() {
		return p.unsolved(mip.Infeasible, math.Inf(1))
	}
	if s.analyze(ctx, p) != nil {
		return p.unsolved(halt.Status(ctx), math.Inf(-1))
	}
	if s.system.plan.Nonzeros() > maxFactorEntries {
		return p.unsolved(mip.NumericalTrouble, math.Inf(-1))
	}
	if s.system.normal == nil {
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

// solveAfter solves p and adds the effort of an earlier attempt.
func (s *Solver) solveAfter(ctx context.Context, earlier Result, p *Problem, options Options) Result {
	if options.MaxIterations > 0 {
		options.MaxIterations = max(1, options.MaxIterations-earlier.Iterations)
	}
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
