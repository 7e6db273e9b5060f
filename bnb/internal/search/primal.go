package search

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/conflict"
	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// maxImprovements ends a run of improvements, which over wide integers may gain one unit each.
const maxImprovements = 20

// primal runs the primal heuristics of one search, and is their [heuristics.Host].
type primal struct {
	env        *Env
	context    *heuristics.Context
	learner    *conflict.Learner
	incumbent  *solutions.Tracker
	separation *cuts.Separation
	tree       *tree.Tree
	forecast   tree.Forecast
	// unimproved is set while the incumbent has not been through the heuristics that improve one.
	unimproved bool
	// found is told what found each new incumbent.
	found func(source string)
	// prover is nil, or has a turn after each of the heuristics'.
	prover *clauseProver
}

func newPrimal(
	env *Env, p *problem.Problem, d *domain.Domain, lp *relax.Relaxation,
	learner *conflict.Learner, incumbent *solutions.Tracker, pseudocosts *pseudocost.Table,
) *primal {
	h := &primal{env: env, learner: learner, incumbent: incumbent}
	h.context = &heuristics.Context{Host: h, Params: env.Params, Problem: p, Domain: d, LP: lp, Pseudocosts: pseudocosts, Random: env.Random}
	if env.History.heuristics == nil {
		env.History.heuristics = &heuristics.Scheduler{Entries: slices.DeleteFunc(heuristics.Portfolio(), func(e *heuristics.Entry) bool {
			return env.Params.Skips(e.Name) || e.Nested && env.Params.Heuristics.SubMIPDepth == 0
		})}
	}
	return h
}

// run runs the heuristics that are due, and reports whether the LP or the incumbent may have changed.
func (h *primal) run(now heuristics.Timing) (changed bool) {
	needsLP := now != heuristics.BeforeLP && now != heuristics.Improved
	for _, entry := range h.env.History.heuristics.Entries {
		if needsLP && h.isLong() {
			break
		}
		if !h.env.History.heuristics.Due(h.context, entry, now) {
			continue
		}
		ready := !h.env.Budget.Exhausted() && !h.learner.Infeasible() && (!needsLP || h.resolveLP())
		if !ready {
			return true
		}
		h.call(entry, now)
		changed = true
	}
	if needsLP && h.isLong() {
		return h.turn() || changed
	}
	if needsLP {
		h.env.History.heuristics.Skip(h.context)
	}
	return changed
}

// runBeforeLP looks for a first solution. A trivial one does not count, since it is mostly poor.
func (h *primal) runBeforeLP() {
	h.context.Unsolved, h.env.History.Trivial = h.env.History.Trivial, false
	h.run(heuristics.BeforeLP)
	h.context.Unsolved = false
}

// isLong reports whether the heuristics run in turns, and no longer each by its own share.
func (h *primal) isLong() bool {
	return h.env.History.longLP || h.Work() >= h.env.Params.Heuristics.LongSolve
}

func (h *primal) call(entry *heuristics.Entry, now heuristics.Timing) {
	timer := h.env.Stats.Timer(entry.Name)
	outer, before := h.env.Stats.Start(timer), timer.Time
	won := entry.Run(h.env.Budget.Context, h.context, now)
	if won {
		timer.Found++
	}
	h.env.Stats.Resume(outer)
	if now&(heuristics.BeforeLP|heuristics.BesideLP|heuristics.RootEnd|heuristics.InTurn) != 0 && h.context.Domain.Depth() == 0 {
		h.env.Monitor.RanRootHeuristic(entry.Name, timer.Time-before)
	}
}

// turn runs the heuristics for as long as they have earned, and reports whether any was due.
func (h *primal) turn() bool {
	ran := h.env.History.heuristics.Turn(h.context, heuristics.InTurn, func(entry *heuristics.Entry) bool {
		ready := !h.env.Budget.Exhausted() && !h.learner.Infeasible() && h.resolveLP()
		if ready {
			h.call(entry, heuristics.InTurn)
			h.improveIncumbent()
		}
		return ready
	})
	return h.prove() || ran
}

// prove gives the clauses their turn, from which the heuristics earn nothing, and reports whether they took it.
func (h *primal) prove() bool {
	defer h.env.History.heuristics.Skip(h.context)
	return h.prover != nil && h.prover.turn()
}

