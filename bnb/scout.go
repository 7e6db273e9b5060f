package bnb

import (
	"context"
	"math"
	"sync"

	"github.com/whittle/whittle/internal/guard"
)

// While the root is worked on, spare threads look for solutions, each by a
// short search with its own seed. The root takes only what a scout found within
// half of the work that the root has itself done: that is fixed by counted
// work, and a scout has almost always got so far.

const (
	// A model with fewer than scoutSize nonzeros and columns is through its root too soon.
	scoutSize  = 5000
	scoutNodes = 1000
	// maxScouts is where more would mostly find the same.
	maxScouts = 3
)

// scout is one such search, and what it has found so far.
type scout struct {
	mu    sync.Mutex
	moved *sync.Cond
	// clock is the work that it has done, or the largest value once it has ended.
	clock int64
	finds []find
}

type find struct {
	clock int64
	x     []float64
}

// scouting is the scouts of one root.
type scouting struct {
	scouts []*scout
	// scoutsSent is the root's work when they set out.
	scoutsSent int64
}

// sendScouts starts them, and returns the function that ends them.
func (s *search) sendScouts() (recall func()) {
	if s.options.Threads < 2 || s.problem.Size() < scoutSize || s.ledger.account(useScouts).off {
		return func() {}
	}
	ctx, cancel := context.WithCancel(s.ctx)
	var running sync.WaitGroup
	var panics guard.Relay
	s.scoutsSent = s.Work()
	for k := range min(s.options.Threads-1, maxScouts) {
		options := s.options.inner()
		options.Seed, options.NodeLimit, options.NoPresolve = options.Seed+uint64(k+1)<<32, scoutNodes, true //nolint:gosec // k is small.
		sc, sub := &scout{}, newSolver(ctx, s.problem.Model, options)
		sc.moved = sync.NewCond(&sc.mu)
		sub.nesting, sub.ceiling, sub.onPace = 1, s.cutoff, func(clock int64) { sc.advance(clock, nil) }
		sub.gap.Constant = s.gap.Constant
		sub.options.Progress = func(p Progress) {
			if p.Found != nil {
				sc.advance(sub.clock(), p.Found.Values)
			}
		}
		s.scouts = append(s.scouts, sc)
		running.Go(func() {
			panics.Run(func() {
				sub.solve()
				guard.Repeat(sub.err)
			})
			sc.advance(math.MaxInt64, nil)
		})
	}
	return func() {
		cancel()
		running.Wait()
		s.scouts = nil
		panics.Raise()
	}
}

func (sc *scout) advance(clock int64, found []float64) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	if sc.clock = max(sc.clock, clock); found != nil {
		sc.finds = append(sc.finds, find{sc.clock, found})
	}
	sc.moved.Signal()
}

// bestBefore waits until the scout has done so much work, and returns the best new point from before that, or nil.
func (sc *scout) bestBefore(clock int64) []float64 {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for sc.clock < clock {
		sc.moved.Wait()
	}
	var best []float64
	for len(sc.finds) > 0 && sc.finds[0].clock < clock {
		best, sc.finds = sc.finds[0].x, sc.finds[1:]
	}
	return best
}

// hearScouts reports whether they have brought a new incumbent.
func (s *search) hearScouts() (improved bool) {
	if len(s.scouts) == 0 {
		return false
	}
	account := s.ledger.account(useScouts)
	defer s.ledger.leave(s.ledger.enter(account))
	horizon := (s.Work() - s.scoutsSent) / 2
	for _, sc := range s.scouts {
		if x := sc.bestBefore(horizon); x != nil && s.Offer(x) {
			account.Found++
			improved = true
		}
	}
	return improved
}
