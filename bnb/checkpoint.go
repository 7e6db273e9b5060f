package bnb

import (
	"bytes"
	"io"
	"iter"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
)

// checkpoint returns a function that writes the search as it stands.
func (s *solver) checkpoint(unfinished bool) (write func(io.Writer) error, err error) {
	state := s.savedSearch()
	var nodes iter.Seq[saved.Node]
	if unfinished {
		if s.search != nil {
			s.search.KeepTree()
		}
		state.Stage, err = s.stage.Save(s.stage.Tree)
		if err != nil {
			return nil, err
		}
		if t := s.stage.Tree; t != nil {
			nodes = tree.Saved(t.Nodes)
		}
	}
	return func(w io.Writer) error { return saved.Write(w, &state, nodes) }, nil
}

// job describes the current search to the workers of a cluster.
func (s *solver) job() (job *saved.Job, err error) {
	job = &saved.Job{
		Original: saved.Nameless(s.original), Given: saved.Nameless(s.Store.Given),
		Search: s.savedSearch(), Seed: s.options.Seed, NodeLP: int(s.options.NodeLP), Skip: s.options.Skip,
		Emphasis: int(s.options.Emphasis), Parameters: s.options.Parameters, Priorities: s.options.Priorities,
	}
	job.Search.Stage, err = s.stage.Save(&stage.Tree{Root: s.search.Root()})
	return job, err
}

// savedSearch returns all of a checkpoint but its stage.
func (s *solver) savedSearch() saved.Search {
	best, back := s.Store.Best, &s.monitor.back
	if s.search != nil {
		best = s.search.LatestBest()
	}
	return saved.Search{
		Fingerprint: s.monitor.fingerprint, MaxBigM: s.monitor.maxBigM,
		Factor: back.factor, ConstantRemoved: back.constantRemoved, Constant: s.Store.Gap.Constant,
		Tolerances: s.options.Tolerances, Lazy: s.options.Lazy != nil, HasCeiling: s.options.HasCutoff, Ceiling: s.Store.Ceiling,
		Solution: best.Values, Bound: s.Store.Bound, Loss: s.Store.Gap.Loss, Tally: s.savedTally(s.Budget.Total()),
		Restarts: s.History.Restarts, GaveUpTree: s.History.GaveUpTree,
	}
}

func (s *solver) savedTally(spent budget.Effort) saved.Tally {
	return saved.Tally{
		Nodes: spent.Nodes, LPIterations: spent.LPIterations, IPMIterations: spent.IPMIterations, Conceded: s.Store.Conceded, Lost: s.Store.Lost,
	}
}

func (o *Options) savesSearch() bool { return o.Checkpoint != nil || o.StreamCheckpoint != nil }

// handOver gives a checkpoint to those of the caller's functions that are set.
func (o *Options) handOver(write func(io.Writer) error) error {
	if o.StreamCheckpoint != nil {
		o.StreamCheckpoint(write)
	}
	if o.Checkpoint == nil {
		return nil
	}
	var state bytes.Buffer
	if err := write(&state); err != nil {
		return err
	}
	o.Checkpoint(state.Bytes())
	return nil
}
