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

// besideLP takes turns with a long first LP, by counted work. The interior point's iterate, or else a first-order
// method, gives a bound and a point. The heuristics that need no simplex method look for solutions near that.
type besideLP struct {
	*parts
	firstOrder *relax.FirstOrder
	// tried is set once the first-order method has been asked for.
	tried bool
	// best is the most exact approximation so far, or nil.
	best *relax.Approximation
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
	changed := b.primal.turnBeside(b.guide)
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

// approximate takes the interior point's iterate. Unless that is the best so far, the first-order method gets its share of the LP's work.
func (b *besideLP) approximate() {
	lpWork := b.lp.Work() - b.lpStart
	if lpWork == b.approximated {
		return
	}
	b.approximated = lpWork
	if b.take(b.lp.InteriorIterate()) || b.Params.Skips(params.FirstOrder) || b.tried && (b.firstOrder == nil || b.firstOrder.Done) {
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
	p, spent, bound := &b.Params.Root, b.firstOrder.Work(), b.Store.Bound
	ticks := max(int64(p.FirstOrderShare*p.BesideShare*float64(lpWork))-spent, 1)
	found := b.firstOrder.Run(b.Budget.Context, min(ticks, cmp.Or(b.Budget.Left(), ticks)))
	b.Budget.Own.Work += b.firstOrder.Work() - spent
	if b.take(found); b.Store.Bound > bound {
		timer.Found++
	}
	if found != nil {
		b.Monitor.RanFirstOrder(found.Error)
	}
}

// take notes an approximation, which may be nil, and reports whether it is the best so far.
func (b *besideLP) take(a *relax.Approximation) bool {
	if a == nil {
		return false
	}
	b.Incumbent.RaiseBound(a.Bound)
	if b.best == nil || a.Error <= b.best.Error || a.FirstOrder && b.best.FirstOrder {
		b.best = a
	}
	return b.best == a
}

func (b *besideLP) guide() *heuristics.Guide {
	if b.approximate(); b.best == nil {
		return &heuristics.Guide{Values: make([]float64, b.Problem.NumCols()), ReducedCosts: b.Problem.Cost}
	}
	return &heuristics.Guide{Values: b.best.Values, ReducedCosts: b.best.ReducedCosts}
}
