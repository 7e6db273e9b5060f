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
	bound := min(s.bound, s.conceded, s.lost, s.best.objective)
	p := Progress{
		Nodes: spent.nodes, Bound: s.callersSense(bound), Objective: s.callersSense(s.best.objective), Gap: math.Inf(1),
		LPIterations: spent.lpIterations, IPMIterations: spent.ipmIterations, Elapsed: time.Since(s.started),
	}
	switch {
	case s.best.values == nil:
	case bound == s.best.objective:
		p.Gap = 0
	default:
		p.Gap = (s.best.objective - bound) / math.Abs(s.best.objective)
	}
	if s.search != nil {
		p.Open = int64(s.search.open.size() + s.search.openElsewhere)
	}
	return p
}

// callersSense adds 0 so that a negated zero does not print as -0.
func (s *solver) callersSense(objective float64) float64 { return s.unit*objective + 0 }

func (s *solver) solution() *mip.Solution {
	if s.best.values == nil {
		return nil
	}
	return &mip.Solution{Objective: s.callersSense(s.best.objective), Values: s.best.values}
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
