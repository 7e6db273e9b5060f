package bnb

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/parallel"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/internal/guard"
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
	status := s.run(sub)
	return sub.Store.Best.Values, status == mip.Optimal || status == mip.Infeasible
}

// threadOptions returns the options of the k-th other thread, which has a seed of its own.
func (s *solver) threadOptions(k int) Options {
	options := s.options.inner()
	options.Seed += uint64(k) << 32
	return options
}

// race returns the racing solves for the current root, or nil.
func (s *solver) race() search.Race {
	racers := min(s.options.Threads-1, s.Params.Threads.MaxRacers)
	if racers < 1 || s.search.Problem.Size() < parallel.MinRaceSize || s.Params.Skips(params.Racing) {
		return nil
	}
	if !s.Memory.Fits(parallel.FootprintMargin * int64(racers) * search.Footprint(s.stage.Model)) {
		return nil
	}
	return &parallel.Race{Racers: racers, Prepare: s.prepareRacer, Budget: s.Budget, Stats: s.Stats}
}

func (s *solver) prepareRacer(ctx context.Context, k int, progress func(clock int64, x []float64)) (solve func()) {
	options := s.threadOptions(k + 1)
	options.NoPresolve = true
	b := &budget.Budget{Context: ctx, NodeLimit: s.Params.Threads.RacingNodes}
	b.Pacer = func(clock int64) {
		progress(clock, nil)
		if s.Memory.Tight() {
			b.Stop(mip.MemoryLimit)
		}
	}
	racer := newSolver(s.search.Problem.Model, options, s.Params.ForRacer(k), b)
	racer.Store.Ceiling, racer.Store.Gap.Constant = s.search.Incumbent.Cutoff, s.Store.Gap.Constant
	racer.Store.Improved = func(string) { progress(b.Clock(), racer.Store.Best.Values) }
	return func() {
		racer.solve()
		guard.Repeat(b.Err())
	}
}

// delegate returns what searches the current tree once it has grown, or nil.
func (s *solver) delegate() search.Delegate {
	switch {
	case s.options.Cluster != nil:
		return parallel.NewCoordinator(s.search, s.options.Cluster, s.job)
	case s.options.Threads > 1:
		return parallel.NewPool(s.search, s.options.Threads, s.workerEnv)
	}
	return nil
}

// workerEnv returns the environment of the k-th other thread of a pool.
func (s *solver) workerEnv(k int) *search.Env {
	worker := newSolver(s.original, s.threadOptions(k), s.Params.ForWorker(k), &budget.Budget{Context: s.Budget.Context})
	worker.Store.Best, worker.Store.Bound, worker.Store.Gap = s.Store.Best, s.Store.Bound, s.Store.Gap
	worker.Store.Given = s.Store.Given
	for _, c := range s.Constraints {
		worker.constrain(c.Clone())
	}
	return &worker.Env
}
