package simplex

import "math"

// A reduced cost within the tolerance still matters if its edge is long enough:
// 1e-12 over a step of 1e11 is a tenth. So a first solve measures such edges,
// and every later one if the first ended far out.
const (
	// At most this many edges are measured, as each costs a solve with the basis.
	longEdgeTrials = 8
	// An edge is taken if it gains this share of the objective.
	longEdgeGain = 1e-7
	// Over a step of farValue, a reduced cost at the tolerance gains ten units.
	farValue = 1e8
	// slopeMismatch is the share by which two computations of a true slope may differ.
	slopeMismatch = 1e-6
)

// isWary reports whether this solve minds such reduced costs.
func (s *Solver) isWary() bool { return !s.solved || s.farOut }

// noteReach runs at a first optimum.
func (s *Solver) noteReach() {
	for position, j := range s.basic {
		s.farOut = s.farOut || int(j) < s.n && math.Abs(s.basicValue[position])*s.scale[j] > farValue
	}
}

// mayBeTrue reports whether a reduced cost of j is too large to be the round-off of its own terms.
func (s *Solver) mayBeTrue(j int32, slope float64) bool {
	return slope > tiny*greater(math.Abs(s.cost[j]), 1) && slope > proofNoise*s.termSize(j, s.duals)
}

// findLongEdge looks, at an optimum, for an edge that improves the objective
// although its reduced cost is within the tolerance. An edge that is blocked
// at once may lead to such a one, so it is taken if its slope is confirmed.
func (s *Solver) findLongEdge() bool {
	trials := 0
	for j := range s.eachPriced {
		slope := s.dualInfeasibility(j)
		worthwhile := longEdgeGain * (1 + math.Abs(s.sign*s.objective+s.offset))
		if !s.mayBeTrue(j, slope) || slope*(s.upper[j]-s.lower[j]) <= worthwhile {
			continue
		}
		s.solveEntering(j)
		s.primal.infeasible = 0
		step := s.chooseLeaving(j, -math.Copysign(1, s.reducedCost[j]), lastResortPivot).step
		if isFinite(step) && (slope*step > worthwhile || s.columnConfirms(j)) {
			s.run.longEdge, s.run.hasLongEdge = j, true
			return true
		}
		if trials++; trials == longEdgeTrials {
			break
		}
	}
	return false
}

// columnConfirms reports whether s.column, which is that of j, gives the reduced cost that the duals do. Round-off would differ.
func (s *Solver) columnConfirms(j int32) bool {
	d, terms := s.cost[j], math.Abs(s.cost[j])
	for _, position := range s.column.Index {
		term := s.cost[s.basic[position]] * s.column.Value[position]
		d, terms = d-term, terms+math.Abs(term)
	}
	return math.Abs(d) > proofNoise*terms && math.Abs(d-s.reducedCost[j]) <= slopeMismatch*math.Abs(d)
}

// offerLongEdge makes the primal method begin with the edge that findLongEdge found.
func (s *Solver) offerLongEdge() {
	if s.run.hasLongEdge {
		s.best.set(s.run.longEdge, 1)
		s.run.hasLongEdge = false
	}
}
