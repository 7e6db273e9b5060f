package presolve

import (
	"context"
	"time"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/mip"
)

// promptSize is the most rows, columns and nonzeros of a model that is built
// whatever the context says. That takes some ten milliseconds.
const promptSize = 500_000

func sizeOf(m *mip.Model) int { return m.NumRows() + m.NumCols() + m.NumNonzeros() }

// isLarge is true for a problem that takes long to copy, and whose rules do not keep their storage between sweeps.
func (p *problem) isLarge() bool { return p.size() > promptSize }

// reduce runs the scheduler. On a large model with a deadline it stops early
// enough to build the reduced model, which takes about as long as set-up did.
func (s *scheduler) reduce(setUp time.Duration) {
	p := s.p
	whole := p.context
	if deadline, ok := whole.Deadline(); ok && p.isLarge() {
		early, cancel := context.WithDeadline(whole, deadline.Add(-setUp))
		defer cancel()
		p.context = early
	}
	if !p.abandons(0) {
		s.run()
	}
	p.context, p.maxTicks, p.cutShort, p.ended = whole, 0, p.ended, whole.Err() != nil
}

// abandons says, after some work on a copy of the problem, whether to give that up.
func (p *problem) abandons(work int) bool { return p.endsAfter(work) && p.isLarge() }

// apart does work that cannot watch the context closely, and says whether it ended
// first. For a large problem it runs on a goroutine that is left behind if the
// context ends, so it must touch nothing of the problem or of the caller's.
func (p *problem) apart(work func()) bool {
	if !p.isLarge() || p.context.Done() == nil {
		work()
		return true
	}
	done := make(chan struct{})
	var relay guard.Relay
	go func() {
		defer close(done)
		relay.Run(work)
	}()
	select {
	case <-done:
		relay.Raise()
		return true
	case <-p.context.Done():
		p.ended = true
		return false
	}
}
