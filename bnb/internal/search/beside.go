package search

import (
	"cmp"
	"math"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
)

// urgency multiplies the turns' share while there is no incumbent.
const urgency = 2

// besideLP takes turns with a long first LP, by counted work. A first-order method gives a
// bound and a point, and the heuristics that need no simplex method look for solutions near that.
type besideLP struct {
	*parts
	firstOrder *relax.FirstOrder
	// tried is set once the first-order method has been asked for.
	tried bool
	// lpStart is the LP's work before the solve, and spent is what the turns have taken.
	lpStart, spent, firstOrderSpent int64
	// closed is set if the turns have left nothing to search.
	closed bool
}

// solve runs solveLP, with turns in its pauses.
func (b *besideLP) solve(solveLP func() Outcome) Outcome {
	if b.Params.Root.BesideShare == 0 {
		return solveLP()
	}
	b.lpStart = b.lp.Work()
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
	p := &b.Params.Root
	b.Budget.Pace()
	lpWork, share := b.lp.Work()-b.lpStart, p.BesideShare
	if !b.Store.Found() {
		share *= urgency
	}
	earned := int64(share * float64(lpWork))
	// A turn waits until a good part of all that was earned is unspent, so that it is long enough for a sub-MIP.
	if lpWork >= work.Ticks(p.LongLP) && earned-b.spent >= earned/4 {
		before := b.Budget.Work()
		b.approximate(earned)
		b.primal.runBeside(b.guide(), before+earned-b.spent)
		b.spent += b.Budget.Work() - before
		feasible := b.learner.RefreshRoot()
		b.closed = !feasible || b.Incumbent.Prunes(b.Store.Bound)
		b.Monitor.Poll()
	}
	return b.closed || b.Budget.MustStop()
}

// approximate gives the first-order method its share of what all turns have earned.
func (b *besideLP) approximate(earned int64) {
	if b.Params.Skips(params.FirstOrder) || b.tried && (b.firstOrder == nil || b.firstOrder.Done) {
		return
	}
	timer := b.Stats.Timer(params.FirstOrder)
	defer b.Stats.Resume(b.Stats.Start(timer))
	if !b.tried {
		b.tried, b.firstOrder = true, b.lp.NewFirstOrder(b.Budget.Context)
	}
	if b.firstOrder == nil {
		return
	}
	ticks := max(int64(b.Params.Root.FirstOrderShare*float64(earned))-b.firstOrderSpent, 1)
	before := b.Store.Bound
	b.Incumbent.RaiseBound(b.firstOrder.Run(b.Budget.Context, min(ticks, cmp.Or(b.Budget.Left(), ticks))))
	b.Budget.Own.Work += b.firstOrder.Work() - b.firstOrderSpent
	b.firstOrderSpent = b.firstOrder.Work()
	if b.Store.Bound > before {
		timer.Found++
	}
	b.Monitor.RanFirstOrder(b.firstOrder.Error())
}

func (b *besideLP) guide() *heuristics.Guide {
	if b.firstOrder == nil || b.firstOrder.Values == nil {
		return &heuristics.Guide{Values: make([]float64, b.Problem.NumCols()), ReducedCosts: b.Problem.Cost}
	}
	return &heuristics.Guide{Values: b.firstOrder.Values, ReducedCosts: b.firstOrder.ReducedCosts}
}
