package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/mip"
)

const (
	// A plunge goes on through nodes whose bound is within plungeShare of the gap, up to maxPlunge of them.
	plungeShare = 0.3
	maxPlunge   = 200
	// Every bestBoundEvery-th plunge starts at the best bound, and the others at the best estimate.
	bestBoundEvery = 10
	// depthFirstShare is the share of the memory limit past which the search goes depth-first.
	depthFirstShare = 0.8
	// maxStartBytes is the size of the frontier past which new nodes keep no warm start.
	maxStartBytes = 256 << 20
	// A node is solved again at most basePasses times, and once for each integer, before it must branch.
	// Strong branching could otherwise shave a wide column one unit at a time.
	basePasses = 20
)

// tree is the state of the walk through the nodes.
type tree struct {
	open frontier
	// path leads from below the root to the node whose bounds the domain has.
	path, replay []*node
	// solved is the node whose LP the solver last held.
	solved          *node
	serial, plunges int64
	plungeNodes     int
	// done is the share of the tree that is closed, counting each branch as half of its parent.
	done       float64
	restartDue bool

	// The root ended with inTree set, this start and so much work. treeSolves counts the LP solves since.
	inTree                           bool
	rootStart                        *relax.Start
	rootWork, rootLPWork, treeSolves int64
	// away, unless nil, lists the open nodes that other threads or processes hold.
	away           func() []*node
	openElsewhere  int
	bytesElsewhere int64
}

// enterTree marks the end of the root.
func (s *search) enterTree() {
	if s.options.Threads > 1 && s.failedLPs == 0 && !s.exhausted {
		s.rootStart = s.lp.Start()
	}
	if s.options.NodeLP == InteriorPoint {
		s.lp.UseInterior()
	}
	s.inTree, s.rootWork, s.rootLPWork, s.treeSolves = true, s.Work(), s.lp.Work(), 0
}

// explore solves nodes until none is left, a limit is reached, or a restart is due, which is mip.Unknown.
func (s *search) explore() mip.Status {
	for !s.exhausted {
		if s.trimFrontier(); s.open.size() == 0 {
			break
		}
		s.bound = max(s.bound, s.roundedBound(s.open.bound()))
		if status := s.treeLimitReached(); status != mip.Unknown || s.restartDue {
			return status
		}
		switch s.reportNowAndThen(); {
		case s.clusterIsDue():
			s.searchWithCluster()
		case s.crewIsDue():
			s.searchWithCrew()
		default:
			s.solveGuarded(s.nextNode())
		}
	}
	return mip.Optimal
}

// treeLimitReached is limitReached with the limit on memory.
func (s *search) treeLimitReached() mip.Status {
	status := s.limitReached()
	if status == mip.Unknown && s.memoryPast(1) {
		return mip.MemoryLimit
	}
	return status
}

// memoryPast reports whether the open nodes take more than a share of their limit.
func (s *search) memoryPast(share float64) bool {
	return s.options.MemoryLimit > 0 && float64(s.open.bytes+s.bytesElsewhere) > share*float64(s.options.MemoryLimit)
}

// adopt makes a node from elsewhere one of the waiting ones.
func (s *search) adopt(n *node) {
	s.serial++
	n.serial = s.serial
	s.open.put(n)
}

// trimFrontier closes the open nodes at hand that the cutoff has passed.
func (s *search) trimFrontier() {
	f := &s.open
	for len(f.stack) > 0 && f.top().bound > s.cutoff {
		s.close(f.pop())
	}
	for f.waiting() > 0 && f.byBound.last().bound > s.cutoff {
		s.close(f.take(f.byBound.last()))
	}
}

// nextNode goes on with the plunge while its nodes are promising, and otherwise starts another.
func (s *search) nextNode() *node {
	f := &s.open
	for len(f.stack) > 0 {
		if s.worthPlunging(f.top()) {
			s.plungeNodes++
			return f.pop()
		}
		f.shelve()
	}
	s.plunges++
	s.plungeNodes = 0
	if s.plunges%bestBoundEvery == 0 {
		if !s.inCrew() {
			s.restartDue = s.treeIsWorthRestarting()
		}
		return f.take(f.byBound.first())
	}
	return f.take(f.byEstimate.first())
}

func (s *search) worthPlunging(n *node) bool {
	switch {
	case s.memoryPast(depthFirstShare):
		return true
	case n.parent == nil:
		return false
	case n.parent == s.solved && s.plunges%bestBoundEvery != 0:
		return true
	}
	return s.plungeNodes < maxPlunge && n.bound <= s.bound+plungeShare*(s.cutoff-s.bound)
}

