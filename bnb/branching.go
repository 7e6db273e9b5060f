package bnb

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// A pseudocost is trusted after so many samples, or fewer as the budget runs out.
	reliableSamples = 8
	// Strong branching may take strongShare of the other work, and strongAllowance times the model's size.
	strongShare     = 0.4
	strongAllowance = 20_000
	// lookahead is how many trials in a row may fail to find a better candidate.
	lookahead = 8
	// A trial that moves neither bound counts as degenerateIdle more: such an LP will say little about the rest.
	degenerateIdle = 2
	// A trial gets twice a node's average iterations, within these limits. The average needs averagedSolves.
	minTrialIterations, maxTrialIterations = 10, 60
	averagedSolves                         = 10
	// A sub-MIP's tree is too short to repay more than one sample, or more than subStrongShare of the budget.
	subStrongShare = 0.25
	// upBias is added to a fraction when the first child is chosen: rounding up reaches a solution sooner.
	upBias = 0.3
)

// branching is the state of reliability branching.
type branching struct {
	candidates                 []candidate
	triedAt                    []trial // for each column
	strongWork                 int64
	nodeIterations, nodeSolves int64
	// blindNodes counts the branchings with no fraction to go by.
	blindNodes, failedLPs int
	trialFractions        []int32
}

// candidate is a column to branch on, at a fractional value.
type candidate struct {
	col                int32
	value, score       float64
	downBound, upBound float64
	// blind is set if the value is not the LP's.
	blind bool
}

// trial is the outcome of strong branching on a column at one node.
type trial struct {
	at                               int64 // the count of nodes solved, then
	value, downBound, upBound, score float64
}

