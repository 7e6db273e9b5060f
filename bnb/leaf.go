package bnb

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// maxBlindNodes is how many nodes are branched on without a fraction to go by, before such nodes are given up.
const maxBlindNodes = 1000

// settleWhole ends a node whose LP solution is whole within the tolerance. That closes
// it only if a checked solution meets its proved bound: a big-M row can turn a tiny
// fraction into a large flow. It reports false if lazy rows came in, and the node goes on.
func (s *search) settleWhole(n *node) bool {
	x := slices.Clone(s.lp.Values())
	if s.offer(x); n.bound <= s.cutoff {
		n.bound = max(n.bound, s.lp.BestBound())
	}
	if n.bound <= s.cutoff && s.enforceLazy() {
		return false
	}
	if n.bound <= s.cutoff {
		status, bound := s.lp.Sharpen(s.ctx, s.cutoff)
		if n.bound = max(n.bound, bound); status == mip.Optimal {
			n.bound = max(n.bound, s.lp.BestBound())
			if !slices.Equal(x, s.lp.Values()) {
				x = slices.Clone(s.lp.Values())
				s.offer(x)
			}
		}
	}
	if s.isPast(n.bound) {
		s.close(n)
	} else {
		s.branchAround(n, x)
	}
	return true
}

// isPast reports whether a bound closes a node.
func (s *search) isPast(bound float64) bool { return bound > s.cutoff || math.IsInf(bound, 1) }

// branchBlindly splits a node whose LP could not be solved, near where the LP stopped.
func (s *search) branchBlindly(n *node) {
	s.failedLPs++
	x := slices.Clone(s.lp.Values())
	for j, v := range x {
		if !(math.Abs(v) < safe.MaxWhole) {
			v = 0
		}
		x[j] = min(max(v, s.domain.Lower[j]), s.domain.Upper[j])
	}
	if s.failedLPs > maxBlindNodes {
		s.giveUp(n)
		return
	}
	s.branchAround(n, x)
}

// giveUp leaves a node that floating point cannot decide. Its bound stays in the answer.
func (s *search) giveUp(n *node) { s.lost = min(s.lost, s.roundedBound(n.bound)) }

// branchAround branches on the free whole column whose fraction at x, however slight, moves a row or the objective most.
func (s *search) branchAround(n *node, x []float64) {
	d, p := s.domain, s.problem
	best, largest, free := int32(-1), -1.0, false
	for j := range int32(len(x)) {
		if !p.Whole[j] || d.Fixed(j) {
			continue
		}
		v := min(max(x[j], d.Lower[j]), d.Upper[j])
		_, values := p.Column(int(j))
		weight := math.Abs(p.Cost[j])
		for _, a := range values {
			weight = max(weight, math.Abs(a))
		}
		// Among columns with no fraction, the heaviest is the likeliest to hide one.
		leak := (math.Abs(v-math.Round(v)) + safe.Epsilon*safe.Epsilon) * weight
		if free = true; leak > largest && math.Abs(v) < safe.MaxWhole/2 {
			best, largest = j, leak
		}
	}
	if !free {
		s.settleFixed(n)
		return
	}
	if best < 0 {
		s.giveUp(n)
		return
	}
	v := min(max(x[best], d.Lower[best]), d.Upper[best])
	if v == math.Round(v) {
		if s.blindNodes++; s.blindNodes > maxBlindNodes {
			s.giveUp(n)
			return
		}
	}
	s.branch(n, candidate{col: best, value: math.Floor(min(v, d.Upper[best]-1)) + 0.5, downBound: n.bound, upBound: n.bound, blind: true})
}

// settleFixed ends a node with every whole column fixed, by an LP of its own in which no fraction can leak.
func (s *search) settleFixed(n *node) {
	bound, x := s.solveFixed(problem.Outward)
	if x == nil {
		// The last digits of the rows' numbers must not decide that there is no point.
		bound, x = s.solveFixed(problem.Widened)
	}
	if n.bound = max(n.bound, bound); x != nil && !s.isPast(n.bound) {
		s.offer(x)
	}
	switch {
	case s.isPast(n.bound):
		s.close(n)
	case s.ctx.Err() != nil || s.err != nil:
		s.open.push(n)
	case s.translated < len(s.lazy):
		s.settleFixed(n)
	default:
		s.giveUp(n)
	}
}

// solveFixed returns a bound for that LP, and its solution or nil.
func (s *search) solveFixed(rounding problem.Rounding) (bound float64, x []float64) {
	rest := problem.Fix(s.withLazyRows(), s.problem.Whole, s.domain.Lower, rounding)
	switch {
	case rest.Contradicted:
		return math.Inf(1), nil
	case rest.NumCols() == 0:
		return rest.Offset, rest.Point(nil)
	}
	proved := relax.SolveAlone(s.ctx, rest.Model, nil, s.cutoff, s.options.relaxation())
	if s.work += proved.Work; proved.Values == nil {
		return proved.Bound, nil
	}
	return proved.Bound, rest.Point(proved.Values)
}

// bisect branches in the middle of the widest fractional column, so that a node that keeps shrinking a little gets somewhere.
func (s *search) bisect(n *node) {
	d, x := s.domain, s.lp.Values()
	j := slices.MaxFunc(s.fractional, func(a, b int32) int { return cmp.Compare(d.Upper[a]-d.Lower[a], d.Upper[b]-d.Lower[b]) })
	far := 2*math.Abs(x[j]) + 2
	lower, upper := max(d.Lower[j], -far), min(d.Upper[j], far)
	s.branch(n, candidate{col: j, value: math.Floor((lower+upper)/2) + 0.5, downBound: n.bound, upBound: n.bound, blind: true})
}
