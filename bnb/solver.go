package bnb

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

var errLazyUnbounded = errors.New("the model must be bounded without its lazy rows")

// solver drives one solve of a model to minimise: it presolves, searches, and does both again
// after each restart. A sub-MIP, a component and a worker thread each have a solver of their own.
type solver struct {
	search.Env
	original *mip.Model
	options  Options
	monitor  *monitor
	// stage is the model being searched. It is nil before the first, and after a checkpoint that holds only the answer.
	stage *stage.Stage
	// search is nil between two searches.
	search  *search.Search
	resumed bool
	effort  presolveEffort
	// componentsTried is one more than the restarts before the last look for components.
	componentsTried int
	// infeasibleRows are the original's rows that the first presolve has blamed.
	infeasibleRows []int
	// ray is that of an unbounded linear program.
	ray []float64
}

func newSolver(m *mip.Model, options Options, policy *params.Set, b *budget.Budget) *solver {
	s := &solver{original: m, options: options}
	s.monitor = newMonitor(s)
	s.Env = search.Env{
		Params: policy, Budget: b, Stats: new(stats.Statistics), Store: solutions.NewStore(m, options.Tolerances, b),
		Random: rand.New(rand.NewPCG(options.Seed, 0)), Monitor: s.monitor, SolveSubMIP: s.solveSubMIP,
		LP: options.relaxation(), MemoryLimit: options.MemoryLimit, NoPresolve: options.NoPresolve, History: search.NewHistory(),
	}
	s.Store.Refine, s.Store.Improved = policy.Heuristics.Refine == 1, s.monitor.reportIncumbent
	return s
}

// newCallersSolver is newSolver with the limits of the options, and the watchers of the context.
func newCallersSolver(ctx context.Context, m *mip.Model, options Options, policy *params.Set) *solver {
	s := newSolver(m, options, policy, &budget.Budget{Context: ctx, NodeLimit: options.NodeLimit, WorkLimit: work.Ticks(options.WorkLimit)})
	s.Stats.Tracker, s.Memory = heartbeat.From(ctx), memory.From(ctx)
	return s
}

// constrain adds a constraint that every solution must meet.
func (s *solver) constrain(c constraint.Constraint) {
	s.Constraints = append(s.Constraints, c)
	s.Store.Check = func(x []float64) bool {
		return !slices.ContainsFunc(s.Constraints, func(c constraint.Constraint) bool {
			met, err := c.Check(x)
			s.Budget.Fail(err)
			return !met
		})
	}
}

// hasConstraints reports whether the current stage is held by anything but its rows.
func (s *solver) hasConstraints() bool { return len(s.Constraints)+s.stage.Model.NumLogical() > 0 }

// solve returns the answer, or the limit that was reached.
func (s *solver) solve() mip.Status {
	ended := mip.NumericalTrouble
	s.Budget.Guard(func() { ended = s.searchStages() })
	if ended == mip.Unbounded {
		return s.decideUnbounded()
	}
	s.Budget.Guard(func() { s.monitor.save(ended != mip.Optimal) })
	if ended == mip.Optimal {
		return s.Store.Conclude()
	}
	return ended
}

// searchStages presolves and searches until a search ends without asking for a restart.
// Here and below, mip.Optimal means that nothing is left to search, and mip.Unknown that the solve goes on.
func (s *solver) searchStages() mip.Status {
	if s.resumed && s.stage == nil {
		return mip.Optimal
	}
	fresh := s.stage == nil
	if fresh {
		s.stage = s.firstStage()
	}
	s.tryStart()
	if fresh {
		s.stage.Guide = s.Store.Best.Values
		s.tryTrivial()
	}
	for attempt := 1; ; attempt++ {
		status := mip.Unknown
		for status == mip.Unknown {
			status = s.solveStage()
		}
		if status != mip.Optimal || attempt > s.Params.Restarts.AfterTrouble || s.Store.Conclude() != mip.NumericalTrouble {
			return status
		}
		s.startOver(attempt)
	}
}