// chooseBranching picks the best candidate by pseudocosts, and tries those that
// are not yet reliable. It does not decide if a trial tightened the node instead.
func (s *search) chooseBranching(n *node) (best candidate, decided bool) {
	if !s.listCandidates(n) {
		return best, false
	}
	best = s.candidates[0]
	best.score = -1
	reliable, untried := s.reliability(), s.candidates[:0]
	for _, c := range s.candidates {
		if s.costs.Samples(c.col) < reliable && s.triedAt[c.col].at != s.nodes {
			untried = append(untried, c)
		} else if c.score > best.score {
			best = c
		}
	}
	if len(untried) == 0 || len(s.fractional) == 1 {
		if best.score < 0 && len(untried) > 0 {
			best = untried[0]
		}
		return best, true
	}
	slices.SortFunc(untried, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	return s.tryCandidates(n, untried, best)
}

// listCandidates scores the fractional columns. It fails if the LP's solution has left the node's bounds.
func (s *search) listCandidates(n *node) bool {
	x, d := s.lp.Values(), s.domain
	s.candidates = s.candidates[:0]
	for _, j := range s.fractional {
		if x[j] < d.Lower[j] || x[j] > d.Upper[j] {
			return false
		}
		c := candidate{col: j, value: x[j], downBound: n.bound, upBound: n.bound}
		if t := &s.triedAt[j]; t.at == s.nodes {
			c.score = t.score
		} else {
			down, up := s.costs.Gains(j, x[j]-math.Floor(x[j]))
			c.score = s.costs.Score(j, down, up)
		}
		s.candidates = append(s.candidates, c)
	}
	s.domain.Work += int64(20 * len(s.fractional))
	return true
}

// reliability returns the samples that a pseudocost needs now.
func (s *search) reliability() float64 {
	if s.accounts.strongBranching.off {
		return 0
	}
	size := float64(s.problem.Size())
	budget := strongShare*float64(s.Work()-s.strongWork) + strongAllowance*size
	samples := float64(reliableSamples)
	if s.nesting > 0 {
		budget, samples = subStrongShare*budget, 1
	}
	return min(samples, max(0, 2*samples*(1-float64(s.strongWork)/budget)))
}

// tryCandidates solves both children of each candidate, in part, until the best has stood for a while.
func (s *search) tryCandidates(n *node, untried []candidate, best candidate) (_ candidate, decided bool) {
	defer s.ledger.leave(s.ledger.enter(s.accounts.strongBranching))
	before, objective := s.Work(), s.lp.Estimate()
	s.lp.Save()
	defer func() {
		s.lp.Release()
		s.strongWork += s.Work() - before
	}()
	for idle, k := 0, 0; k < len(untried) && idle < lookahead && (k == 0 || s.ctx.Err() == nil); k++ {
		c := untried[k]
		down, up := domain.Rounding(c.col, c.value, false), domain.Rounding(c.col, c.value, true)
		var downGain, upGain float64
		if upGain, c.upBound = s.tryBranch(up, up.Value-c.value, objective); s.isPast(c.upBound) {
			s.exclude(n, up, c.upBound)
			return best, false
		}
		if downGain, c.downBound = s.tryBranch(down, c.value-down.Value, objective); s.isPast(c.downBound) {
			n.bound = max(n.bound, min(c.upBound, c.downBound))
			s.exclude(n, down, c.downBound)
			return best, false
		}
		n.bound = max(n.bound, min(c.upBound, c.downBound))
		c.score = s.costs.Score(c.col, downGain, upGain)
		s.triedAt[c.col] = trial{s.nodes, c.value, c.downBound, c.upBound, c.score}
		if idle++; c.score > best.score {
			best, idle = c, 0
		}
		if max(downGain, upGain) <= s.closeEnough(objective) {
			idle += degenerateIdle
		}
	}
	return best, true
}

// tryBranch returns what the child b adds to the objective, and a proved bound for it. It leaves the domain and the LP as they were.
func (s *search) tryBranch(b domain.Bound, distance, objective float64) (gain, bound float64) {
	d := s.domain
	defer d.Backtrack(d.Depth())
	before := len(d.Trail())
	if d.Decide(b); !s.Propagate() {
		s.costs.ObserveCutoff(b)
		return 0, math.Inf(1)
	}
	s.costs.ObserveInferences(b, len(d.Trail())-before-1)
	defer s.lp.Restore()
	iterations := min(max(2*s.nodeIterations/max(s.nodeSolves, 1), minTrialIterations), maxTrialIterations)
	if s.nodeSolves < averagedSolves {
		iterations = maxTrialIterations
	}
	status := s.SolveLP(int(iterations))
	bound = s.lp.ProvedBound(status, s.cutoff)
	switch status {
	case mip.Infeasible:
		s.costs.ObserveCutoff(b)
	case mip.Optimal, mip.ObjectiveLimit, mip.IterationLimit:
		gain = max(s.lp.Estimate()-objective, 0)
		s.costs.ObserveGain(b, distance, gain)
	}
	if status == mip.Optimal {
		s.trialFractions = s.problem.AppendFractional(s.trialFractions[:0], s.lp.Values())
		s.workshop.RoundFreely(s.lp.Values(), s.trialFractions)
	}
	return gain, bound
}

// exclude removes from node n the branch b, whose bound is past the cutoff.
func (s *search) exclude(n *node, b domain.Bound, bound float64) {
	s.accounts.strongBranching.Found++
	s.concede(bound)
	s.auditExclusion(b, bound)
	s.impose(n, s.domain.Opposite(b))
}

// branch opens the two children of node n, the more promising one on top.
func (s *search) branch(n *node, c candidate) {
	if t := &s.triedAt[c.col]; t.at == s.nodes && !c.blind && t.value == c.value {
		c.downBound, c.upBound = t.downBound, t.upBound
	}
	fraction := c.value - math.Floor(c.value)
	down := &node{parent: n, depth: n.depth + 1, bound: max(n.bound, c.downBound), branch: domain.Rounding(c.col, c.value, false)}
	up := &node{parent: n, depth: n.depth + 1, bound: max(n.bound, c.upBound), branch: domain.Rounding(c.col, c.value, true)}
	down.estimate, up.estimate = n.estimate, n.estimate
	if !c.blind {
		n.objective = s.lp.Estimate()
		down.distance, up.distance = fraction, 1-fraction
		downGain, upGain := s.costs.Gains(c.col, fraction)
		rest := s.estimate() - min(downGain, upGain)
		down.estimate, up.estimate = max(rest+downGain, down.bound), max(rest+upGain, up.bound)
		if s.open.bytes < maxStartBytes {
			down.start = s.lp.Start()
			up.start = down.start
		}
	}
	first, second := down, up
	if s.prefersUp(c, fraction) {
		first, second = up, down
	}
	second.serial, first.serial = s.serial+1, s.serial+2
	s.serial += 2
	s.open.push(second)
	s.open.push(first)
}

// estimate guesses the best objective below the current node: each fraction costs its cheaper rounding.
func (s *search) estimate() float64 {
	x, sum := s.lp.Values(), s.lp.Estimate()
	for _, j := range s.fractional {
		sum += min(s.costs.Gains(j, x[j]-math.Floor(x[j])))
	}
	return sum
}

// prefersUp picks the child that implies more, which reaches a leaf sooner, unless the value leans far the other way.
func (s *search) prefersUp(c candidate, fraction float64) bool {
	down, up := s.costs.Inferences(c.col)
	return (up+1)*(fraction+upBias) >= (down+1)*(1-fraction)
}
