package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

const (
	// A nogood may have baseNogoodLength bounds and nogoodShare of the integers: longer ones seldom propagate.
	baseNogoodLength = 20
	nogoodShare      = 0.2
	maxNogoodLength  = 200
	// maxNogoods is how many are held before the less useful half is forgotten.
	maxNogoods = 2000
	// learningShare is the most of the work that goes into analysing conflicts.
	learningShare = 0.1
	// Nogoods are reviewed after reviewSolves LPs. A failure spares one LP and a deduction deductionWorth of
	// one. If they cost toleratedSolves more than that they are distrusted further, up to maxDistrust.
	reviewSolves, toleratedSolves = 500, 10
	deductionWorth                = 0.1
	maxDistrust                   = 6
)

// learning is what the search keeps from dead ends and from the objective.
type learning struct {
	// cutoffRows are the domain's rows whose side moves with the cutoff.
	cutoffRows []cutoffRow
	// rootBounds hold everywhere, and wait for the search to pass through depth 0. So does rootStale.
	rootBounds []domain.Bound
	rootStale  bool
	// exhausted is set once nothing at all is left to search.
	exhausted    bool
	keptNogoods  int
	learningWork int64
	// distrust is how often the room for nogoods and the share for learning have been halved.
	distrust int
	proofs   proofs
}

// cutoffRow has the side constant + cutoff.
type cutoffRow struct {
	row      int
	constant float64
}

// addCutoffRow has the domain propagate a bound's proof. For the root's LP that
// is reduced-cost fixing, again with each better incumbent.
func (s *search) addCutoffRow(proof *relax.Proof) {
	row := s.domain.AddRow(proof.Index, proof.Value, safe.AddUp(proof.Side, s.strict))
	s.cutoffRows = append(s.cutoffRows, cutoffRow{row, proof.Side})
}

func (s *search) tightenCutoffRows() {
	for _, r := range s.cutoffRows {
		s.domain.SetSide(r.row, safe.AddUp(r.constant, s.strict))
	}
}

// refreshRoot imposes at depth 0, where the domain must be, what has been learnt below it.
func (s *search) refreshRoot() bool {
	d := s.domain
	for _, b := range s.rootBounds {
		d.Tighten(b)
	}
	s.rootBounds, s.rootStale = s.rootBounds[:0], false
	if s.tooManyProofs() {
		s.forgetOldProofs()
	}
	s.tightenCutoffRows()
	if s.tooManyNogoods() {
		d.ForgetNogoods(s.nogoodRoom() / 2)
	}
	if !d.Propagate() {
		s.exhausted = true
	}
	s.auditDomain("propagation at the root")
	return !s.exhausted
}

// Propagate reports whether the domain stands after propagation, and learns from it if not.
func (s *search) Propagate() bool {
	if s.domain.Propagate() {
		return true
	}
	s.learn(func(limit int) { s.domain.LearnFailure(limit, s.keepConflict) })
	return false
}

// SolveLP solves the relaxation up to the cutoff, and learns from it if it is infeasible or beyond.
func (s *search) SolveLP(iterations int) mip.Status {
	s.pace()
	if s.treeSolves++; s.treeSolves%reviewSolves == 0 {
		s.reviewNogoods()
	}
	status := s.lp.Solve(s.ctx, iterations, s.cutoff)
	switch {
	case status == mip.Infeasible:
		s.learn(func(limit int) {
			if proof := s.lp.InfeasibilityProof(); proof != nil {
				s.domain.LearnProof(proof.Index, proof.Value, proof.Side, limit, s.keepConflict)
				s.keepProof(proof, false)
			}
		})
	case status == mip.ObjectiveLimit && s.lp.Estimate() > s.strict:
		s.learn(func(limit int) {
			if proof := s.lp.BoundProof(); proof != nil {
				s.domain.LearnProof(proof.Index, proof.Value, safe.AddUp(proof.Side, s.strict), limit, s.keepConflict)
				s.keepProof(proof, true)
			}
		})
	}
	return status
}

// learn runs an analysis, if the budget allows, with the longest nogood that is wanted.
func (s *search) learn(analyse func(limit int)) {
	if s.accounts.conflicts.off || s.domain.Depth() == 0 || float64(s.learningWork) > learningShare*float64(s.Work()>>s.distrust) {
		return
	}
	defer s.ledger.leave(s.ledger.enter(s.accounts.conflicts))
	before := s.domain.Work
	analyse(min(baseNogoodLength+int(nogoodShare*float64(len(s.problem.Integers))), maxNogoodLength))
	s.learningWork += s.domain.Work - before
}

func (s *search) keepConflict(bounds []domain.Bound) {
	s.auditConflict(bounds)
	s.accounts.conflicts.Found++
	if s.addConflict(bounds); s.inCrew() && len(bounds) <= maxSharedConflict {
		s.seat.sent.conflicts = append(s.seat.sent.conflicts, slices.Clone(bounds))
	}
}

func (s *search) addConflict(bounds []domain.Bound) {
	s.costs.ObserveConflict(bounds)
	switch len(bounds) {
	case 0:
		s.exhausted = true
	case 1:
		s.rootBounds, s.rootStale = append(s.rootBounds, s.domain.Opposite(bounds[0])), true
	default:
		s.domain.AddNogood(bounds, false)
		s.rootStale = s.rootStale || s.tooManyNogoods()
	}
}

func (s *search) nogoodRoom() int { return maxNogoods >> s.distrust }

func (s *search) tooManyNogoods() bool { return s.domain.NumNogoods() > s.keptNogoods+s.nogoodRoom() }

// reviewNogoods sets what the nogoods have cost since the last review against the LPs that they have spared.
func (s *search) reviewNogoods() {
	tally := s.domain.Nogoods
	s.domain.Nogoods = domain.NogoodTally{}
	solveWork := float64(s.lp.Work()-s.rootLPWork) / float64(s.treeSolves)
	if spared := float64(tally.Failures) + deductionWorth*float64(tally.Deductions); float64(tally.Work) > (spared+toleratedSolves)*solveWork {
		s.distrust = min(s.distrust+1, maxDistrust)
	} else if float64(tally.Work) < spared*solveWork {
		s.distrust = max(s.distrust-1, 0)
	}
	s.rootStale = s.rootStale || s.tooManyNogoods()
}

// fixByReducedCosts tightens, at node n, the integers that cannot move far without passing the cutoff.
func (s *search) fixByReducedCosts(n *node) {
	if s.accounts.reducedCosts.off || math.IsInf(s.strict, 1) {
		return
	}
	s.accounts.reducedCosts.Calls++
	s.lp.FixByReducedCosts(s.strict, func(b domain.Bound) {
		s.accounts.reducedCosts.Found++
		s.impose(n, b)
	})
	s.auditDomain("reduced-cost fixing")
}
