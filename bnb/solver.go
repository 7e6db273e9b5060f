package bnb

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/whittle/whittle/bnb/internal/heuristics"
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
	best      incumbent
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

	unit                  float64 // turns an objective into the caller's sense and scale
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
		ctx: ctx, original: m, options: options, unit: 1, started: time.Now(),
		random:  rand.New(rand.NewPCG(options.Seed, 0)), //nolint:gosec // Repeatable on purpose.
		ledger:  ledger{skipped: options.Skip},
		best:    incumbent{objective: infinity},
		ceiling: infinity, bound: -infinity, conceded: infinity, lost: infinity, uncutBound: infinity,
	}
}

// solve returns the answer, or the limit that was reached.
func (s *solver) solve() mip.Status {
	ended := s.searchStages()
	if ended == mip.Optimal && s.nesting == 0 && s.best.values != nil && s.drownedInRoundOff() {
		s.lost = math.Inf(-1)
	}
	if ended != mip.Unbounded {
		s.save(ended != mip.Optimal)
	}
	return s.conclude(ended)
}

// searchStages runs searches until one ends without asking for a restart.
func (s *solver) searchStages() (status mip.Status) {
	next := s.stage
	switch {
	case !s.resumed:
		s.tryStart()
		if next == nil {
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
	case s.lost < math.Inf(1) && s.lost <= s.gapCutoff():
		return mip.NumericalTrouble
	case s.best.values == nil:
		return mip.Infeasible
	}
	return mip.Optimal
}

// settleUnbounded decides a model whose relaxation has an improving ray. With
// rational data, it is unbounded if it has any solution at all.
func (s *solver) settleUnbounded() mip.Status {
	s.bound = math.Inf(-1)
	if s.options.Lazy != nil {
		s.fail(errLazyUnbounded)
		return mip.Unbounded
	}
	if s.best.values == nil {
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
	s.best = incumbent{objective: math.Inf(1)}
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
