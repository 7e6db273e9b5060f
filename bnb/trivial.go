package bnb

import (
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/internal/params"
)

const (
	// From longPresolveSize nonzeros on, presolve keeps the first solution waiting.
	longPresolveSize = 150_000
	// trivialTicks is the work of the trivial heuristic for each nonzero.
	trivialTicks = 10
)

// tryTrivial gives a large model a solution before presolve, if it has an obvious one.
func (s *solver) tryTrivial() {
	m := s.original
	if s.Params.Skips(params.Trivial) || s.Store.Found() || m.NumNonzeros() < longPresolveSize || s.Budget.Exhausted() {
		return
	}
	timer := s.Stats.Timer(params.Trivial)
	defer s.Stats.Resume(s.Stats.Start(timer))
	s.Budget.Own.Work += trivialTicks * int64(m.NumNonzeros())
	if x := heuristics.Trivial(m, s.options.Tolerances); x != nil {
		s.Store.Consider(x, params.Trivial)
	}
	if s.Store.Found() {
		timer.Found++
		s.stage.Guide, s.History.Trivial = s.Store.Best.Values, true
	}
}