// turnBeside is turn for those that can do with a guide in the LP's place. It asks for the guide before the first.
func (h *primal) turnBeside(guide func() *heuristics.Guide) bool {
	defer func() { h.context.Guide = nil }()
	ran := h.env.History.heuristics.Turn(h.context, heuristics.BesideLP, func(entry *heuristics.Entry) bool {
		ready := !h.env.Budget.Exhausted() && !h.incumbent.Prunes(h.env.Store.Bound) && h.learner.RefreshRoot()
		if ready {
			if h.context.Guide == nil {
				h.context.Guide = guide()
			}
			h.call(entry, heuristics.BesideLP)
			h.improveIncumbent()
		}
		return ready
	})
	return h.prove() || ran
}

// resolveLP brings the node's LP up to date after the last heuristic, and reports whether the node is still open.
func (h *primal) resolveLP() bool {
	open := h.context.Domain.Depth() > 0 || !h.learner.RootIsStale() || h.learner.RefreshRoot()
	open = open && h.learner.Propagate()
	return open && h.context.LP.Solve(h.env.Budget.Context, 0, h.incumbent.Cutoff) == mip.Optimal
}

// round tries the simple rounding of the LP's solution, and reports whether that is the new incumbent.
func (h *primal) round(fractional []int32) bool {
	return h.context.SimpleRounding(h.context.LP.Adjusted(), fractional)
}

// improveIncumbent works on a new incumbent, and reports whether it has improved it.
func (h *primal) improveIncumbent() bool {
	before := h.env.Store.Best.Objective
	for pass := 0; h.unimproved && pass < maxImprovements; pass++ {
		h.unimproved = false
		h.run(heuristics.Improved)
	}
	h.unimproved = false
	return h.env.Store.Best.Objective < before
}

// offer is Offer for a point that need not seem to beat the incumbent.
func (h *primal) offer(x []float64) bool {
	source := h.env.Stats.Running().Name
	improved := h.incumbent.Offer(x, source)
	if improved {
		h.unimproved, h.context.Unsolved = true, false
		h.context.Parents.Add(h.context.Problem.Integers, h.incumbent.Point)
		h.found(source)
	}
	return improved
}

func (h *primal) Offer(x []float64) bool {
	return h.context.Problem.Objective(x) < h.incumbent.Strict && h.offer(x)
}

func (h *primal) Incumbent() []float64              { return h.incumbent.Point }
func (h *primal) Cutoff() float64                   { return h.incumbent.Cutoff }
func (h *primal) Propagate() bool                   { return h.learner.Propagate() }
func (h *primal) SolveLP(iterations int) mip.Status { return h.learner.SolveLP(iterations) }
func (h *primal) Work() int64                       { return h.env.Budget.Work() }

func (h *primal) Pace()            { h.env.Budget.Pace() }
func (h *primal) Allow(work int64) { h.env.Budget.Allow(work) }
func (h *primal) Allowed() int64   { return h.env.Budget.Allowed() }

func (h *primal) WorkLeft() float64 { return h.forecast.Left(h.Work(), h.tree.Done+h.tree.Away.Done) }

func (h *primal) Gap() float64 {
	constant := h.env.Store.Gap.Constant
	bound, cutoff := h.env.Store.Bound+constant, h.incumbent.Cutoff+constant
	if gap := (cutoff - bound) / max(math.Abs(bound), math.Abs(cutoff)); gap < 1 {
		return max(gap, 0)
	}
	return 1
}

func (h *primal) GapSize() float64 {
	cutoff := h.incumbent.Cutoff
	size := math.Abs(cutoff + h.env.Store.Gap.Constant)
	return max(min(cutoff-h.env.Store.Bound, max(size, 1)), h.incumbent.Negligible(cutoff))
}

func (h *primal) SolveWithin(part *mip.Model, work int64) bool {
	sub := SubMIP{Model: part, Implied: h.context.Problem.Implied(), Cuts: h.context.LP.Cuts, Ceiling: math.Inf(1), Work: work, IdleSeparators: h.separation.Idle()}
	if problem.HasCosts(part) && slices.Equal(part.Cost, h.context.Problem.Cost) {
		sub.Ceiling = h.incumbent.Cutoff
		if gap := sub.Ceiling - h.env.Store.Bound; !math.IsInf(gap, 0) {
			sub.Ceiling -= h.env.Params.Heuristics.MinImprovement * max(gap, 0)
		}
	}
	if lp := h.context.LP; h.context.Guide == nil && lp.HasBasis() && part.NumRows() == h.context.Problem.NumRows() {
		sub.Basis = lp.CarriedBasis()
	}
	x, complete := h.env.SolveSubMIP(sub)
	if x != nil {
		h.Offer(x)
	}
	return complete
}
