package bnb

import (
	"bytes"
	"cmp"
	"time"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

const (
	defaultCheckpointEvery = time.Minute
	// checkpointRest is how many times as long as the last checkpoint took the search runs before another.
	checkpointRest = 3
)

// saveNowAndThen reads the clock, but nothing that the search decides depends on it.
func (s *solver) saveNowAndThen() {
	if s.options.Checkpoint == nil {
		return
	}
	every := cmp.Or(s.options.CheckpointEvery, defaultCheckpointEvery)
	if now := time.Now(); now.Sub(s.started) >= every && now.After(s.nextCheckpoint) {
		s.save(true)
		s.nextCheckpoint = time.Now().Add(max(every, checkpointRest*time.Since(now)))
	}
}

// save hands the caller a checkpoint. Unless the search is unfinished, it holds only the answer.
func (s *solver) save(unfinished bool) {
	if s.options.Checkpoint == nil {
		return
	}
	state := s.savedSearch()
	if unfinished {
		if s.search != nil && s.search.inTree {
			s.search.keepTree()
		}
		state.Stage = s.savedStage()
	}
	data, err := saved.Encode(&state)
	if s.fail(err); err == nil {
		s.options.Checkpoint(data)
	}
}

// savedSearch returns all of a checkpoint but its stage.
func (s *solver) savedSearch() saved.Search {
	return saved.Search{
		Fingerprint: s.fingerprint, Factor: 1 / s.unit, Tolerances: s.options.Tolerances, Lazy: s.options.Lazy != nil,
		Solution: s.latestBest().values, Bound: s.bound, Restarts: s.restarts, GaveUpTree: s.gaveUpTree,
		Tally: s.savedTally(s.allSpent()),
	}
}

func (s *solver) savedTally(spent tally) saved.Tally {
	return saved.Tally{
		Nodes: spent.nodes, LPIterations: spent.lpIterations, IPMIterations: spent.ipmIterations, Conceded: s.conceded, Lost: s.lost,
	}
}

// keepTree notes the state of the tree in the stage, where it outlives the search.
func (s *search) keepTree() {
	nodes := s.open.all()
	if s.away != nil {
		nodes = append(nodes, s.away()...)
	}
	s.stage.tree = &keptTree{s.rootState(), s.done, nodes}
}

// keptTree is a tree that no search is working on.
type keptTree struct {
	root  *rootState
	done  float64
	nodes []*node
}

func (s *solver) savedStage() *saved.Stage {
	st := s.stage
	for _, record := range st.records[len(st.savedRecords):] {
		var data bytes.Buffer
		_, err := record.WriteTo(&data)
		s.fail(err)
		st.savedRecords = append(st.savedRecords, data.Bytes())
	}
	out := &saved.Stage{Model: nameless(st.model), Records: st.savedRecords, Implied: st.implied, Pseudocosts: st.costs.Save()}
	for _, members := range st.cliques {
		out.Cliques = append(out.Cliques, convert(members, func(l probing.Literal) int32 { return int32(l) }))
	}
	out.Implications = convert(st.implications, func(i probing.Implication) saved.Implication {
		return saved.Implication{If: int32(i.If), Then: saved.Bound{Col: i.Column, Upper: i.Upper, Value: i.Bound}}
	})
	cuts := st.cuts
	if t := st.tree; t != nil {
		cuts = t.root.cuts
		out.Tree = &saved.Tree{
			RootBounds: savedBounds(t.root.bounds), CutsAreFutile: t.root.cutsAreFutile, Symmetry: t.root.symmetry,
			Done: t.done, Nodes: savedNodes(t.nodes),
		}
	}
	out.Cuts = convert(cuts, func(c *relax.Cut) saved.Cut {
		return saved.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Whole: c.Whole}
	})
	return out
}

func nameless(m *mip.Model) *mip.Model {
	plain := *m
	plain.ColNames, plain.RowNames = nil, nil
	return &plain
}
