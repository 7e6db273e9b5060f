package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/mip"
)

// settleWhole ends a node whose LP solution is whole within the tolerance. That
// closes it only if the exact rounding is feasible and as good: a big-M row can
// turn a tiny fraction into a large flow. It reports false if lazy rows came in, and the node goes on.
func (s *search) settleWhole(n *node) bool {
	x := slices.Clone(s.lp.Values())
	promised := s.lp.Objective()
	switch {
	case s.keepsPromise(s.offer(x), promised) || n.bound > s.cutoff:
		s.close(n)
	case s.enforceLazy():
		return false
	default:
		s.branchAround(n, x)
	}
	return true
}

// branchBlindly splits a node whose LP could not be solved.
func (s *search) branchBlindly(n *node) {
	if s.blindNodes++; s.blindNodes > maxBlindNodes {
		s.lost = min(s.lost, n.bound)
		return
	}
	x := make([]float64, s.problem.NumCols())
	for j := range x {
		x[j] = min(max(0, s.domain.Lower[j]), s.domain.Upper[j])
	}
	s.branchAround(n, x)
}

// maxBlindNodes is how many failed LPs are branched on before such nodes are given up.
const maxBlindNodes = 1000

// branchAround branches on the free whole column that is least whole at x, however slightly.
func (s *search) branchAround(n *node, x []float64) {
	d := s.domain
	best, farthest := int32(-1), -1.0
	for j := range int32(len(x)) {
		if off := math.Abs(x[j] - math.Round(x[j])); s.problem.Whole[j] && !d.Fixed(j) && off > farthest {
			best, farthest = j, off
		}
	}
	if best < 0 {
		s.settleFixed(n)
		return
	}
	split := math.Floor(min(max(x[best], d.Lower[best]), d.Upper[best]-1)) + 0.5
	s.branch(n, candidate{col: best, value: split, downBound: n.bound, upBound: n.bound, blind: true})
}

// settleFixed ends a node with every integer fixed, by an LP of its own in which no fraction can leak.
func (s *search) settleFixed(n *node) {
	p := s.problem
	completion := heuristics.Complete(s.ctx, s.withLazyRows(), s.domain.Lower, p.Tolerances)
	s.work += completion.Work
	x, solved := completion.Values, completion.Status == mip.Optimal
	if solved {
		n.bound = max(n.bound, p.Objective(x))
	}
	switch {
	case completion.Status == mip.Infeasible:
		s.closeEmpty(n)
	case solved && (n.bound > s.cutoff || s.keepsPromise(s.offer(x), n.bound)):
		s.close(n)
	case s.ctx.Err() != nil || s.err != nil:
		s.open.push(n)
	case s.translated < len(s.lazy):
		s.settleFixed(n)
	default:
		s.lost = min(s.lost, n.bound)
	}
}
