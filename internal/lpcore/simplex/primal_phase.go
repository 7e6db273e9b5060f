package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lu"
)

func (p *primalMethod) phase() phase {
	if p.violated > 0 {
		return phaseOne
	}
	return phaseTwo
}

// startPhase sets the costs for the phase that the basic values call for, and recomputes the duals and merits.
func (p *primalMethod) startPhase() {
	it := p.it
	p.violated = 0
	if it.values.isFeasible() {
		it.costs.loadTrueCosts()
	} else {
		clear(it.costs.cost)
		it.costs.perturbed = true
		for position, j := range it.basis.basic {
			it.costs.cost[j] = it.values.violationSign(int32(position))
			if it.costs.cost[j] != 0 {
				p.violated++
			}
		}
	}
	it.recomputeDuals()
	p.pricing.recompute()
}

// updatePhaseOneCosts follows a step along column. It renews the merit of the variable that left,
// unless that is none. In phase 1 it also changes the costs of the variables that crossed a bound.
func (p *primalMethod) updatePhaseOneCosts(leaving int32, column *lu.Vector) {
	it, cost, before := p.it, p.it.costs.cost, p.phase()
	if leaving != none {
		if before == phaseOne && cost[leaving] != 0 {
			it.shiftCost(leaving, -cost[leaving])
			p.violated--
		}
		p.pricing.recomputeOne(leaving)
	}
	if before == phaseTwo {
		return
	}
	change := &it.factor.change
	change.Clear()
	for _, position := range column.Index {
		j := it.basis.basic[position]
		if sign := it.values.violationSign(position); sign != cost[j] {
			change.Add(position, sign-cost[j])
			p.violated += int(math.Abs(sign) - math.Abs(cost[j]))
			cost[j] = sign
		}
	}
	if p.violated == 0 {
		p.startPhase()
	} else if len(change.Index) > 0 {
		it.factor.lu.SolveTransposed(change)
		p.row.pricePacked(change)
		it.costs.update(1, change, p.row)
		p.pricing.recomputeRow(p.row)
	}
}

// coverSlightViolations shifts bounds to cover slight violations, which would otherwise restart phase 1.
func (p *primalMethod) coverSlightViolations() {
	const slight = 1e-5
	values, bounds := &p.it.values, &p.it.bounds
	for position, x := range values.value {
		if excess := max(values.lower[position]-x, x-values.upper[position]); excess > 0 && excess < slight {
			j := p.it.basis.basic[position]
			bounds.set(j, min(bounds.lower[j], x), max(bounds.upper[j], x))
			values.loadBounds(int32(position))
		}
	}
}
