package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

// An eliminated column hands its cost to the other columns of its equation. Where
// their terms cancel, the objective's terms grow, and so does its round-off.

const (
	// widestCostRatio limits what an elimination adds to a cost, as a multiple of that
	// cost. Beyond it a penalty pushes the true costs into the last digits.
	widestCostRatio = 1e6
	// widestCostGrowth limits the terms that cancel, as a multiple of the objective's least
	// cost: the search must still resolve a millionth of that. Integral terms add exactly, up to widestIntegralGrowth.
	widestCostGrowth, widestIntegralGrowth = 1e-6 / safe.Epsilon, 0x1p40
)

// spreadCost replaces the cost of an equation's column, which has left the equation.
func (p *problem) spreadCost(cost float64, q *solved) {
	p.offset.AddScaled(safe.Quotient(q.side, q.pivot), cost)
	for _, e := range q.entries {
		value, _ := p.newCost(e, cost, q.pivot)
		p.noteChange(costSet, e.index, p.cost[e.index], value)
		p.cost[e.index] = value
		p.touchCol(e.index)
	}
}

// newCost returns the cost of an entry's column after spreadCost, and its error.
// What is left of costs that cancel is dropped if it is their last digit, or cannot be noticed.
func (p *problem) newCost(e entry, cost, pivot float64) (value, lost float64) {
	old := p.cost[e.index]
	value, lost = reduced(old, cost, e.value, pivot)
	size := math.Abs(value)
	if !p.integralObjective && size <= cancelledEntry*math.Abs(old) &&
		(size <= 2*safe.Epsilon*math.Abs(old) || size*p.reach(e.index) <= p.costAllowance()) {
		return 0, lost + size
	}
	return value, lost
}

// keepsCosts says whether the objective survives spreadCost, given how much can cancel in the column's value.
func (p *problem) keepsCosts(q *solved, cancelled float64) bool {
	cost := p.cost[q.col]
	if cost == 0 {
		return true
	}
	_, drift := reduced(0, cost, q.side, q.pivot)
	for _, e := range q.entries {
		if e.index == q.col {
			continue
		}
		if math.Abs(cost/q.pivot*e.value) > widestCostRatio*max(math.Abs(p.cost[e.index]), p.leastCost, 1) {
			return false
		}
		_, lost := p.newCost(e, cost, q.pivot)
		drift += lost * p.reach(e.index)
	}
	growth := math.Abs(cost) * cancelled
	if p.integralObjective {
		return drift == 0 && growth <= widestIntegralGrowth
	}
	// Without growth, the drift is in the last digit of terms that the objective had before.
	return growth <= widestCostGrowth*p.leastCost && min(drift, safe.Epsilon*growth) <= p.costAllowance()
}
