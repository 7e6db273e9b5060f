package bnb

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/linearize"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// Solve finds an optimal solution of a model, within the gap, or proves that there is
// none. When ctx ends or a limit is reached, the result holds the best so far.
//
// An error means a bad model, option or checkpoint, a failed cluster, or that
// Options.KnownOptimum was lost. A panic on any goroutine of the solve becomes an
// error too: Options.Checkpoint still gets the search, and the result holds the incumbent.
func Solve(ctx context.Context, source mip.Source, options Options) (result *Result, err error) {
	if source == nil {
		return nil, errors.New("bnb: the model is nil")
	}
	m, err := source.Model()
	if err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	policy, err := options.resolve(m)
	if err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	if options.MaxMemory > 0 {
		var stop func()
		ctx, stop = memory.Watch(ctx, options.MaxMemory)
		defer stop()
	}
	solve := solveValid
	if options.Pool > 0 {
		solve = solvePool
	}
	if caught := guard.Catch(func() { result, err = solve(ctx, m, options, policy) }); caught != nil {
		return nil, fmt.Errorf("bnb: %w", caught)
	}
	return result, err
}

func solveValid(ctx context.Context, m *mip.Model, options Options, policy *params.Set) (*Result, error) {
	s, err := outermostSolver(ctx, m, options, policy)
	if err != nil && options.Resume != nil {
		return nil, fmt.Errorf("%w: %w", ErrResume, err)
	}
	if err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	status, linear := mip.Unknown, (*mip.Solution)(nil)
	if m.NumIntegers()+m.NumLogical() == 0 && options.Lazy == nil && options.Resume == nil && len(options.ExtraRules) == 0 {
		status, linear = s.solveLinear()
	}
	if status == mip.Unknown {
		status = s.solve()
	}
	if status == mip.Infeasible && options.HasCutoff {
		status = mip.ObjectiveLimit
	}
	if s.Budget.Err() == nil {
		s.Budget.Guard(s.finish)
	}
	state := s.monitor.progress()
	result := &Result{
		Status: status, Solution: s.monitor.solution(), Bound: state.Bound, Gap: state.Gap,
		Nodes: state.Nodes, LPIterations: state.LPIterations, IPMIterations: state.IPMIterations, Work: work.Units(s.Budget.Elapsed()),
		Usage: seq.Map(s.Stats.Used(), func(t stats.Timer) Usage { return Usage(t) }),
	}
	switch {
	case guard.IsPanic(s.Budget.Err()):
		result.Status = mip.Unknown
		return result, fmt.Errorf("bnb: %w", s.Budget.Err())
	case s.Budget.Err() != nil:
		return nil, fmt.Errorf("bnb: %w", s.Budget.Err())
	case status == mip.Optimal && linear != nil && linear.Objective <= s.Store.Best.Objective+s.Store.Negligible(s.Store.Best.Objective):
		s.monitor.back.addDuals(result.Solution, linear)
	case status == mip.NumericalTrouble:
		result.Trouble = blameNumbers(m, s.Store.Best.Values)
	case status == mip.Infeasible && m.NumLogical() == 0:
		result.InfeasibleRows = s.infeasibleRows
	case status == mip.Unbounded && m.NumLogical() == 0:
		result.Ray = s.improvingRay()
	}
	return result, nil
}

// finish solves once more for the continuous columns of the incumbent, if there is room to.
func (s *solver) finish() {
	if s.Store.Found() && s.Memory.Fits(search.Footprint(s.original)) {
		defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Completion)))
		s.Store.Finish()
	}
}

// outermostSolver returns the solver of the caller's model, new or resumed.
func outermostSolver(ctx context.Context, m *mip.Model, options Options, policy *params.Set) (s *solver, err error) {
	state := &saved.Search{Factor: m.Sense.Sign() * costScale(m), ConstantRemoved: true, MaxBigM: policy.Presolve.MaxBigM}
	if options.Resume != nil {
		if state, err = readCheckpoint(&options); err != nil {
			return nil, err
		}
	}
	options.Tolerances = scaledTolerances(options.Tolerances, state)
	linear, err := linearize.New(m, state.MaxBigM, options.Tolerances.Feasibility)
	if err != nil {
		return nil, err
	}
	if options.Resume != nil {
		if err := checkCheckpoint(state, &options, linear.Model); err != nil {
			return nil, err
		}
	} else if options.savesSearch() {
		state.Fingerprint = saved.Fingerprint(linear.Model)
	}
	options.extendTo(linear)
	original, back := minimized(linear.Model, state.Factor, state.ConstantRemoved)
	back.caller = m
	s = newCallersSolver(ctx, original, options, policy)
	s.monitor.back, s.Store.Gap.Constant = back, back.constant.Value()
	// The costs of fixed columns have gone into the constant, but the documented margins count them.
	s.Store.Gap.CheapestCost = solutions.CheapestCost(linear.Model) * math.Abs(state.Factor)
	s.monitor.fingerprint, s.monitor.maxBigM = state.Fingerprint, state.MaxBigM
	if m.NumLogical() > 0 {
		s.Store.Given = m
	}
	if options.Lazy != nil {
		s.constrain(constraint.NewLazy(options.Lazy, m.NumCols(), options.Tolerances))
	}
	if options.Cuts != nil || options.Heuristic != nil {
		s.Callbacks = &search.Callbacks{Cuts: options.Cuts, Heuristic: options.Heuristic, Cols: m.NumCols(), Extend: linear.Extend}
	}
	if options.HasCutoff {
		s.Store.SetCeiling(back.ceiling(options.Cutoff, s.Store.Gap.CheapestCost))
	}
	if options.Resume != nil {
		err = s.restore(state)
	}
	s.Store.Wanted = options.SolutionLimit
	return s, err
}

// scaledTolerances returns the caller's tolerances, with defaults, for the objective that is minimised.
// The default absolute gap stays as it is, so that it cannot swallow an objective of tiny costs.
func scaledTolerances(asked mip.Tolerances, state *saved.Search) mip.Tolerances {
	t := asked.OrDefaults()
	switch {
	case asked.AbsoluteGap != 0 || !state.ConstantRemoved:
		t.AbsoluteGap *= math.Abs(state.Factor)
	case asked.RelativeGap < 0:
		t.AbsoluteGap = -1
	}
	return t
}

func (o *Options) relaxation() lpcore.Options {
	method := [...]lpcore.Method{Auto: lpcore.Auto, Simplex: lpcore.Dual, InteriorPoint: lpcore.InteriorPoint}[o.NodeLP]
	return lpcore.Options{Method: method, Tolerances: o.Tolerances, Seed: o.Seed, Threads: max(o.Threads, 1)}
}
