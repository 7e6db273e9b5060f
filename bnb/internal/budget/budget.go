// Package budget counts what one thread of a solve has spent, and says when it must stop.
//
// Work is counted, about one unit for each nonzero touched. Decisions follow
// work and never the clock, so that a run repeats.
package budget

import (
	"context"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/halt"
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
	// A limit of 0 is none.
	NodeLimit, WorkLimit int64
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
	err       error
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
func (b *Budget) Sub(nodes, work int64) *Budget {
	if b.WorkLimit > 0 {
		work = min(work, b.WorkLimit-b.Work())
	}
	return &Budget{Context: b.Context, NodeLimit: nodes, WorkLimit: max(work, 1), Pacer: b.Pacer, outerWork: b.Clock()}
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
	case b.NodeLimit > 0 && b.TotalNodes() >= b.NodeLimit, b.outOfWork():
		return mip.NodeLimit
	}
	return mip.Unknown
}

// Exhausted reports whether a limit has been reached.
func (b *Budget) Exhausted() bool { return b.Limit() != mip.Unknown }

// MustStop reports whether even the node in hand must be left unfinished. The limit on nodes lets it end.
func (b *Budget) MustStop() bool { return b.Aborted() || b.outOfWork() }

// Aborted reports whether the solve has failed or its context has ended.
func (b *Budget) Aborted() bool { return b.err != nil || b.Context.Err() != nil }

func (b *Budget) outOfWork() bool { return b.WorkLimit > 0 && b.Work() >= b.WorkLimit }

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
