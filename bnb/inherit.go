package bnb

import (
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// rootState is what a search needs in order to go on below a root that another has done.
type rootState struct {
	bounds        []domain.Bound
	cuts          []*relax.Cut
	cutsAreFutile bool
	symmetry      []int32
	// start may be nil.
	start *relax.Start
}

func (s *search) rootState() *rootState {
	root := &rootState{cuts: s.rootCuts, cutsAreFutile: s.cutsAreFutile, symmetry: s.fixer.Links(), start: s.rootStart}
	p, d := s.problem, s.domain
	for j := range int32(p.NumCols()) {
		if d.RootLower[j] > p.ColLower[j] {
			root.bounds = append(root.bounds, domain.Bound{Col: j, Value: d.RootLower[j]})
		}
		if d.RootUpper[j] < p.ColUpper[j] {
			root.bounds = append(root.bounds, domain.Bound{Col: j, Upper: true, Value: d.RootUpper[j]})
		}
	}
	return root
}

// takeRoot stands in for solveRoot, and returns what that would.
func (s *search) takeRoot(root *rootState) mip.Status {
	s.fixer, s.cutsAreFutile = symmetry.FixerOf(s.problem.NumCols(), root.symmetry), root.cutsAreFutile
	s.rootBounds = append(s.rootBounds, root.bounds...)
	if !s.refreshRoot() {
		return mip.Optimal
	}
	for _, cut := range root.cuts {
		s.rootCuts = append(s.rootCuts, s.round.Pool.Import(cut))
	}
	s.fail(s.lp.AddCuts(s.rootCuts))
	if root.start != nil {
		s.fail(s.lp.Resume(root.start))
	}
	s.modelRows, s.modelCutoffRows = s.domain.NumRows(), len(s.cutoffRows)
	if status := s.relaxRoot(); s.rootEnded(status) {
		return status
	}
	s.propagateRootLP()
	s.rootStale = true
	return mip.Unknown
}

func (s *search) adoptAll(nodes []*node) {
	for _, n := range nodes {
		s.adopt(n)
	}
}
