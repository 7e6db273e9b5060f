package parallel

import (
	"context"
	"slices"
	"sync"

	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

const (
	// The leader reads only what is older than lagShare of its work, and than lagPerEntry
	// for each nonzero, so that it seldom waits for a scout's long step.
	lagShare, lagPerEntry = 0.06, 500
	// A thread posts at most once in postPerEntry work for each nonzero, unless it is about to wait.
	postPerEntry = 30
	// A scout's work is dated as if it took slowness times as long, since a tick is not the same time in every technique.
	slowness = 1.2
)

// Scouts run heuristics and clauses on spare threads while a search, their leader, works on its root and first nodes.
// No barrier holds them: each side reads the other's dated messages.
type Scouts struct {
	leader  *search.Search
	mailbox search.Mailbox
	scouts  []*scout
	timer   *stats.Timer
	// posted is the date of the leader's last message.
	posted   int64
	recalled bool

	cancel  context.CancelFunc
	running sync.WaitGroup
}

// scout is the thread of a [search.Scout].
type scout struct {
	*search.Scout
	mailbox         search.Mailbox
	orders, reports *feed
	// Its clock was at mark on the date marked.
	mark, marked int64
	posted       int64
	joined       bool
}

// StartScouts sends off the scouts of a search that has yet to solve its root. newEnv makes the environment of the k-th, from 1.
func StartScouts(leader *search.Search, newEnv func(k int) *search.Env) *Scouts {
	ctx, cancel := context.WithCancel(heartbeat.With(leader.Budget.Context, nil))
	s := &Scouts{leader: leader, timer: leader.Stats.Timer(params.Scouts), cancel: cancel}
	for k := range leader.Scouts {
		env, start := newEnv(k+1), leader.Budget.Clock()
		one := &scout{orders: newFeed(), reports: newFeed(), mark: start, marked: start}
		env.Budget.Context, env.Budget.Pacer = ctx, one.pace
		one.Scout = leader.NewScout(env, k == 0, &one.mailbox)
		s.scouts = append(s.scouts, one)
		s.timer.Calls++
		s.running.Go(func() { one.run(leader) })
	}
	leader.Lead(&s.mailbox)
	leader.Budget.Pacer = s.pace
	return s
}

// pace is the leader's exchange with the scouts.
func (s *Scouts) pace(clock int64) {
	if clock < s.posted+s.leader.Problem.Allowance(postPerEntry) && s.mailbox.Sent.Briefing == (search.Briefing{}) {
		return
	}
	s.post(clock)
	s.read(clock - max(int64(lagShare*float64(clock)), s.leader.Problem.Allowance(lagPerEntry)))
	if s.leader.Overtaken() {
		s.leader.Budget.Revoke()
	}
}

func (s *Scouts) post(date int64) {
	s.posted = max(s.posted, date)
	updates := takeOutbox(s.leader)
	for _, one := range s.scouts {
		one.orders.post(s.posted, updates)
	}
}

func (s *Scouts) read(date int64) {
	outer := s.leader.Stats.Running()
	s.leader.Stats.Resume(s.timer)
	defer s.leader.Stats.Resume(outer)
	before := s.leader.LatestBest().Objective
	for _, one := range s.scouts {
		one.reports.readUntil(date, &s.mailbox.Received)
	}
	if s.leader.LatestBest().Objective < before {
		s.timer.Found++
		// The other scouts hear of it through the leader.
		s.mailbox.Sent.Add(s.mailbox.Received.BestOnly())
	}
}

// takeOutbox returns a message of all that a search has to pass on but its cuts, of which a root's briefing has those that count.
func takeOutbox(s *search.Search) *search.Updates {
	outbox := s.Outbox()
	updates := *outbox
	updates.Cuts, updates.Standing, *outbox = nil, s.Standing(), search.Updates{}
	return &updates
}

// recall asks the scouts to come to the tree, and reports whether they are all there. s may be nil.
func (s *Scouts) recall() bool {
	if s == nil {
		return true
	}
	if !s.recalled {
		s.recalled = true
		s.leader.RecallScouts()
		s.pace(s.leader.Budget.Clock())
	}
	return !slices.ContainsFunc(s.scouts, func(one *scout) bool { return one.reports.read < never })
}

// release follows a recall that is complete, and returns the scouts as workers. s may be nil.
func (s *Scouts) release() (workers []*worker) {
	if s == nil {
		return nil
	}
	scouts := s.scouts
	s.leader.TakeUpdates()
	s.end()
	for _, one := range scouts {
		if one.joined {
			w := &worker{Search: one.Search, proceed: make(chan struct{}, 1), counted: one.Budget.Spent(), wasScout: true}
			w.mailbox.Received.Add(&one.mailbox.Received)
			one.orders.readUntil(never, &w.mailbox.Received)
			new(stats.Statistics).Absorb(w.Stats) // its time so far ran beside the leader's
			workers = append(workers, w)
		}
	}
	return workers
}

// Stop ends the scouts, unless that has been done. s may be nil.
//
// Only a limit that the clock sets takes their last solution: at any other, what they have done by then would differ from run to run.
// A limit on nodes lets the root's heuristics end.
func (s *Scouts) Stop() {
	if s == nil || s.scouts == nil {
		return
	}
	scouts, leader := s.scouts, s.leader
	if leader.Budget.Limit() == mip.NodeLimit {
		s.recall()
		s.post(never)
		s.read(never)
		leader.TakeUpdates()
	}
	if leader.Budget.Context.Err() != nil {
		s.post(never)
		s.read(never)
		s.mailbox.Received = *s.mailbox.Received.BestOnly()
		leader.TakeUpdates()
	}
	s.end()
	for _, one := range scouts {
		if guard.IsPanic(one.Budget.Err()) {
			leader.Budget.Fail(one.Budget.Err())
		}
	}
}

func (s *Scouts) end() {
	s.cancel()
	s.post(never)
	s.running.Wait()
	s.leader.Lead(nil)
	s.leader.Budget.Pacer, s.scouts = nil, nil
}

// run is the life of a scout's goroutine. Of the leader it reads only the guard on memory.
func (s *scout) run(leader *search.Search) {
	defer func() { s.reports.post(never, takeOutbox(s.Search)) }()
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(params.Scouts)))
	s.Budget.Guard(func() {
		built := s.Build()
		for built && !s.joined && !s.Budget.Aborted() && !leader.Memory.Tight() {
			s.exchange()
			s.joined = s.Step()
		}
	})
}

func (s *scout) date(clock int64) int64 { return s.marked + int64(slowness*float64(clock-s.mark)) }

func (s *scout) pace(clock int64) {
	if date := s.date(clock); date >= s.posted+s.Problem.Allowance(postPerEntry) {
		s.post(date)
	}
}

func (s *scout) post(date int64) {
	s.posted = max(s.posted, date)
	s.reports.post(s.posted, takeOutbox(s.Search))
}

// exchange waits until the leader has caught up. If that passes the scout in one long step, the scout skips to its date.
func (s *scout) exchange() {
	date := max(s.date(s.Budget.Clock()), s.posted) + 1
	s.post(date)
	s.orders.readUntil(date, &s.mailbox.Received)
	if s.orders.read < never {
		s.Budget.Own.Work += s.orders.read - date
		s.mark, s.marked = s.Budget.Clock(), s.orders.read
	}
}
