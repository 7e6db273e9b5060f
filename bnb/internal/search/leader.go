package search

import (
	"cmp"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stage"
)

// This file is the side of a search that has scouts. scout.go is theirs.

// Briefing is what a search tells its scouts of its root.
type Briefing struct {
	// Iterate, unless nil, is the interior point's, amid the first LP.
	Iterate *relax.Approximation
	// Root, unless nil, has the latest bounds and basis.
	Root *stage.Root
	// RoundAfter, unless 0, asks for the root's round of heuristics, on an LP that took so much work.
	RoundAfter int64
	// LongLP is set once a first LP has been long.
	LongLP bool
	// Recall says that Root is final, and the scouts are wanted in the tree.
	Recall bool
}

func (b *Briefing) add(later Briefing) {
	*b = Briefing{
		cmp.Or(later.Iterate, b.Iterate), cmp.Or(later.Root, b.Root), max(later.RoundAfter, b.RoundAfter), later.LongLP || b.LongLP, later.Recall || b.Recall,
	}
}

// Lead leaves the clauses and most heuristics to scouts, whose updates pass through a mailbox. With nil it takes the heuristics back.
func (s *Search) Lead(mailbox *Mailbox) {
	s.Share(mailbox)
	s.primal.prover, s.History.heuristics.Role = nil, heuristics.Alone
	if mailbox != nil {
		s.History.heuristics.Role = heuristics.Leader
	}
}

// RecallScouts asks them to come to the tree.
func (s *Search) RecallScouts() { s.mailbox.Sent.Briefing.add(Briefing{Root: s.Root(), Recall: true}) }

// Overtaken reports whether what has been received ends the search, so that the heuristic in hand is of no use.
func (s *Search) Overtaken() bool {
	u := &s.mailbox.Received
	return u.Standing != nil && u.Standing.Infeasible || u.Best.Values != nil && s.Store.Gap.IsClosed(u.Best, s.Store.Bound)
}

func (p *parts) leads() bool { return p.History.heuristics.Role == heuristics.Leader }

// hearScouts takes in what they have sent, if there are any.
func (p *parts) hearScouts() {
	if p.leads() && !p.Budget.Aborted() {
		p.TakeUpdates()
	}
}

// brief sends the scouts, if there are any, the root's bounds and basis.
func (p *parts) brief(roundAfter int64) {
	if p.leads() && p.lp.HasBasis() {
		root := &stage.Root{Bounds: p.rootBounds(), Start: p.lp.Start()}
		p.mailbox.Sent.Briefing.add(Briefing{Root: root, RoundAfter: roundAfter, LongLP: p.History.longLP})
		p.Budget.Pace()
	}
}
