package bnb

import (
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/domain"
)

// maxSharedConflict is the length past which a conflict seldom helps in another part of the tree.
const maxSharedConflict = 20

// news is what one member of a crew learns for the others.
type news struct {
	// best has no values unless it is a new incumbent. point is its image in the search's columns.
	best         solutions.Incumbent
	point        []float64
	source       string
	conflicts    [][]domain.Bound
	cuts         []*relax.Cut
	observations []pseudocost.Observation
}

func (n *news) improves(best solutions.Incumbent) bool {
	return n.best.Values != nil && (best.Values == nil || n.best.Objective < best.Objective)
}

func (n *news) add(other *news) {
	if other.improves(n.best) {
		n.best, n.point, n.source = other.best, other.point, other.source
	}
	n.conflicts, n.cuts = append(n.conflicts, other.conflicts...), append(n.cuts, other.cuts...)
	n.observations = append(n.observations, other.observations...)
}

func (n *news) clear() {
	*n = news{conflicts: n.conflicts[:0], cuts: n.cuts[:0], observations: n.observations[:0]}
}

// latestBest is the incumbent, counting one that is still to be taken in: its finder may have closed nodes on it.
func (s *solver) latestBest() solutions.Incumbent {
	if s.seat != nil && s.seat.received.improves(s.best) {
		return s.seat.received.best
	}
	return s.best
}

// takeNews runs between nodes, since a meeting may find the member amid a dive.
// The incumbent comes first: the conflicts and cuts may rest on it.
func (s *search) takeNews() {
	n := &s.seat.received
	if n.improves(s.best) {
		s.best, s.incumbent = n.best, n.point
		s.updateCutoffs()
		s.report(n.source)
	}
	for _, bounds := range n.conflicts {
		s.addConflict(bounds)
	}
	for _, cut := range n.cuts {
		s.round.Pool.Import(cut)
	}
	for _, o := range n.observations {
		s.costs.Learn(o)
	}
	n.clear()
}
