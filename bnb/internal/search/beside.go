package search

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/work"
)

// besideLP takes turns with a long first LP, by counted work. The interior point's iterate, or else a first-order
// method, gives a bound and a point. The heuristics that need no simplex method look for solutions near that.
type besideLP struct {
	approximator
	// lpStart is the LP's work before the solve, and approximated its work since, as of the last approximation.
	lpStart, approximated int64
	// closed is set if the turns have left nothing to search.
	closed bool
}

// solve runs solveLP, with turns in its pauses.
func (b *besideLP) solve(solveLP func() Outcome) Outcome {
	if b.Params.Root.BesideShare == 0 {
		return solveLP()
	}
	b.lpStart = b.lp.Work()
	b.History.heuristics.BeginLP(b.primal.context)
	b.lp.Pause = b.turn
	defer func() { b.lp.Pause = nil }()
	outcome := solveLP()
	if b.closed {
		b.prune(&tree.Node{Bound: b.bound()})
		return Finished
	}
	return outcome
}

func (b *besideLP) bound() float64 {
	if b.learner.Infeasible() {
		return math.Inf(1)
	}
	return b.Store.Bound
}

// turn spends what the LP's work has earned, and reports whether the LP is to stop.
func (b *besideLP) turn() (stop bool) {
	b.Budget.Pace()
	lpWork, long := b.lp.Work()-b.lpStart, work.Ticks(b.Params.Root.LongLP)
	if b.Budget.Work() < long || lpWork < long/2 {
		return b.Budget.MustStop()
	}
	b.hearScouts()
	changed := b.leads() || b.primal.turnBeside(b.freshGuide)
	if lpWork >= b.approximated+b.approximated/2 {
		b.approximate()
		changed = true
	}
	if changed {
		feasible := b.learner.RefreshRoot()
		b.closed = !feasible || b.Incumbent.Prunes(b.Store.Bound)
		b.Monitor.Poll()
	}
	return b.closed || b.Budget.MustStop()
}

// approximate takes the interior point's iterate. Unless that is the best so far, the first-order method has its turn.
func (b *besideLP) approximate() {
	lpWork := b.lp.Work() - b.lpStart
	if lpWork == b.approximated {
		return
	}
	b.approximated = lpWork
	iterate := b.lp.InteriorIterate()
	best := b.take(iterate)
	if b.leads() {
		b.mailbox.Sent.Briefing.add(Briefing{Iterate: iterate})
	} else if !best {
		b.runFirstOrder(lpWork)
	}
}

func (b *besideLP) freshGuide() *heuristics.Guide {
	b.approximate()
	return b.guide()
}
