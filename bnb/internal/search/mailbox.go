package search

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/domain"
)

// maxSharedNogood is the length past which a nogood seldom helps in another part of the tree.
const maxSharedNogood = 20

// Updates are what one thread learns for the others that search the same problem.
type Updates struct {
	// Best has no values unless it is a new incumbent. Point is its presolved form.
	Best   solutions.Incumbent
	Point  []float64
	Source string

	Nogoods      [][]domain.Bound
	Cuts         []*relax.Cut
	Observations []pseudocost.Observation

	// Standing may be nil. It and Briefing pass only between a search and its scouts.
	Standing *Standing
	Briefing Briefing
}

// Standing is what a thread has proved of the whole problem, in the terms of a [solutions.Store], and the error that ended it.
type Standing struct {
	Bound, Conceded, Lost float64
	Infeasible            bool
	Err                   error
}

// Mailbox holds what a search has still to pass on, and what it has still to take in.
type Mailbox struct{ Sent, Received Updates }

func (u *Updates) improves(best solutions.Incumbent) bool {
	return u.Best.Values != nil && (best.Values == nil || u.Best.Objective < best.Objective)
}

// Add merges later updates into u.
func (u *Updates) Add(other *Updates) {
	if other.improves(u.Best) {
		u.Best, u.Point, u.Source = other.Best, other.Point, other.Source
	}
	u.Nogoods, u.Cuts = append(u.Nogoods, other.Nogoods...), append(u.Cuts, other.Cuts...)
	u.Observations = append(u.Observations, other.Observations...)
	u.Standing = u.Standing.with(other.Standing)
	u.Briefing.add(other.Briefing)
}

func (s *Standing) with(other *Standing) *Standing {
	if s == nil || other == nil {
		return cmp.Or(s, other)
	}
	return &Standing{
		max(s.Bound, other.Bound), min(s.Conceded, other.Conceded), min(s.Lost, other.Lost), s.Infeasible || other.Infeasible, cmp.Or(s.Err, other.Err),
	}
}

// BestOnly returns the incumbent of u, and nothing else.
func (u *Updates) BestOnly() *Updates {
	return &Updates{Best: u.Best, Point: u.Point, Source: u.Source}
}

// Clear empties u.
func (u *Updates) Clear() {
	*u = Updates{Nogoods: u.Nogoods[:0], Cuts: u.Cuts[:0], Observations: u.Observations[:0]}
}

// Share has the search put what it learns into a mailbox, or into none if that is nil.
func (s *Search) Share(mailbox *Mailbox) {
	s.mailbox, s.Pseudocosts.Recording = mailbox, mailbox != nil
}

// Outbox returns all that the search has to pass on. Clear it once that is done.
func (s *Search) Outbox() *Updates {
	sent := &s.mailbox.Sent
	sent.Observations, s.Pseudocosts.Journal = append(sent.Observations, s.Pseudocosts.Journal...), s.Pseudocosts.Journal[:0]
	return sent
}

// Standing returns what the search has proved. Its bound must hold beyond its own nodes.
func (s *Search) Standing() *Standing {
	return &Standing{s.Store.Bound, s.Store.Conceded, s.Store.Lost, s.Infeasible(), s.Budget.Err()}
}

func (p *parts) connectMailbox() {
	p.primal.found = func(source string) {
		if p.mailbox != nil {
			p.mailbox.Sent.Add(&Updates{Best: p.Store.Best, Point: p.Incumbent.Point, Source: source})
		}
	}
	p.learner.Learnt = func(bounds []domain.Bound) {
		p.sendNogood(bounds)
		p.primal.prover.hear(bounds)
	}
	p.separation.Added = func(cuts []*relax.Cut) {
		if p.mailbox != nil {
			p.mailbox.Sent.Cuts = append(p.mailbox.Sent.Cuts, cuts...)
		}
	}
}

func (p *parts) sendNogood(bounds []domain.Bound) {
	if p.mailbox != nil && len(bounds) <= maxSharedNogood {
		p.mailbox.Sent.Nogoods = append(p.mailbox.Sent.Nogoods, slices.Clone(bounds))
	}
}

// TakeUpdates applies what has been received. Call it between nodes, since updates may arrive amid a dive.
func (p *parts) TakeUpdates() {
	u := &p.mailbox.Received
	// The incumbent comes first: all else may rest on it.
	if u.improves(p.Store.Best) {
		p.Store.Best = u.Best
		p.Incumbent.Follow(u.Point)
		p.primal.context.Parents.Add(p.Problem.Integers, u.Point)
		p.Store.Announce(u.Source)
	}
	for _, bounds := range u.Nogoods {
		p.learner.AddNogood(bounds)
		p.primal.prover.hear(bounds)
	}
	for _, cut := range u.Cuts {
		p.separation.Import(cut)
	}
	for _, o := range u.Observations {
		p.Pseudocosts.Learn(o)
	}
	if u.Standing != nil {
		p.takeStanding(u.Standing)
	}
	u.Clear()
}

func (p *parts) takeStanding(s *Standing) {
	p.Store.Conceded, p.Store.Lost = min(p.Store.Conceded, s.Conceded), min(p.Store.Lost, s.Lost)
	p.Incumbent.RaiseBound(s.Bound)
	p.Budget.Fail(s.Err)
	if s.Infeasible {
		p.learner.SetInfeasible()
	}
}

// LatestBest returns the incumbent, counting one that is still to be taken in: its finder may have closed nodes on it.
func (s *Search) LatestBest() solutions.Incumbent {
	if s.mailbox != nil && s.mailbox.Received.improves(s.Store.Best) {
		return s.mailbox.Received.Best
	}
	return s.Store.Best
}
