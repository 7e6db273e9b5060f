package bnb

import (
	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/stage"
)

func (s *solver) checkpoint(unfinished bool) (data []byte, err error) {
	state := s.savedSearch()
	if unfinished {
		if s.search != nil {
			s.search.KeepTree()
		}
		state.Stage, err = s.stage.Save(s.stage.Tree)
		if err != nil {
			return nil, err
		}
	}
	return saved.Encode(&state)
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
