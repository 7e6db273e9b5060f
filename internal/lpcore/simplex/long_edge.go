package simplex

import "math"

const (
	// At most this many edges are measured, as each costs an FTRAN.
	longEdgeTrials = 8
	// An edge is taken if it gains this share of the objective.
	longEdgeGain = 1e-7
	// Over a step of farValue, a reduced cost at the tolerance gains ten units.
	farValue = 1e8
	// slopeMismatch is the share by which two computations of a true slope may differ.
	slopeMismatch = 1e-6
)

// longEdgeSearch checks an optimum. A reduced cost within the tolerance still matters if
// its edge is long enough: 1e-12 over a step of 1e11 is a tenth. A first solve measures
// such edges. Later solves do so only if the first optimum had a value past farValue.
type longEdgeSearch struct {
	it    *iterate
	ratio *primalRatioTest
}

// hasFarValue reports whether a basic column is past farValue.
func (l longEdgeSearch) hasFarValue() bool {
	for position, j := range l.it.basis.basic {
		if l.it.lp.IsColumn(j) && math.Abs(l.it.values.value[position])*l.it.lp.Scale[j] > farValue {
			return true
		}
	}
	return false
}

// find returns a variable whose edge improves the objective although its reduced cost is within the tolerance,
// or none. A short edge may lead to a long one, so it is taken too if a second computation confirms its slope.
func (l longEdgeSearch) find() int32 {
	it, trials := l.it, 0
	worthwhile := longEdgeGain * (1 + math.Abs(it.lp.ModelObjective(it.objective)))
	for j := range it.basis.eachPriced {
		slope := it.costs.infeasibility(j)
		if !it.costs.exceedsRoundOff(j, slope) || slope*it.bounds.span(j) <= worthwhile {
			continue
		}
		entering := newEnteringColumn(&it.factor, j, it.costs.reduced[j])
		step := l.ratio.run(entering, phaseTwo, lastResortPivot).step
		if isFinite(step) && (slope*step > worthwhile || l.confirmsSlope(entering)) {
			return j
		}
		trials++
		if trials == longEdgeTrials {
			break
		}
	}
	return none
}

// confirmsSlope reports whether the column gives the same reduced cost as the duals do. Mere round-off would differ.
func (l longEdgeSearch) confirmsSlope(entering enteringColumn) bool {
	cost, j := l.it.costs.cost, entering.variable
	d, terms := cost[j], math.Abs(cost[j])
	for _, position := range entering.column.Index {
		term := cost[l.it.basis.basic[position]] * entering.column.Value[position]
		d, terms = d-term, terms+math.Abs(term)
	}
	return math.Abs(d) > proofNoise*terms && math.Abs(d-l.it.costs.reduced[j]) <= slopeMismatch*math.Abs(d)
}