func (s *solver) firstStage() *stage.Stage {
	first := stage.First(s.original)
	first.DebugSolution = s.options.KnownOptimum
	if len(s.Constraints) > 0 {
		first.Columns = stage.ColumnsThrough(s.original.NumCols(), nil)
	}
	return first
}

// solveStage takes the current stage as far as it goes. If the solve goes on, it leaves the next stage current.
func (s *solver) solveStage() mip.Status {
	if s.stage.Tree != nil {
		return s.searchStage()
	}
	status := s.presolveStage()
	if status != mip.Unknown {
		return status
	}
	switch s.solveComponents() {
	case componentInfeasible:
		return mip.Optimal
	case componentsFixed:
		return mip.Unknown
	}
	finished := s.solveOverLattice()
	if finished {
		return mip.Optimal
	}
	return s.searchStage()
}

// searchStage runs branch-and-cut on the current stage.
func (s *solver) searchStage() mip.Status {
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Root)))
	kept, fixer := s.stage.Tree, s.breakSymmetry()
	if !s.openSearch() {
		return s.Budget.Limit()
	}
	defer s.closeSearch()
	scouts := s.startScouts()
	defer scouts.Stop()
	var outcome search.Outcome
	if kept == nil {
		outcome = s.search.SolveRoot(fixer)
	} else {
		s.search.Tree.Done = kept.Done
		s.search.Tree.Add(kept.Nodes...)
		outcome = s.search.TakeRoot(kept.Root)
	}
	if outcome.NeedsTree() {
		s.Stats.Start(s.Stats.Timer(stats.Tree))
		s.search.EnterTree()
		s.monitor.enteringTree()
		outcome = s.search.Explore(s.delegate(scouts))
	}
	scouts.Stop()
	switch outcome {
	case search.Finished:
		return mip.Optimal
	case search.Unbounded:
		return mip.Unbounded
	case search.Restart:
		s.stage = s.search.NextStage()
		return mip.Unknown
	}
	if s.options.savesSearch() {
		s.search.KeepTree()
	}
	return s.search.Limit()
}

// openSearch builds the search of the current stage. It reports false if that fails or the context ends.
func (s *solver) openSearch() bool {
	if !s.Memory.Require(search.Footprint(s.stage.Model)) {
		return false
	}
	s.stage.SetPriorities(s.options.Priorities)
	s.Scouts = s.scoutCount()
	opened, err := search.New(&s.Env, s.stage)
	if err == nil {
		s.search = opened
	} else if s.Budget.Context.Err() == nil {
		s.Budget.Fail(err)
	}
	return err == nil
}

func (s *solver) closeSearch() {
	s.search.Close()
	s.search = nil
}

// decideUnbounded takes a model with an improving ray that no logical constraint stops. With
// rational data, it is unbounded if it has any solution at all.
func (s *solver) decideUnbounded() mip.Status {
	s.Store.Bound = math.Inf(-1)
	if len(s.Constraints) > 0 {
		s.Budget.Fail(errLazyUnbounded)
		return mip.Unbounded
	}
	if !s.Store.Found() {
		plain := *s.original
		plain.Cost = make([]float64, plain.NumCols())
		options := s.options.inner()
		options.Threads = s.options.Threads
		feasibility := newSolver(&plain, options, s.Params, &budget.Budget{Context: s.Budget.Context, NodeLimit: s.Budget.NodeLimit, WorkLimit: s.Budget.Left()})
		s.monitor.Note("the relaxation is unbounded; looking for any solution")
		status := feasibility.solve()
		s.Budget.Elsewhere = s.Budget.Elsewhere.Plus(feasibility.Budget.Total())
		s.Budget.Waited += feasibility.Budget.Elapsed()
		s.Budget.Fail(feasibility.Budget.Err())
		if status == mip.Infeasible {
			s.Store.Bound = math.Inf(1)
		}
		if status != mip.Optimal {
			return status
		}
	}
	s.Store.Best = solutions.None()
	return mip.Unbounded
}
