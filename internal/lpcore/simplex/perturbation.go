package simplex

import (
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/mip"
)

const (
	// costPerturbation and boundPerturbation are relative sizes. They are large enough
	// to break ties beyond the tolerances, and small enough that few pivots undo them.
	costPerturbation  = 2e-6
	boundPerturbation = 1e-6
	// perturbationDecay shrinks the perturbations of each round, so that less is left to undo.
	perturbationDecay = 0.3
	// A warm start perturbs only after firstStallLimit degenerate pivots in a row.
	// Most re-solves end sooner and never pay for the clean-up.
	firstStallLimit = 10
	// After a perturbation, the limit grows by this factor.
	stallLimitGrowth = 4
)

// perturbation breaks ties by small random changes: to the costs in the dual method, to the bounds in the primal.
type perturbation struct {
	it     *iterate
	random *rand.Rand

	size       float64 // a factor on all perturbations
	degenerate int     // the number of degenerate pivots in a row
	stallLimit int
}

func (p *perturbation) reset() { p.size, p.degenerate, p.stallLimit = 1, 0, firstStallLimit }

func (p *perturbation) shrink() { p.size *= perturbationDecay }

// countPivot notes a pivot with the given step, or with the given distance to its breakpoint.
func (p *perturbation) countPivot(step float64) {
	if step <= p.it.tolerances.Zero {
		p.degenerate++
	} else {
		p.degenerate = 0
	}
}

// isStalled reports whether too many pivots in a row were degenerate.
func (p *perturbation) isStalled() bool { return p.degenerate >= p.stallLimit }

func (p *perturbation) endStall() { p.degenerate, p.stallLimit = 0, p.stallLimit*stallLimitGrowth }

// randomFactor returns a number between one and two.
func (p *perturbation) randomFactor() float64 { return 1 + p.random.Float64() }

// costUnit is the size of a perturbation for each unit of cost.
func (p *perturbation) costUnit() float64 {
	size := p.it.lp.LargestCost
	switch {
	case size == 0:
		size = 1
	case size > 100:
		size = math.Sqrt(math.Sqrt(size))
	}
	return costPerturbation * min(max(size, 1e-2), 1) * p.size
}

func (p *perturbation) randomShift(j int32, unit float64) float64 {
	return unit * (1 + math.Abs(p.it.lp.Cost[j])) * p.randomFactor()
}

// perturbColumnCosts perturbs the costs of all columns towards dual feasibility, before a cold start.
func (p *perturbation) perturbColumnCosts() {
	it, unit := p.it, p.costUnit()
	for j := range int32(it.lp.NumCols) {
		lower, upper := it.bounds.lower[j], it.bounds.upper[j]
		switch {
		case lower == upper, !isFinite(lower) && !isFinite(upper):
		case !isFinite(lower), isFinite(upper) && it.costs.cost[j] < 0:
			it.costs.shift(j, -p.randomShift(j, unit))
		default:
			it.costs.shift(j, p.randomShift(j, unit))
		}
	}
	it.costs.perturbed = true
	p.stallLimit *= stallLimitGrowth * stallLimitGrowth
	it.recomputeDuals()
}

// perturbPricedCosts ends a stall of the dual method. It spares the logicals at
// first, because perturbing them weakens the Lagrangian bound.
func (p *perturbation) perturbPricedCosts() {
	p.endStall()
	it, unit, logicalsToo := p.it, p.costUnit(), p.stallLimit > firstStallLimit*stallLimitGrowth
	for j := range it.basis.eachPriced {
		if it.basis.status[j] != mip.AtZero && (logicalsToo || it.lp.IsColumn(j)) {
			it.shiftCost(j, it.basis.direction[j]*p.randomShift(j, unit))
		}
	}
	it.effort.add(2 * it.lp.NumCols)
}

// perturbBasicBounds ends a stall of the primal method. It widens the bounds of the basic variables that are not fixed.
func (p *perturbation) perturbBasicBounds() {
	p.endStall()
	bounds := &p.it.bounds
	bounds.detach()
	for position, j := range p.it.basis.basic {
		lower, upper := bounds.lower[j], bounds.upper[j]
		if lower == upper {
			continue
		}
		share := boundPerturbation * p.size * p.randomFactor()
		bounds.set(j, lower-share*(1+math.Abs(lower)/1024), upper+share*(1+math.Abs(upper)/1024))
		p.it.values.loadBounds(int32(position))
	}
}
