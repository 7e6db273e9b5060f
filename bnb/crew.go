package bnb

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/whittle/whittle/mip"
)

// The members of a crew search one tree, each with its own LP, domain and open
// nodes. They pause at points fixed in counted work, and all that passes
// between them passes while all are paused. So a run repeats exactly.

const (
	// The crew starts once the tree has taken crewWork: a smaller one would not repay the helpers' set-up.
	crewWork = 2_000_000
	// A shift between two meetings is shiftWork, or shiftSolves LP solves if that is more,
	// since a member can pause only between solves. It is cut by hungryCut while a member has no node.
	shiftWork   = 4_000_000
	shiftSolves = 20
	hungryCut   = 8
)

// crew is the threads of one search. The first member is the lead, whose goroutine holds the meetings.
type crew struct {
	members []*search
	arrived sync.WaitGroup
	// over is set by the meeting after which no more nodes are started.
	over bool
}

// seat is a member's place in its crew.
type seat struct {
	crew *crew
	// proceed is nil for the lead.
	proceed chan struct{}
	// due is the work at which the member next pauses, and lastNode its count of nodes at which it must.
	due, lastNode int64
	// counted is what the lead has been told of this member's spending, and plunged is its plunges at the last meeting.
	counted tally
	plunged int64
	// sent is what the member has found in this shift, and received is what it has still to take in.
	sent, received news
}

// membership is what a search keeps of its crew between calls.
type membership struct {
	crew  *crew
	place *seat
	// inherited is a helper's root.
	inherited *rootState
	// current is the node in hand.
	current *node
}

func (s *search) crewIsDue() bool {
	return s.options.Threads > 1 && s.options.Cluster == nil && s.open.size() > 1 && s.Work()-s.rootWork >= crewWork
}

// inCrew is false for a sub-MIP, which only paces with the crew.
func (s *search) inCrew() bool { return s.seat != nil && s.nesting == 0 }

// searchWithCrew solves nodes on all threads until the tree is done, a limit is
// reached or a restart is due. Then all that is open and known is the lead's again.
func (s *search) searchWithCrew() {
	if s.crew == nil {
		s.crew = s.recruit()
	}
	c := s.crew
	c.over, s.away = false, c.nodesAway
	for k, member := range c.members {
		member.ctx, member.seat, member.costs.Recording = s.ctx, member.place, true
		if k > 0 {
			member.seat.received.add(&news{best: s.best, point: s.incumbent})
			c.arrived.Add(1)
			go member.help()
		}
	}
	s.pause()
	s.serve()
	c.arrived.Wait()
	c.disband()
}

// help is the life of a helper's goroutine.
func (s *search) help() {
	defer s.seat.crew.arrived.Done()
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phaseTree)))
	if s.lp == nil {
		s.seat.due = math.MaxInt64
		s.guarded(s.setUpHelper)
	}
	s.pause()
	s.serve()
}

// serve is the node loop of a member.
func (s *search) serve() {
	for !s.seat.crew.over {
		if s.err == nil {
			s.guarded(s.takeNews)
		}
		s.trimFrontier()
		if s.open.size() == 0 || s.exhausted || s.err != nil || s.ctx.Err() != nil || s.nodes >= s.seat.lastNode {
			s.pause()
			continue
		}
		s.current = s.nextNode()
		s.solveGuarded(s.current)
		s.current = nil
		if s.err == nil {
			s.pace()
		}
	}
}

// pace pauses the thread if its shift is over. A sub-MIP paces too, so that a long one holds nobody up.
func (s *solver) pace() {
	if s.onPace != nil {
		s.onPace(s.clock())
	}
	if s.seat != nil && s.clock() >= s.seat.due {
		s.pause()
	}
}

// clock is the work of this solver and of those that it is a sub-MIP of.
func (s *solver) clock() int64 { return s.outerWork + s.spent().work }

// pause returns after the crew's next meeting.
func (s *solver) pause() {
	seat, c := s.seat, s.seat.crew
	if c.over {
		return
	}
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phaseWaiting)))
	seat.due = s.clock()
	if seat.proceed != nil {
		c.arrived.Done()
		<-seat.proceed
		return
	}
	c.arrived.Wait()
	if !c.members[0].guarded(c.meet) {
		c.over = true
	}
	c.arrived.Add(len(c.members) - 1)
	for _, helper := range c.members[1:] {
		helper.seat.proceed <- struct{}{}
	}
}

// recruit returns a crew whose helpers have yet to build their LPs.
func (s *search) recruit() *crew {
	c := &crew{members: []*search{s}}
	s.place = &seat{crew: c}
	root := s.rootState()
	for k := 1; k < s.options.Threads; k++ {
		options := s.options.inner()
		options.NodeLimit, options.KnownOptimum, options.Lazy = 0, s.options.KnownOptimum, s.options.Lazy
		options.Seed += uint64(k) << 32
		owner := newSolver(s.ctx, s.original, options)
		owner.stage, owner.best, owner.bound, owner.lazy = s.stage, s.best, s.bound, slices.Clone(s.lazy)
		owner.gap = s.gap
		helper := &search{solver: owner, problem: s.problem, costs: s.costs.Clone(), incumbent: s.incumbent}
		helper.open, helper.inherited, helper.place = newFrontier(), root, &seat{crew: c, proceed: make(chan struct{}, 1)}
		c.members = append(c.members, helper)
	}
	return c
}

// setUpHelper builds the LP and the domain that the lead had when it recruited.
func (s *search) setUpHelper() {
	if err := s.setUp(context.WithoutCancel(s.ctx), false); err != nil {
		s.fail(err)
		return
	}
	if s.takeRoot(s.inherited) == mip.Optimal {
		s.exhausted = true
	}
	s.enterTree()
}

// nodesAway lists the open nodes that are not in the lead's frontier.
func (c *crew) nodesAway() []*node {
	var nodes []*node
	for k, member := range c.members {
		if member.current != nil {
			nodes = append(nodes, member.current)
		}
		if k > 0 {
			nodes = append(nodes, member.open.all()...)
		}
	}
	return nodes
}

// disband gives the lead what the helpers hold.
func (c *crew) disband() {
	lead := c.members[0]
	c.exchange()
	lead.takeNews()
	for k, member := range c.members {
		member.seat, member.costs.Recording = nil, false
		if k > 0 {
			lead.adoptAll(member.open.drain())
			member.creditSeparators()
			lead.ledger.absorb(&member.ledger)
		}
	}
	lead.away, lead.openElsewhere, lead.bytesElsewhere = nil, 0, 0
}
