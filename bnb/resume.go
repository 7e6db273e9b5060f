package bnb

import (
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/mip"
)

// ErrResume marks an Options.Resume that is damaged, is of an unknown format, or is not of this model and these options.
var ErrResume = errors.New("the search cannot go on from the checkpoint")

// readCheckpoint returns the checkpoint in options.
func readCheckpoint(options *Options) (*saved.Search, error) {
	var state saved.Search
	if err := saved.Decode(options.Resume, &state); err != nil {
		return nil, err
	}
	if scale := math.Abs(state.Factor); !(scale > 0) || math.IsInf(scale, 1) {
		return nil, saved.ErrInconsistent
	}
	if !state.ConstantRemoved {
		state.MaxBigM = math.Inf(1)
	}
	return &state, nil
}

// checkCheckpoint says why a checkpoint does not suit a rewritten model, or options whose tolerances are scaled.
func checkCheckpoint(state *saved.Search, options *Options, m *mip.Model) error {
	switch then, now := state.Tolerances, options.Tolerances; {
	case state.Fingerprint != saved.Fingerprint(m):
		return errors.New("it is of another model")
	case state.Lazy != (options.Lazy != nil):
		return errors.New("only one of the two searches has lazy rows")
	case then.Feasibility != now.Feasibility || then.Integrality != now.Integrality:
		return errors.New("it was made with other tolerances")
	case max(then.RelativeGap, 0) > max(now.RelativeGap, 0) || max(then.AbsoluteGap, 0) > max(now.AbsoluteGap, 0):
		return fmt.Errorf("it was made with a wider gap (%v relative), and has given up what lies within that", max(then.RelativeGap, 0))
	}
	return nil
}

// restore puts a new solver in the saved state. Its stage is nil if nothing is left to search.
func (s *solver) restore(state *saved.Search) error {
	store, tally := s.Store, state.Tally
	if state.HasCeiling != !math.IsInf(store.Ceiling, 1) || state.HasCeiling && state.Ceiling != store.Ceiling {
		return errors.New("it was made with another cutoff")
	}
	store.Bound, store.Conceded, store.Lost = state.Bound, tally.Conceded, tally.Lost
	store.Gap.Constant, store.Gap.Loss = state.Constant, state.Loss
	s.History.Restarts, s.History.GaveUpTree, s.resumed = state.Restarts, state.GaveUpTree, true
	s.Budget.Elsewhere = budget.Effort{Nodes: tally.Nodes, LPIterations: tally.LPIterations, IPMIterations: tally.IPMIterations}
	if s.Budget.NodeLimit > 0 {
		s.Budget.NodeLimit += min(tally.Nodes, math.MaxInt64-s.Budget.NodeLimit)
	}
	if len(state.Solution) > 0 && math.IsInf(store.Accept(state.Solution, "checkpoint"), 1) {
		return errors.New("its solution is not feasible")
	}
	if state.Stage == nil {
		return nil
	}
	loaded, err := stage.Load(state.Stage, s.original.NumCols())
	if err != nil {
		return err
	}
	if len(s.Constraints) > 0 {
		loaded.Columns = stage.ColumnsThrough(s.original.NumCols(), loaded.Records)
		if loaded.Columns == nil {
			return saved.ErrInconsistent
		}
	}
	s.stage, loaded.Guide = loaded, loaded.Presolved(store.Best.Values)
	return nil
}
