package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/mip"
)

const (
	// A round of cuts stalls if it adds less than stallShare to what all rounds
	// have gained, and closes less than stallGapShare of the gap. Below minGapShare it always does.
	minGapShare   = 0.002
	stallShare    = 0.003
	stallGapShare = 0.03
	// A cut loop ends after maxStalls of them in a row. A bound that has hardly moved may rest on a
	// wide face of equal optima, which takes more rounds to cut through: it gets maxPatientStalls.
	maxStalls, maxPatientStalls = 3, 12
	// The most rounds at the root, and at the root of a sub-MIP.
	maxRounds, maxSubRounds = 100, 3
	// Each of the two cut loops may take its factor times the work before it, and its allowance.
	briefCutFactor, briefCutAllowance       = 2, 40_000_000
	thoroughCutFactor, thoroughCutAllowance = 2, 200_000_000
	// A round that closes payingShare of the gap to an incumbent does not count against that.
	payingShare = 0.01
	// The heuristics run again if the second loop closes searchAgainShare of the gap.
	searchAgainShare = 0.3
	// maxRootPasses is how often in a row a new incumbent has the root solved again.
	maxRootPasses = 100
	// rootIdleSolves is how many solves a cut may stay slack at the root.
	rootIdleSolves = 2
	// Cuts are futile if they close less than futileShare of the gap. Then only the short ones stay.
	futileShare = 0.03
	shortCut    = 10
	// maxPropagatedCut is the length past which a cut costs more to propagate than it gives.
	maxPropagatedCut = 30
)

// solveRoot tightens the root's relaxation and looks for first solutions. It
// returns mip.Unknown if a tree or a restart is to follow.
func (s *search) solveRoot() mip.Status {
	s.auditCuts(s.stage.cuts, "a restart")
	if !s.refreshRoot() {
		return mip.Optimal
	}
	defer s.sendScouts()()
	s.runHeuristics(heuristics.BeforeLP)
	if err := s.lp.AddCuts(s.round.Adopt(s.stage.cuts)); err != nil {
		s.fail(err)
	}
	s.modelRows, s.modelCutoffRows = s.domain.NumRows(), len(s.cutoffRows)
	if status := s.relaxRoot(); s.rootEnded(status) {
		return status
	}
	s.uncutBound = min(s.uncutBound, s.lp.Estimate())
	for _, step := range []func() mip.Status{s.cutBriefly, s.searchRoot, s.cutThoroughly, s.dropFutileCuts} {
		status := step()
		if status == mip.Unknown && s.hearScouts() {
			status = s.relaxRoot()
		}
		if s.rootCuts = slices.Clone(s.lp.Cuts); s.rootEnded(status) {
			return status
		}
	}
	return mip.Unknown
}

// relaxRoot brings the root's bounds and LP up to date. It returns mip.Unknown if the root stays open.
func (s *search) relaxRoot() mip.Status {
	for pass := 0; ; pass++ {
		if !s.refreshRoot() {
			return mip.Optimal
		}
		status, bound := s.lp.Certify(s.ctx, s.SolveLP(0), s.cutoff)
		switch status {
		case mip.Optimal:
		case mip.ObjectiveLimit, mip.Infeasible:
			s.close(&node{bound: bound})
			return mip.Optimal
		case mip.NumericalTrouble:
			s.failedLPs++
			return mip.Unknown
		default:
			return status
		}
		s.bound = max(s.bound, s.roundedBound(bound))
		s.listFractional()
		improved := pass < maxRootPasses && (s.workshop.RoundFreely(s.lp.Values(), s.fractional) || s.polish())
		if !improved && !s.enforceLazy() || s.mustStop() {
			return s.limitReached()
		}
	}
}

// rootEnded reports whether a step's status, or a failed LP, ends the work at the root.
func (s *search) rootEnded(status mip.Status) bool {
	return status != mip.Unknown || s.failedLPs > 0 || s.restartDue
}

// cutBriefly is the cut loop before the heuristics, whose solutions may shrink the model and spare it the rest.
func (s *search) cutBriefly() mip.Status {
	return s.cutRoot(briefCutFactor*s.lp.Work() + briefCutAllowance)
}

