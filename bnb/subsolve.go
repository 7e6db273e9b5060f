package bnb

import (
	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/parallel"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// This file makes the solvers that work for another: on its thread, or beside it.

// subSolver returns a solver for a part of this one's work, on the same thread.
func (s *solver) subSolver(m *mip.Model, policy *params.Set, nodes, ticks int64) *solver {
	options := s.options.inner()
	options.Seed, options.NoPresolve = s.Random.Uint64(), false
	if options.NodeLP == Auto {
		options.NodeLP = Simplex
	}
	sub := newSolver(m, options, policy, s.Budget.Sub(nodes, ticks))
	sub.Store.Gap.Constant = s.Store.Gap.Constant
	return sub
}

// run solves with a subSolver, and pays for it.
func (s *solver) run(sub *solver) mip.Status {
	status := sub.solve()
	s.Budget.Charge(sub.Budget)
	return status
}

func (s *solver) solveSubMIP(part search.SubMIP) (x []float64, complete bool) {
	if !memory.From(s.Budget.Context).Fits(presolveFootprint(part.Model)) {
		return nil, false
	}
	nodes, ticks := s.Params.Heuristics.SubMIPNodes, part.Work
	if part.Whole {
		nodes, ticks = s.Budget.NodeLimit, work.Unlimited
	}
	sub := s.subSolver(part.Model, s.Params.SubMIP(), nodes, ticks)
	sub.Store.Ceiling, sub.stage = part.Ceiling, sub.firstStage()
	sub.stage.Cuts, sub.stage.Implied, sub.stage.Basis = part.Cuts, part.Implied, part.Basis
	sub.stage.IdleSeparators = part.IdleSeparators
	status := s.run(sub)
	return sub.Store.Best.Values, status == mip.Optimal || status == mip.Infeasible
}

// scoutCount returns how many threads are to be scouts in the current stage. The others stay with the LP.
func (s *solver) scoutCount() int {
	m, count := s.stage.Model, min(s.options.Threads/2, s.Params.Threads.MaxScouts)
	if s.stage.Tree != nil || m.NumNonzeros()+m.NumCols() < s.Params.Threads.ScoutSize || s.Params.Skips(params.Scouts) ||
		!s.Memory.Fits(int64(1+parallel.FootprintMargin*count)*search.Footprint(m)) {
		return 0
	}
	return count
}

// startScouts returns the scouts of the current search, or nil.
func (s *solver) startScouts() *parallel.Scouts {
	if s.Scouts == 0 {
		return nil
	}
	return parallel.StartScouts(s.search, func(k int) *search.Env { return s.threadEnv(k, s.Params.ForScout(k, s.options.Threads)) })
}

// delegate returns what searches the current tree once it has grown, or nil. scouts may be nil.
func (s *solver) delegate(scouts *parallel.Scouts) search.Delegate {
	switch {
	case s.options.Cluster != nil:
		return parallel.NewCoordinator(s.search, s.options.Cluster, s.job, scouts)
	case s.options.Threads > 1:
		return parallel.NewPool(s.search, s.options.Threads, func(k int) *search.Env { return s.threadEnv(k, s.Params.ForWorker(k)) }, scouts)
	}
	return nil
}

// threadEnv returns the environment of the k-th other thread, which has a seed of its own.
func (s *solver) threadEnv(k int, policy *params.Set) *search.Env {
	options := s.options.inner()
	options.Seed += uint64(k) << 32
	other := newSolver(s.original, options, policy, &budget.Budget{Context: s.Budget.Context})
	other.Store.Best, other.Store.Bound, other.Store.Gap = s.Store.Best, s.Store.Bound, s.Store.Gap
	other.Store.Given, other.Store.Ceiling, other.Store.CeilingMargin = s.Store.Given, s.Store.Ceiling, s.Store.CeilingMargin
	for _, c := range s.Constraints {
		other.constrain(c.Clone())
	}
	return &other.Env
}
