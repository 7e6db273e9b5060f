// Package budget counts what one thread of a solve has spent, and says when it must stop.
//
// Work is counted in the ticks of package work. Decisions follow
// work and never the clock, so that a run repeats.
package budget

import (
	"cmp"
	"context"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// Effort is an amount spent.
type Effort struct {
	Work, LPIterations, IPMIterations, Nodes int64
}

// Plus returns the sum of two amounts.
func (e Effort) Plus(o Effort) Effort {
	return Effort{e.Work + o.Work, e.LPIterations + o.LPIterations, e.IPMIterations + o.IPMIterations, e.Nodes + o.Nodes}
}

// Minus returns what was spent since an earlier amount.
func (e Effort) Minus(o Effort) Effort {
	return Effort{e.Work - o.Work, e.LPIterations - o.LPIterations, e.IPMIterations - o.IPMIterations, e.Nodes - o.Nodes}
}

// Budget is one thread's spending and its limits.
type Budget struct {
	Context context.Context
	// A limit of 0 is none. WorkLimit is on Elapsed, and cuts any step short.
	NodeLimit, WorkLimit int64
	// PauseAt is a limit on Work that lets the LP in hand end, so that a search always gets somewhere.
	PauseAt int64
	// Waited is the work that other threads did while this one waited for them.
	Waited int64
	// Own is what this thread has spent, without what Running still holds.
	Own Effort
	// Running, unless nil, returns what the parts of the current search have counted for themselves.
	Running func() Effort
	// Elsewhere is what other threads, other processes and the run before a checkpoint have spent.
	Elsewhere Effort
	// Pacer, unless nil, is told the thread's clock before each LP. It may block, to keep threads in step.
	Pacer func(clock int64)

	// outerWork is the clock of the solve that this one is a part of.
	outerWork int64
	// allowedUntil, unless 0, is the work at which the running heuristic's LPs end.
	allowedUntil int64
	// stopped is the limit that Stop was given.
	stopped mip.Status
	err     error
}

// Spent returns this thread's effort so far.
func (b *Budget) Spent() Effort {
	if b.Running == nil {
		return b.Own
	}
	return b.Own.Plus(b.Running())
}

// Work returns this thread's work so far.
func (b *Budget) Work() int64 { return b.Spent().Work }

// Elapsed returns the work that stands for the solve's time: side by side, only the longest counts.
func (b *Budget) Elapsed() int64 { return b.Work() + b.Waited }

// Left returns the limit for a step that starts now: 0 for none, and otherwise at least 1.
func (b *Budget) Left() int64 {
	switch {
	case b.stopped != mip.Unknown:
		return 1
	case b.WorkLimit == 0:
		return 0
	}
	return work.Left(b.WorkLimit, b.Elapsed())
}

// Allowed is Left within what Allow has granted.
func (b *Budget) Allowed() int64 {
	left := b.Left()
	if b.allowedUntil == 0 {
		return left
	}
	return min(work.Left(b.allowedUntil, b.Work()), cmp.Or(left, work.Unlimited))
}

// Allow grants the steps that follow so much work in all, or with 0 any amount.
func (b *Budget) Allow(ticks int64) {
	b.allowedUntil = 0
	if ticks > 0 {
		b.allowedUntil = b.Work() + ticks
	}
}

// Revoke ends what Allow has granted, if anything.
func (b *Budget) Revoke() { b.allowedUntil = min(b.allowedUntil, 1) }

// Total returns the effort of the whole solve.
func (b *Budget) Total() Effort { return b.Elsewhere.Plus(b.Spent()) }

// TotalNodes returns the nodes of the whole solve.
func (b *Budget) TotalNodes() int64 { return b.Own.Nodes + b.Elsewhere.Nodes }

// Clock returns the work of this solve and of those that it is a part of.
func (b *Budget) Clock() int64 { return b.outerWork + b.Work() }

// Pace calls the Pacer.
func (b *Budget) Pace() {
	if b.Pacer != nil {
		b.Pacer(b.Clock())
	}
}

// Sub returns the budget for a sub-MIP on this thread. It keeps pace too, so that a long one holds no other thread up.
func (b *Budget) Sub(nodes, ticks int64) *Budget {
	ticks = min(max(ticks, 1), cmp.Or(b.Left(), work.Unlimited))
	return &Budget{Context: b.Context, NodeLimit: nodes, WorkLimit: ticks, Pacer: b.Pacer, outerWork: b.Clock()}
}

// Charge takes over the spending of a finished sub-MIP, but not its nodes. Its panic, if it had one, goes on here.
func (b *Budget) Charge(sub *Budget) {
	spent := sub.Own
	spent.Nodes = 0
	b.Own = b.Own.Plus(spent)
	guard.Repeat(sub.err)
}

// Limit returns the limit that ends the solve, or mip.Unknown.
func (b *Budget) Limit() mip.Status {
	switch {
	case b.err != nil:
		return mip.NumericalTrouble
	case b.Context.Err() != nil:
		return halt.Status(b.Context)
	case b.stopped != mip.Unknown:
		return b.stopped
	case b.NodeLimit > 0 && b.TotalNodes() >= b.NodeLimit:
		return mip.NodeLimit
	case b.outOfWork():
		return mip.WorkLimit
	}
	return mip.Unknown
}

// Exhausted reports whether a limit has been reached.
func (b *Budget) Exhausted() bool { return b.Limit() != mip.Unknown }

// MustStop reports whether even the node in hand must be left unfinished. The limit on nodes lets it end.
func (b *Budget) MustStop() bool { return b.Aborted() || b.outOfWork() }

// CutsShort reports whether the last step may have been left unfinished, so that its failure proves nothing.
func (b *Budget) CutsShort() bool { return b.Aborted() || b.Left() == 1 }

// Aborted reports whether the solve has failed or been stopped, or its context has ended.
func (b *Budget) Aborted() bool {
	return b.err != nil || b.stopped != mip.Unknown || b.Context.Err() != nil
}

func (b *Budget) outOfWork() bool {
	return b.WorkLimit > 0 && b.Elapsed() >= b.WorkLimit || b.PauseAt > 0 && b.Work() >= b.PauseAt
}

// Stop ends the solve at a limit that another part keeps.
func (b *Budget) Stop(limit mip.Status) { b.stopped = limit }

// Fail ends the solve with its first error. err may be nil.
func (b *Budget) Fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Err returns the error that ended the solve, or nil.
func (b *Budget) Err() error { return b.err }

// Guard calls step, and makes its panic the error of the solve. It reports whether there was none.
func (b *Budget) Guard(step func()) bool {
	caught := guard.Catch(step)
	if caught != nil {
		b.Fail(caught)
	}
	return caught == nil
}
