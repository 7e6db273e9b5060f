package search

import (
	"slices"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/domain"
)

// maxSharedNogood is the length past which a nogood seldom helps in another part of the tree.
const maxSharedNogood = 20

// Updates are what one thread learns for the others that search the same tree.
type Updates struct {
	// Best has no values unless it is a new incumbent. Point is its presolved form.
	Best   solutions.Incumbent
	Point  []float64
	Source string

	Nogoods      [][]domain.Bound
	Cuts         []*relax.Cut
	Observations []pseudocost.Observation
}

// Mailbox holds what a search has found in this epoch, and what it has still to take in.
type Mailbox struct{ Sent, Received Updates }

func (u *Updates) improves(best solutions.Incumbent) bool {
	return u.Best.Values != nil && (best.Values == nil || u.Best.Objective < best.Objective)
}

// Add merges other updates into u.
func (u *Updates) Add(other *Updates) {
	if other.improves(u.Best) {
		u.Best, u.Point, u.Source = other.Best, other.Point, other.Source
	}
	u.Nogoods, u.Cuts = append(u.Nogoods, other.Nogoods...), append(u.Cuts, other.Cuts...)
	u.Observations = append(u.Observations, other.Observations...)
}

// Clear empties u.
func (u *Updates) Clear() {
	*u = Updates{Nogoods: u.Nogoods[:0], Cuts: u.Cuts[:0], Observations: u.Observations[:0]}
}

// Share has the search put what it learns into a mailbox, or into none if that is nil.
func (s *Search) Share(mailbox *Mailbox) {
	s.mailbox, s.Pseudocosts.Recording = mailbox, mailbox != nil
}

func (s *Search) connectMailbox() {
	s.primal.found = func(source string) {
		if s.mailbox != nil {
			s.mailbox.Sent.Add(&Updates{Best: s.Store.Best, Point: s.Incumbent.Point, Source: source})
		}
	}
	s.learner.Learnt = func(bounds []domain.Bound) {
		if s.mailbox != nil && len(bounds) <= maxSharedNogood {
			s.mailbox.Sent.Nogoods = append(s.mailbox.Sent.Nogoods, slices.Clone(bounds))
		}
	}
	s.separation.Added = func(cuts []*relax.Cut) {
		if s.mailbox != nil {
			s.mailbox.Sent.Cuts = append(s.mailbox.Sent.Cuts, cuts...)
		}
	}
}

// TakeUpdates applies what has been received. Call it between nodes, since a barrier may find the search amid a dive.
func (s *Search) TakeUpdates() {
	u := &s.mailbox.Received
	// The incumbent comes first: the nogoods and cuts may rest on it.
	if u.improves(s.Store.Best) {
		s.Store.Best = u.Best
		s.Incumbent.Follow(u.Point)
		s.Store.Announce(u.Source)
	}
	for _, bounds := range u.Nogoods {
		s.learner.AddNogood(bounds)
	}
	for _, cut := range u.Cuts {
		s.separation.Import(cut)
	}
	for _, o := range u.Observations {
		s.Pseudocosts.Learn(o)
	}
	u.Clear()
}

// LatestBest returns the incumbent, counting one that is still to be taken in: its finder may have closed nodes on it.
func (s *Search) LatestBest() solutions.Incumbent {
	if s.mailbox != nil && s.mailbox.Received.improves(s.Store.Best) {
		return s.mailbox.Received.Best
	}
	return s.Store.Best
}
