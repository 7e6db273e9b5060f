package simplex

import "math"

// A reduced cost within the tolerance still matters if its edge is long enough:
// 1e-12 over a step of 1e11 is a tenth. So a first solve measures such edges.
const (
	// At most this many edges are measured, as each costs a solve with the basis.
	longEdgeTrials = 8
	// An edge is taken if it gains this share of the objective.
	longEdgeGain = 1e-7
)

// findLongEdge looks, at an optimum, for an edge that improves the objective
// although its reduced cost is within the tolerance.
func (s *Solver) findLongEdge() bool {
	trials := 0
	for j := range s.eachPriced {
		slope := s.dualInfeasibility(j)
		if slope <= tiny*greater(math.Abs(s.cost[j]), 1) || slope <= proofNoise*s.termSize(j, s.duals) {
			continue
		}
		worthwhile := longEdgeGain * (1 + math.Abs(s.sign*s.objective+s.offset))
		if slope*(s.upper[j]-s.lower[j]) <= worthwhile {
			continue
		}
		s.solveEntering(j)
		s.primal.infeasible = 0
		step := s.chooseLeaving(j, -math.Copysign(1, s.reducedCost[j]), lastResortPivot).step
		if isFinite(step) && slope*step > worthwhile {
			s.run.longEdge, s.run.hasLongEdge = j, true
			return true
		}
		if trials++; trials == longEdgeTrials {
			break
		}
	}
	return false
}

// offerLongEdge makes the primal method begin with the edge that findLongEdge found.
func (s *Solver) offerLongEdge() {
	if s.run.hasLongEdge {
		s.best.set(s.run.longEdge, 1)
		s.run.hasLongEdge = false
	}
}