// close ends a node whose bound is past the cutoff, or whose best solution has been offered.
func (s *search) close(n *node) {
	s.auditClosing(n)
	s.concede(n.bound)
	s.done += math.Ldexp(1, -int(n.depth))
}

// solveGuarded leaves the node open if solving it panics, so that a checkpoint still holds the whole tree.
func (s *search) solveGuarded(n *node) {
	if !s.guarded(func() { s.solveNode(n) }) {
		s.open.push(n)
	}
}

// solveNode closes a node or branches on it. It leaves it open if the solve must end first.
func (s *search) solveNode(n *node) {
	s.nodes++
	if !s.moveTo(n) || !s.fixOrbits(n) {
		s.closeEmpty(n)
		return
	}
	s.warmStart(n)
	for pass := 0; s.relax(n); pass++ {
		if pass > 0 && s.mustStop() {
			s.open.push(n)
			return
		}
		if s.enforceLazy() {
			continue
		}
		if len(s.fractional) == 0 {
			if s.settleWhole(n) {
				return
			}
			continue
		}
		if pass == 0 && s.improve(n) {
			continue
		}
		if pass > basePasses+len(s.problem.Integers) {
			s.bisect(n)
			return
		}
		if s.fixByReducedCosts(n); !s.Propagate() {
			s.closeEmpty(n)
			return
		}
		if choice, decided := s.chooseBranching(n); decided {
			s.branch(n, choice)
			return
		}
	}
}

// closeEmpty ends a node that holds nothing better than the incumbent.
func (s *search) closeEmpty(n *node) {
	if n.distance > 0 {
		s.costs.ObserveCutoff(n.branch)
	}
	n.bound = math.Inf(1)
	s.close(n)
}

// warmStart gives the LP the parent's basis, unless it is still near it.
func (s *search) warmStart(n *node) {
	near := s.solved != nil && !s.lp.Interior() && (n.parent == s.solved || n.parent == s.solved.parent)
	if !near && !s.lp.Interior() {
		// A new basis must be factorised anyway, so dropping rows costs little now.
		s.lp.DropIdleCuts(nodeIdleSolves)
	}
	if !near && n.start != nil {
		if err := s.lp.Resume(n.start); err != nil {
			s.fail(err)
		}
	}
	n.start, s.solved = nil, n
}

// relax propagates and solves the node's LP. It reports whether the node is still to be worked on.
func (s *search) relax(n *node) bool {
	if !s.Propagate() {
		s.closeEmpty(n)
		return false
	}
	s.auditDomain("propagation")
	before := s.lp.Iterations()
	status, bound := s.lp.Certify(s.ctx, s.SolveLP(0), s.cutoff)
	s.nodeIterations += s.lp.Iterations() - before
	s.nodeSolves++
	switch status {
	case mip.Optimal, mip.ObjectiveLimit:
	case mip.Infeasible:
		s.closeEmpty(n)
		return false
	case mip.TimeLimit, mip.Interrupted:
		s.open.push(n)
		return false
	default:
		n.bound = max(n.bound, bound)
		s.branchBlindly(n)
		return false
	}
	n.bound = max(n.bound, bound)
	if n.distance > 0 {
		gain := max(s.lp.Estimate()-n.parent.objective, 0)
		s.costs.ObserveGain(n.branch, n.distance, gain)
		s.branchGain, s.branchings = s.branchGain+min(gain/s.gapAbove(n.parent.objective), 1), s.branchings+1
		n.distance = 0
	}
	if status == mip.ObjectiveLimit || n.bound > s.cutoff {
		s.close(n)
		return false
	}
	s.lp.AgeCuts()
	s.listFractional()
	return true
}

// listFractional leaves out a value that is fractional only because it oversteps a bound: it offers nothing to branch on.
func (s *search) listFractional() {
	x := s.lp.Values()
	s.fractional = slices.DeleteFunc(s.problem.AppendFractional(s.fractional[:0], x), func(j int32) bool {
		lower, upper := s.lp.Bounds(j)
		return x[j] < lower || x[j] > upper
	})
}

// improve gives cuts and heuristics their turn at a node, and reports whether its LP must be looked at again.
func (s *search) improve(n *node) bool {
	changed := s.workshop.RoundFreely(s.lp.Values(), s.fractional)
	if s.plungeNodes == 0 && n.depth > 0 {
		changed = s.runHeuristics(heuristics.InTree) || changed
		changed = s.separateAtNode() || changed
	}
	return s.polish() || changed
}
