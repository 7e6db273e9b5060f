package bnb

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

// solver is one solve of a model to minimise: a search, and a new one after
// each restart. A sub-MIP is a solver of its own.
type solver struct {
	ctx      context.Context //nolint:containedctx // A solver lives for one call.
	original *mip.Model
	options  Options
	random   *rand.Rand
	ledger   ledger
	err      error

	// nesting is the number of sub-MIPs around this solver.
	nesting int
	// workLimit, unless 0, ends the solve as the node limit does.
	workLimit int64

	portfolio []*heuristics.Entry
	stage     *stage
	search    *search
	best      solutions.Incumbent
	gap       solutions.Gap
	back      objectiveMap
	// lazy holds the rows that Options.Lazy has given.
	lazy []mip.Row
	// ceiling is the objective above which the caller has no use for a solution.
	ceiling float64
	// bound holds for every solution that is still searched for. conceded is the
	// least bound of what was given up within the gap, and lost of what numerical trouble hid.
	bound, conceded, lost float64

	// uncutBound is that of the first relaxation.
	uncutBound float64
	// patient is set while the root's cut loops get more rounds to move the bound.
	patient bool

	effort
	nodes int64
	// elsewhere is what other threads, other processes and the run before a checkpoint have spent.
	elsewhere  tally
	restarts   int
	gaveUpTree bool
	// componentsTried is one more than the restarts before the last look for components.
	componentsTried int

	// seat is nil unless the thread is in a crew. outerWork is the clock of the solver that started this sub-MIP.
	seat      *seat
	outerWork int64
	// onPace, unless nil, follows the clock.
	onPace func(clock int64)

	fingerprint    [32]byte
	resumed        bool
	nextCheckpoint time.Time

	started, lastProgress time.Time
}

// effort counts what finished searches and sub-MIPs have spent.
type effort struct {
	work, lpIterations, ipmIterations int64
}

func (e *effort) add(other effort) {
	e.work += other.work
	e.lpIterations += other.lpIterations
	e.ipmIterations += other.ipmIterations
}

// tally is effort with the nodes.
type tally struct {
	effort
	nodes int64
}

func (t *tally) add(other tally) {
	t.effort.add(other.effort)
	t.nodes += other.nodes
}

func (t tally) since(earlier tally) tally {
	return tally{
		effort{t.work - earlier.work, t.lpIterations - earlier.lpIterations, t.ipmIterations - earlier.ipmIterations},
		t.nodes - earlier.nodes,
	}
}

func newSolver(ctx context.Context, m *mip.Model, options Options) *solver {
	infinity := math.Inf(1)
	return &solver{
		ctx: ctx, original: m, options: options, started: time.Now(),
		gap: solutions.NewGap(m, options.Tolerances), back: objectiveMap{caller: m, factor: 1},
		random:  rand.New(rand.NewPCG(options.Seed, 0)), //nolint:gosec // Repeatable on purpose.
		ledger:  ledger{skipped: options.Skip},
		best:    solutions.None(),
		ceiling: infinity, bound: -infinity, conceded: infinity, lost: infinity, uncutBound: infinity,
	}
}

// solve returns the answer, or the limit that was reached.
func (s *solver) solve() mip.Status {
	ended := mip.NumericalTrouble
	s.guarded(func() { ended = s.searchStages() })
	if ended != mip.Unbounded {
		s.guarded(func() { s.save(ended != mip.Optimal) })
	}
	return s.conclude(ended)
}

// searchStages runs searches until one ends without asking for a restart.
func (s *solver) searchStages() (status mip.Status) {
	next := s.stage
	switch {
	case !s.resumed:
		if next == nil {
			s.stage = s.firstStage() // for a checkpoint, should the start fail
			s.tryStart()
			next = s.firstStage()
		}
	case next == nil:
		return mip.Optimal
	default:
		s.tryStart()
	}
	for status == mip.Unknown {
		if next.tree == nil {
			status = s.reduce(next)
		}
		if status == mip.Unknown {
			next, status = s.runSearch()
		}
	}
	return status
}

// conclude turns the way that the search ended into the answer. mip.Optimal means that nothing is left to search.
func (s *solver) conclude(ended mip.Status) mip.Status {
	switch {
	case ended == mip.Unbounded:
		return s.settleUnbounded()
	case ended != mip.Optimal:
		return ended
	}
	s.bound = math.Inf(1)
	switch {
	case s.best.Values == nil && s.lost < math.Inf(1), s.best.Values != nil && !s.gap.IsClosed(s.best, s.provedBound()):
		return mip.NumericalTrouble
	case s.best.Values == nil:
		return mip.Infeasible
	}
	return mip.Optimal
}

// provedBound returns an objective that no solution beats, counting all that was given up.
func (s *solver) provedBound() float64 { return s.gap.Bound(s.best, min(s.bound, s.conceded, s.lost)) }

// guarded calls step, and makes its panic the error of the solve. It reports whether there was none.
func (s *solver) guarded(step func()) bool {
	caught := guard.Catch(step)
	if caught != nil {
		s.fail(caught)
	}
	return caught == nil
}

// solveSub runs a solver for a part of this one's work. Of its errors, only a panic is this one's too.
func (s *solver) solveSub(sub *solver) mip.Status {
	status := sub.solve()
	s.add(sub.effort)
	guard.Repeat(sub.err)
	return status
}

// settleUnbounded decides a model whose relaxation has an improving ray. With
// rational data, it is unbounded if it has any solution at all.
func (s *solver) settleUnbounded() mip.Status {
	s.bound = math.Inf(-1)
	if s.options.Lazy != nil {
		s.fail(errLazyUnbounded)
		return mip.Unbounded
	}
	if s.best.Values == nil {
		plain := *s.original
		plain.Cost = make([]float64, plain.NumCols())
		options := s.options.inner()
		options.Threads = s.options.Threads
		feasibility := newSolver(s.ctx, &plain, options)
		status := feasibility.solve()
		s.elsewhere.add(feasibility.allSpent())
		s.fail(feasibility.err)
		if status == mip.Infeasible {
			s.bound = math.Inf(1)
		}
		if status != mip.Optimal {
			return status
		}
	}
	s.best = solutions.None()
	return mip.Unbounded
}

// limitReached returns the limit that ends the solve, or mip.Unknown.
func (s *solver) limitReached() mip.Status {
	switch {
	case s.err != nil:
		return mip.NumericalTrouble
	case s.ctx.Err() != nil:
		return halt.Status(s.ctx)
	case s.options.NodeLimit > 0 && s.allNodes() >= s.options.NodeLimit, s.workLimit > 0 && s.spent().work >= s.workLimit:
		return mip.NodeLimit
	}
	return mip.Unknown
}

// mustStop reports whether a node must be left unfinished. The limit on nodes lets it end.
func (s *solver) mustStop() bool {
	return s.err != nil || s.ctx.Err() != nil || s.workLimit > 0 && s.spent().work >= s.workLimit
}

func (s *solver) allNodes() int64 { return s.nodes + s.elsewhere.nodes }

func (s *solver) allSpent() tally {
	total := s.elsewhere
	total.add(tally{s.spent(), s.nodes})
	return total
}

// spent returns this thread's effort so far.
func (s *solver) spent() effort {
	total := s.effort
	if s.search != nil {
		total.add(s.search.ownEffort())
	}
	return total
}

// fail keeps the first error. err may be nil.
func (s *solver) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}
