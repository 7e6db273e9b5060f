package bnb

import (
	"github.com/whittle/whittle/bnb/internal/diophantine"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// solveOverLattice searches the stage's model once with its integer equations over a reduced
// basis, if it has such equations. It reports whether that leaves nothing to search.
func (s *solver) solveOverLattice() (finished bool) {
	if s.Params.Skips(params.Lattice) || s.NoPresolve || s.hasConstraints() || s.History.Restarts > 0 {
		return false
	}
	rewritten, ticks := diophantine.Reformulate(s.stage.Declared())
	s.Budget.Own.Work += ticks
	if rewritten == nil {
		return false
	}
	timer := s.Stats.Timer(params.Lattice)
	defer s.Stats.Resume(s.Stats.Start(timer))
	finished = rewritten.Model == nil || s.searchRewritten(rewritten)
	if finished {
		timer.Found++
		s.monitor.Note("lattice: the integer equations are solved over a reduced basis")
	}
	return finished
}

func (s *solver) searchRewritten(rewritten *diophantine.Reformulation) (finished bool) {
	store := s.Store
	sub := s.subSolver(rewritten.Model, s.Params, s.Budget.NodeLimit, work.Ticks(s.Params.Presolve.LatticeWork))
	// Presolve would substitute the new columns away.
	sub.NoPresolve, sub.options.Priorities = true, rewritten.Priorities
	sub.Store.Ceiling = min(store.SearchCeiling(), store.Best.Objective)
	status := s.run(sub)
	if best := sub.Store.Best.Values; best != nil {
		x, err := s.stage.Postsolve(best[:s.stage.Model.NumCols()])
		if err != nil {
			s.Budget.Fail(err)
			return false
		}
		store.Consider(x, params.Lattice)
		s.stage.Guide = s.stage.Presolved(store.Best.Values)
	}
	if status == mip.Infeasible && !store.Found() {
		return true
	}
	return (status == mip.Optimal || status == mip.Infeasible) && store.CloseWith(sub.Store.ProvedBound())
}
