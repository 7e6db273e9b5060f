package bnb

import (
	"cmp"
	"time"

	"github.com/whittle/whittle/bnb/internal/saved"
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
	state, err := s.checkpoint(unfinished)
	if s.fail(err); err == nil {
		s.options.Checkpoint(state)
	}
}

func (s *solver) checkpoint(unfinished bool) (data []byte, err error) {
	state := s.savedSearch()
	if unfinished {
		if s.search != nil && s.search.inTree {
			s.search.keepTree()
		}
		if state.Stage, err = s.stage.saved(s.stage.tree); err != nil {
			return nil, err
		}
	}
	return saved.Encode(&state)
}

// savedSearch returns all of a checkpoint but its stage.
func (s *solver) savedSearch() saved.Search {
	return saved.Search{
		Fingerprint: s.fingerprint, Factor: s.back.factor, ConstantRemoved: s.back.constantRemoved,
		Constant: s.gap.Constant, Loss: s.gap.Loss, Tolerances: s.options.Tolerances, Lazy: s.options.Lazy != nil,
		Solution: s.latestBest().Values, Bound: s.bound, Restarts: s.restarts, GaveUpTree: s.gaveUpTree,
		Tally: s.savedTally(s.allSpent()),
	}
}

func (s *solver) savedTally(spent tally) saved.Tally {
	return saved.Tally{
		Nodes: spent.nodes, LPIterations: spent.lpIterations, IPMIterations: spent.ipmIterations, Conceded: s.conceded, Lost: s.lost,
	}
}

func tallyOf(t saved.Tally) tally {
	return tally{effort{lpIterations: t.LPIterations, ipmIterations: t.IPMIterations}, t.Nodes}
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
