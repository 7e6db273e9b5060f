package prover

import (
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Multipliers are first tried with fewBits, which makes a shorter proof and often removes their round-off, and then with allBits.
const fewBits, allBits = 22, 53

// leaves closes nodes. Each method returns an absurdity, the goal's statement, or nil if the multipliers show neither.
type leaves struct {
	domain *domain
	lp     *relaxation
	goal   *goal
	// rootDuals is nil, or gives each column with one bound a reduced cost of the right sign.
	rootDuals []float64
	// lackedBound is set if the last failure was for want of a bound, which no branching would mend.
	lackedBound bool
}

// refute takes rows that add up to something that no point within the bounds meets.
func (l *leaves) refute(rows []weighted) *fact {
	claim := absurdity()
	sum := l.domain.combine(weighted{claim.row, one()}, rows)
	return l.conclude(claim, sum, func(side *big.Rat) (float64, bool) { return nearest(side), side.Sign() > 0 })
}

// prune takes rows that bound the objective.
func (l *leaves) prune(rows []weighted) *fact {
	if l.goal.target == nil {
		return nil
	}
	sum := l.domain.combine(weighted{l.goal.problem.objective, one()}, rows)
	return l.conclude(l.goal.statement(), sum, func(side *big.Rat) (float64, bool) {
		side.Sub(side, l.goal.target)
		return nearest(side), side.Sign() >= 0
	})
}

// conclude derives the claim if the sum's side suffices, with what it has to spare spent on looser bounds.
func (l *leaves) conclude(claim statement, sum *combination, suffices func(side *big.Rat) (spare float64, ok bool)) *fact {
	const spent = 0.999
	if l.lackedBound = len(sum.unbounded) > 0; l.lackedBound {
		return nil
	}
	spare, ok := suffices(sum.side())
	if !ok {
		return nil
	}
	loose := &combination{premises: slices.Clone(sum.premises), denominator: sum.denominator}
	loose.loosen(spent * spare)
	if _, ok := suffices(loose.side()); ok {
		sum = loose
	}
	return l.domain.derive(claim, "lin", sum)
}

// byMultipliers tries a way to close the node with multipliers in floating point.
func (l *leaves) byMultipliers(way func([]weighted) *fact, multipliers []float64) *fact {
	if closed := way(l.lp.weigh(multipliers, fewBits)); closed != nil {
		return closed
	}
	return way(l.lp.weigh(multipliers, allBits))
}

// byLP tries what the LP's last solve has left.
func (l *leaves) byLP(status mip.Status) *fact {
	l.lackedBound = false
	switch {
	case status == mip.Infeasible:
		return l.byRay(l.lp.DualRay())
	case status == mip.ObjectiveLimit, status == mip.Optimal && l.lp.Objective() >= l.goal.cutoff():
		return l.byMultipliers(l.prune, l.lp.Duals())
	}
	return nil
}

// byRay falls back on the root's duals plus a multiple of the ray: their margins drown its round-off on the columns that lack a bound.
func (l *leaves) byRay(ray []float64) *fact {
	const growth, tries = 1e3, 3
	closed := l.byMultipliers(l.refute, ray)
	if closed != nil || !l.lackedBound || len(l.rootDuals) != len(ray) || l.goal.target == nil || len(ray) == 0 {
		return closed
	}
	multiple := (1 + largestSize(l.rootDuals)) / largestSize(ray)
	duals := make([]float64, len(ray))
	for try := 0; try < tries && closed == nil; try++ {
		for i := range duals {
			duals[i] = l.rootDuals[i] + multiple*ray[i]
		}
		closed, multiple = l.prune(l.lp.weigh(duals, allBits)), growth*multiple
	}
	return closed
}

func largestSize(values []float64) (largest float64) {
	for _, v := range values {
		largest = max(largest, math.Abs(v))
	}
	return largest
}
