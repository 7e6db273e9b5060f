package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/mip"
)

const (
	// maxNesting is the depth of sub-MIPs at which no more are started.
	maxNesting = 2
	// minImprovement is the share of the gap by which a sub-MIP must beat the incumbent: smaller gains are not worth its nodes.
	minImprovement = 0.01
	// subNodeLimit ends a sub-MIP that is no longer a quick look.
	subNodeLimit = 150
	// maxPolishes ends a run of improvements, which over wide integers may gain one unit each.
	maxPolishes = 20
)

// primal is the state of the search for solutions.
type primal struct {
	workshop *heuristics.Workshop
	// unpolished is set while the incumbent has not been through the heuristics that improve one.
	unpolished bool
}

func (s *search) setUpHeuristics(w *heuristics.Workshop) {
	s.workshop = w
	if s.portfolio == nil {
		s.portfolio = slices.DeleteFunc(heuristics.Portfolio(), func(h *heuristics.Entry) bool {
			return s.ledger.account(h.Name).off || h.Nested && s.nesting >= maxNesting
		})
	}
}

// runHeuristics runs those that are due, and reports whether any did.
func (s *search) runHeuristics(now heuristics.Moment) (ran bool) {
	needsLP := now != heuristics.BeforeLP && now != heuristics.Improved
	for _, h := range s.portfolio {
		if !h.Due(s.workshop, now) {
			continue
		}
		if s.limitReached() != mip.Unknown || s.exhausted || needsLP && !s.ready() {
			return true
		}
		account := s.ledger.account(h.Name)
		outer := s.ledger.enter(account)
		if h.Run(s.ctx, s.workshop, now) {
			account.Found++
		}
		s.ledger.leave(outer)
		ran = true
	}
	return ran
}

// ready reports whether the current node is still open, with its LP solved.
func (s *search) ready() bool {
	if s.domain.Depth() == 0 && s.rootStale && !s.refreshRoot() {
		return false
	}
	return s.Propagate() && s.lp.Solve(s.ctx, 0, s.cutoff) == mip.Optimal
}

// polish tries to improve a new incumbent, and reports whether it did.
func (s *search) polish() bool {
	before := s.best.Objective
	for pass := 0; s.unpolished && pass < maxPolishes; pass++ {
		s.unpolished = false
		s.runHeuristics(heuristics.Improved)
	}
	s.unpolished = false
	return s.best.Objective < before
}

// SolveWithin searches a part of the problem as a sub-MIP, which starts with the LP's cuts. It reports whether it searched all of it.
func (s *search) SolveWithin(part *mip.Model, work int64) bool {
	sub := s.subSolver(part, subNodeLimit, work)
	if problem.HasCosts(part) {
		if sub.ceiling = s.cutoff; !math.IsInf(s.cutoff-s.bound, 0) {
			sub.ceiling -= minImprovement * max(s.cutoff-s.bound, 0)
		}
	}
	sub.stage = sub.firstStage()
	sub.stage.cuts, sub.stage.implied = s.lp.Cuts, s.problem.Implied()
	status := s.solveSub(sub)
	if sub.best.Values != nil {
		s.Offer(sub.best.Values)
	}
	return status == mip.Optimal || status == mip.Infeasible
}

// subSolver returns a solver for a part of this one's work.
func (s *solver) subSolver(m *mip.Model, nodes, work int64) *solver {
	options := s.options.inner()
	options.NodeLimit, options.Seed, options.NoPresolve = nodes, s.random.Uint64(), false
	if options.NodeLP == Auto {
		options.NodeLP = Simplex
	}
	sub := newSolver(s.ctx, m, options)
	sub.nesting, sub.workLimit, sub.gap.Constant = s.nesting+1, max(work, 1), s.gap.Constant
	sub.seat, sub.onPace, sub.outerWork = s.seat, s.onPace, s.clock()
	if s.workLimit > 0 {
		sub.workLimit = max(min(work, s.workLimit-s.spent().work), 1)
	}
	return sub
}

// Completing a start may take so many nodes, and so much work for each nonzero.
const startNodes, startWork = 1000, 100_000

// tryStart makes an incumbent of the caller's start. What it leaves open is
// searched for; if that fails, so is the solution nearest to it.
func (s *solver) tryStart() {
	start, m := s.options.Start, s.original
	if start == nil {
		return
	}
	defer s.ledger.leave(s.ledger.enter(s.ledger.account("start")))
	if !slices.ContainsFunc(start, math.IsNaN) && s.consider(start, "start") < math.Inf(1) {
		return
	}
	fixed, nearest := m.Clone(), m.Clone()
	clear(nearest.Cost)
	for j, v := range start {
		if !m.Integer[j] || math.IsNaN(v) {
			continue
		}
		v = min(max(math.Round(v), math.Ceil(m.ColLower[j])), math.Floor(m.ColUpper[j]))
		if math.Abs(v) >= mip.Infinity {
			continue
		}
		fixed.ColLower[j], fixed.ColUpper[j] = v, v
		if v <= m.ColLower[j] {
			nearest.Cost[j] = 1
		} else if v >= m.ColUpper[j] {
			nearest.Cost[j] = -1
		}
	}
	for _, model := range []*mip.Model{fixed, nearest} {
		sub := s.subSolver(model, startNodes, startWork*int64(m.NumNonzeros()+m.NumCols()))
		s.solveSub(sub)
		if sub.best.Values != nil && s.consider(sub.best.Values, "start") < math.Inf(1) {
			return
		}
	}
}
