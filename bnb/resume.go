package bnb

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// ErrResume marks an Options.Resume that is damaged, or is not of this model and these options.
var ErrResume = errors.New("the search cannot go on from the checkpoint")

// ErrVersion marks a checkpoint or a job of a format that this release does not know.
var ErrVersion = saved.ErrVersion

// readCheckpoint returns the checkpoint in options, if it suits them and the model.
func readCheckpoint(options *Options, fingerprint [32]byte) (*saved.Search, error) {
	var state saved.Search
	if err := saved.Decode(options.Resume, &state); err != nil {
		return nil, err
	}
	then, now := state.Tolerances, options.Tolerances
	switch scale := math.Abs(state.Factor); {
	case state.Fingerprint != fingerprint:
		return nil, errors.New("it is of another model")
	case !(scale > 0) || math.IsInf(scale, 1):
		return nil, saved.ErrInconsistent
	case state.Lazy != (options.Lazy != nil):
		return nil, errors.New("only one of the two searches has lazy rows")
	case then.Feasibility != now.Feasibility || then.Integrality != now.Integrality:
		return nil, errors.New("it was made with other tolerances")
	case max(then.RelativeGap, 0) > max(now.RelativeGap, 0) || max(then.AbsoluteGap, 0) > max(now.AbsoluteGap*scale, 0):
		return nil, fmt.Errorf("it was made with a wider gap (%v relative), and has given up what lies within that", max(then.RelativeGap, 0))
	}
	return &state, nil
}

// restore puts a new solver in the saved state. Its stage is nil if nothing is left to search.
func (s *solver) restore(state *saved.Search) error {
	s.bound, s.conceded, s.lost = state.Bound, state.Tally.Conceded, state.Tally.Lost
	s.restarts, s.gaveUpTree, s.resumed = state.Restarts, state.GaveUpTree, true
	s.elsewhere = tallyOf(state.Tally)
	if s.options.NodeLimit > 0 {
		s.options.NodeLimit += min(state.Tally.Nodes, math.MaxInt64-s.options.NodeLimit)
	}
	if x := state.Solution; len(x) > 0 && (len(x) != s.original.NumCols() || math.IsInf(s.consider(x, "checkpoint"), 1)) {
		return errors.New("its solution is not feasible")
	}
	if state.Stage == nil {
		return nil
	}
	return s.restoreStage(state.Stage)
}

func tallyOf(t saved.Tally) tally {
	return tally{effort{lpIterations: t.LPIterations, ipmIterations: t.IPMIterations}, t.Nodes}
}

func (s *solver) restoreStage(in *saved.Stage) error {
	if err := in.Validate(); err != nil {
		return err
	}
	st := &stage{model: in.Model, implied: in.Implied, savedRecords: in.Records, costs: pseudocost.Load(in.Model.NumCols(), in.Pseudocosts)}
	cols := s.original.NumCols()
	for _, data := range in.Records {
		record, err := presolve.ReadRecord(bytes.NewReader(data))
		if err != nil {
			return err
		}
		if record.Original().NumCols() != cols {
			return saved.ErrInconsistent
		}
		st.records, cols = append(st.records, record), len(record.Columns())
	}
	if s.options.Lazy != nil {
		st.images = imagesThrough(s.original.NumCols(), st.records)
	}
	if st.costs == nil || cols != in.Model.NumCols() || s.options.Lazy != nil && st.images == nil {
		return saved.ErrInconsistent
	}
	for _, members := range in.Cliques {
		st.cliques = append(st.cliques, convert(members, func(l int32) probing.Literal { return probing.Literal(l) }))
	}
	st.implications = convert(in.Implications, func(i saved.Implication) probing.Implication {
		return probing.Implication{If: probing.Literal(i.If), Column: i.Then.Col, Upper: i.Then.Upper, Bound: i.Then.Value}
	})
	st.cuts = convert(in.Cuts, func(c saved.Cut) *relax.Cut {
		return &relax.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Whole: c.Whole}
	})
	if t := in.Tree; t != nil {
		root := &rootState{bounds: loadedBounds(t.RootBounds), cuts: st.cuts, cutsAreFutile: t.CutsAreFutile, symmetry: t.Symmetry}
		st.tree = &keptTree{root, t.Done, loadedNodes(t.Nodes)}
	}
	s.stage = st
	st.guide = st.image(s.best.values)
	return nil
}