// cutThoroughly takes the cut loop up again, now that the gap is better known.
func (s *search) cutThoroughly() mip.Status {
	s.stalls = min(s.stalls, maxStalls-1)
	s.patient = s.patient || s.nesting == 0 && s.best.Values != nil && s.cutsGainedLittle()
	bound := s.lp.Estimate()
	if status := s.cutRoot(thoroughCutFactor*s.Work() + thoroughCutAllowance); s.rootEnded(status) {
		return status
	}
	if s.lp.Estimate()-bound > searchAgainShare*s.gapAbove(bound) {
		return s.searchRoot()
	}
	s.propagateRootLP()
	status := s.relaxRoot()
	s.restartDue = s.fixedEnough(rootRestartShare)
	return status
}

// cutRoot adds rounds of cuts until they stall or have taken so much work.
func (s *search) cutRoot(work int64) mip.Status {
	rounds, stalls, limit := maxRounds, maxStalls, s.Work()+work
	if s.nesting > 0 {
		rounds = maxSubRounds
	} else if s.patient {
		stalls = maxPatientStalls
	}
	for ; s.rounds < rounds && s.stalls < stalls && len(s.fractional) > 0 && s.Work() < limit; s.rounds++ {
		before, began := s.lp.Estimate(), s.Work()
		if status := s.cutRound(); s.rootEnded(status) {
			return status
		}
		gain := s.lp.Estimate() - before
		if s.stalls++; gain > s.wantedGain(before) {
			s.stalls = 0
		}
		if gain > payingShare*(s.cutoff-before) {
			limit += s.Work() - began
		}
	}
	s.lp.DropIdleCuts(0)
	return s.relaxRoot()
}

// wantedGain returns what a round must add to the bound not to count as a stall.
func (s *search) wantedGain(bound float64) float64 {
	gained, gap := bound-s.uncutBound, s.cutoff-bound
	likelyGap := min(gap, max(guessedGap*math.Abs(bound), gained))
	return max(min(stallShare*gained, stallGapShare*gap), minGapShare*likelyGap, objectiveNoise*max(1, math.Abs(bound)))
}

// cutRound rounds, probes and separates the root's LP solution once.
func (s *search) cutRound() mip.Status {
	s.report("")
	s.saveNowAndThen()
	s.runHeuristics(heuristics.CutRound)
	if status := s.relaxRoot(); s.rootEnded(status) {
		return status
	}
	s.probeFractional()
	s.propagateRootLP()
	status := s.relaxRoot()
	if s.restartDue = s.fixedEnough(earlyRestartShare); s.rootEnded(status) {
		return status
	}
	if !s.separate(s.rootSeparatorWork(), maxRootCuts) {
		s.stalls++
	}
	if status := s.relaxRoot(); s.rootEnded(status) {
		return status
	}
	s.lp.AgeCuts()
	s.lp.DropIdleCuts(rootIdleSolves)
	return s.relaxRoot()
}

// searchRoot runs the heuristics on the root, and sees whether their solutions fix enough for a restart.
func (s *search) searchRoot() mip.Status {
	s.propagateRootLP()
	if status := s.relaxRoot(); s.rootEnded(status) || len(s.fractional) == 0 {
		return status
	}
	s.runHeuristics(heuristics.RootEnd)
	status := s.relaxRoot()
	s.restartDue = s.fixedEnough(rootRestartShare)
	return status
}

// dropFutileCuts takes the long cuts out if all of them closed almost none of the gap: they would only slow the nodes.
func (s *search) dropFutileCuts() mip.Status {
	if !s.cutsGainedLittle() {
		return mip.Unknown
	}
	s.cutsAreFutile, s.patient = true, false
	s.lp.DropLongCuts(shortCut)
	return s.relaxRoot()
}

func (s *search) cutsGainedLittle() bool {
	return s.lp.Estimate()-s.uncutBound <= futileShare*s.gapAbove(s.uncutBound)
}

// propagateRootLP has the domain propagate the LP's cuts and reduced costs, in place of those of earlier rounds.
func (s *search) propagateRootLP() {
	s.truncateRows(s.modelRows, s.modelCutoffRows)
	for _, cut := range s.lp.Cuts {
		if len(cut.Index) <= maxPropagatedCut {
			s.domain.AddRow(cut.Index, cut.Value, cut.Side)
		}
	}
	if s.accounts.reducedCosts.off {
		return
	}
	if proof := s.lp.BoundProof(); proof != nil {
		s.addCutoffRow(proof)
	}
}
