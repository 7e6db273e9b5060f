package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/mip"
)

const (
	// A round of cuts stalls if it adds less than stallShare to what the rounds before it gained.
	stallShare = 0.005
	maxStalls  = 3
	// The most rounds at the root, and at the root of a sub-MIP.
	maxRounds, maxSubRounds = 100, 5
	// The root's cuts may take cutLoopFactor times the work before them, and cutLoopAllowance.
	cutLoopFactor    = 10
	cutLoopAllowance = 300_000_000
	// rootIdleSolves is how many solves a cut may stay slack at the root.
	rootIdleSolves = 2
)

// solveRoot tightens the root's relaxation and looks for first solutions. It
// returns mip.Unknown if a tree or a restart is to follow.
func (s *search) solveRoot() mip.Status {
	s.auditCuts(s.stage.cuts, "a restart")
	if !s.refreshRoot() {
		return mip.Optimal
	}
	s.runHeuristics(heuristics.BeforeLP)
	if err := s.lp.AddCuts(s.round.Adopt(s.stage.cuts)); err != nil {
		s.fail(err)
	}
	s.modelRows, s.modelCutoffRows = s.domain.NumRows(), len(s.cutoffRows)
	for _, step := range []func() mip.Status{s.relaxRoot, s.cutRoot, s.searchRoot} {
		if status := step(); status != mip.Unknown || s.restartDue || s.blindNodes > 0 {
			return status
		}
	}
	return mip.Unknown
}

// relaxRoot brings the root's bounds and LP up to date. It returns mip.Unknown if the root stays open.
func (s *search) relaxRoot() mip.Status {
	if !s.refreshRoot() {
		return mip.Optimal
	}
	switch status := s.SolveLP(0); status {
	case mip.Optimal:
	case mip.ObjectiveLimit:
		s.close(&node{bound: s.lp.Bound()})
		return mip.Optimal
	case mip.Infeasible:
		s.close(&node{bound: math.Inf(1)})
		return mip.Optimal
	case mip.NumericalTrouble:
		s.blindNodes++
		return mip.Unknown
	default:
		return status
	}
	s.bound = max(s.bound, s.roundedBound(s.lp.Bound()))
	s.fractional = s.problem.AppendFractional(s.fractional[:0], s.lp.Values())
	if s.workshop.RoundFreely(s.lp.Values(), s.fractional) || s.polish() {
		return s.relaxRoot()
	}
	return s.limitReached()
}

// cutRoot adds rounds of cuts until they stall.
func (s *search) cutRoot() mip.Status {
	rounds, limit := maxRounds, (1+cutLoopFactor)*s.Work()+cutLoopAllowance
	if s.nesting > 0 {
		rounds = maxSubRounds
	}
	first, stalls := s.lp.Bound(), 0
	for round := 0; round < rounds && stalls < maxStalls && len(s.fractional) > 0 && s.Work() < limit; round++ {
		s.report("")
		before := s.lp.Bound()
		s.runHeuristics(heuristics.CutRound)
		s.probeFractional()
		s.propagateRootLP()
		if status := s.relaxRoot(); status != mip.Unknown || s.blindNodes > 0 {
			return status
		}
		if s.restartDue = s.fixedEnough(earlyRestartShare); s.restartDue || !s.separate(rootEffort) {
			break
		}
		if status := s.relaxRoot(); status != mip.Unknown || s.blindNodes > 0 {
			return status
		}
		s.lp.AgeCuts()
		gain := s.lp.Bound() - before
		if stalls++; gain > stallShare*(s.lp.Bound()-first) && gain > objectiveNoise*max(1, math.Abs(before)) {
			stalls = 0
		}
		s.lp.DropIdleCuts(rootIdleSolves)
		if status := s.relaxRoot(); status != mip.Unknown || s.blindNodes > 0 {
			return status
		}
	}
	s.lp.DropIdleCuts(0)
	s.rootCuts = slices.Clone(s.lp.Cuts)
	return s.relaxRoot()
}

// searchRoot runs the heuristics on the finished root, and sees whether their solutions fix enough for a restart.
func (s *search) searchRoot() mip.Status {
	s.propagateRootLP()
	if status := s.relaxRoot(); status != mip.Unknown || s.blindNodes > 0 || len(s.fractional) == 0 {
		return status
	}
	s.runHeuristics(heuristics.RootEnd)
	status := s.relaxRoot()
	s.restartDue = s.fixedEnough(rootRestartShare)
	return status
}

// propagateRootLP has the domain propagate the LP's cuts and reduced costs, in place of those of earlier rounds.
func (s *search) propagateRootLP() {
	s.domain.TruncateRows(s.modelRows)
	s.cutoffRows = s.cutoffRows[:s.modelCutoffRows]
	for _, cut := range s.lp.Cuts {
		if len(cut.Index) <= maxPropagatedCut {
			s.domain.AddRow(cut.Index, cut.Value, cut.Side)
		}
	}
	if !s.accounts.reducedCosts.off {
		s.addCutoffRow(s.lp.BoundProof())
	}
}

// maxPropagatedCut is the length past which a cut costs more to propagate than it gives.
const maxPropagatedCut = 30
