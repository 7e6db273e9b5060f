package bnb

import (
	"math"
	"time"

	"github.com/whittle/whittle/mip"
)

// progressInterval is the least time between two reports of a tree that has no news.
const progressInterval = 100 * time.Millisecond

func (s *solver) progress() Progress {
	spent := s.allSpent()
	bound := s.provedBound()
	p := Progress{
		Nodes: spent.nodes, Bound: s.back.bound(bound, s.best), Objective: s.back.objective(s.best), Gap: math.Inf(1),
		LPIterations: spent.lpIterations, IPMIterations: spent.ipmIterations, Elapsed: time.Since(s.started),
	}
	switch {
	case s.best.Values == nil:
	case p.Bound == p.Objective || s.gap.IsRoundOff(s.best, bound):
		p.Gap = 0
	default:
		p.Gap = math.Abs((p.Objective - p.Bound) / p.Objective)
	}
	if s.search != nil {
		p.Open = int64(s.search.open.size() + s.search.openElsewhere)
	}
	return p
}

func (s *solver) solution() *mip.Solution {
	if s.best.Values == nil {
		return nil
	}
	return &mip.Solution{Objective: s.back.objective(s.best), Values: s.best.Values}
}

// report tells the caller the state. A source means that it found a new incumbent.
func (s *solver) report(source string) {
	if s.options.Progress == nil {
		return
	}
	p := s.progress()
	if source != "" {
		p.Found, p.Source = s.solution(), source
	}
	s.options.Progress(p)
	s.lastProgress = time.Now()
}

func (s *solver) reportNowAndThen() {
	if s.options.Progress != nil && time.Since(s.lastProgress) >= progressInterval {
		s.report("")
	}
	s.saveNowAndThen()
}
