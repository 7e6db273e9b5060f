package search

import (
	"cmp"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/params"
)

// approximator keeps a point and a bound for the root's LP while that has no solution.
type approximator struct {
	*parts
	firstOrder *relax.FirstOrder
	// tried is set once the first-order method has been asked for.
	tried bool
	// best is the most exact approximation so far, or nil.
	best *relax.Approximation
}

// runFirstOrder lets the method go on until it has had its share of so much work by the LP.
func (a *approximator) runFirstOrder(lpWork int64) {
	if a.Params.Skips(params.FirstOrder) || a.tried && (a.firstOrder == nil || a.firstOrder.Done) {
		return
	}
	timer := a.Stats.Timer(params.FirstOrder)
	defer a.Stats.Resume(a.Stats.Start(timer))
	if !a.tried {
		a.tried, a.firstOrder = true, a.lp.NewFirstOrder(a.Budget.Context)
	}
	if a.firstOrder == nil {
		return
	}
	p, spent, bound := &a.Params.Root, a.firstOrder.Work(), a.Store.Bound
	ticks := max(int64(p.FirstOrderShare*p.BesideShare*float64(lpWork))-spent, 1)
	found := a.firstOrder.Run(a.Budget.Context, min(ticks, cmp.Or(a.Budget.Left(), ticks)))
	a.Budget.Own.Work += a.firstOrder.Work() - spent
	if a.take(found); a.Store.Bound > bound {
		timer.Found++
	}
	if found != nil {
		a.Monitor.RanFirstOrder(found.Error)
	}
}

// take notes an approximation, which may be nil, and reports whether it is the best so far.
func (a *approximator) take(next *relax.Approximation) bool {
	if next == nil {
		return false
	}
	a.Incumbent.RaiseBound(next.Bound)
	if a.best == nil || next.Error <= a.best.Error || next.FirstOrder && a.best.FirstOrder {
		a.best = next
	}
	return a.best == next
}

func (a *approximator) guide() *heuristics.Guide {
	if a.best == nil {
		return &heuristics.Guide{Values: make([]float64, a.Problem.NumCols()), ReducedCosts: a.Problem.Cost}
	}
	return &heuristics.Guide{Values: a.best.Values, ReducedCosts: a.best.ReducedCosts}
}
