package bnb

import (
	"time"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// solveLinear solves a model with no integer column, and proves its bound from the basis. It returns
// mip.Unknown if that falls short and the search must decide. The solution, with its duals, may be nil.
func (s *solver) solveLinear() (mip.Status, *mip.Solution) {
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Root)))
	if !s.Memory.Require(presolveFootprint(s.original)) {
		return mip.MemoryLimit, nil
	}
	started := time.Now()
	linear, err := lp.Solve(s.Budget.Context, s.original, s.linearOptions())
	if err != nil {
		s.Budget.Fail(err)
		return mip.NumericalTrouble, nil
	}
	s.Budget.Own = budget.Effort{Work: linear.Work, LPIterations: linear.SimplexIterations, IPMIterations: linear.InteriorIterations}
	switch linear.Status {
	case mip.Optimal:
		s.monitor.SolvedRootLP(search.RootLP{
			Iterations: linear.SimplexIterations, InteriorIterations: linear.InteriorIterations, Time: time.Since(started),
		})
		return s.proveLinear(linear.Solution), linear.Solution
	case mip.Infeasible, mip.NumericalTrouble:
		return mip.Unknown, nil
	}
	s.Store.Bound, s.ray = linear.Bound, linear.PrimalRay
	if halt.CutShort(linear.Status) {
		s.tryStart()
	}
	return linear.Status, nil
}

func (s *solver) linearOptions() lp.Options {
	o := &s.options
	return lp.Options{
		Method:     [...]lp.Method{Auto: lp.Auto, Simplex: lp.Dual, InteriorPoint: lp.InteriorPoint}[o.NodeLP],
		Tolerances: o.Tolerances, Seed: o.Seed, Threads: max(o.Threads, 1), WorkLimit: s.Budget.Left(),
		// Package lp has no choice of rules, and must not run one that was left out.
		NoPresolve: o.NoPresolve || len(s.Params.OnlyRules)+len(s.Params.SkippedRules) > 0,
	}
}

// proveLinear returns mip.Optimal if the basis of an optimum proves it so.
func (s *solver) proveLinear(found *mip.Solution) mip.Status {
	store := s.Store
	store.Consider(found.Values, stats.Root)
	if !store.Found() || found.Basis == nil {
		return mip.Unknown
	}
	// The optimum is no reason to stop short of its proof, whatever the limit on solutions.
	maxWork := work.Left(s.Budget.WorkLimit, s.Budget.Elapsed())
	proved := relax.SolveAlone(s.Budget.Context, s.original, found.Basis, store.Best.Objective-store.Gap.Resolution(store.Best), s.LP, maxWork)
	store.Bound = proved.Bound
	s.Budget.Own.Work += proved.Work
	if !store.IsOptimal() {
		return s.Budget.Limit()
	}
	if s.options.Start != nil {
		s.monitor.Note("start rejected: the linear program was solved without it")
	}
	return mip.Optimal
}
