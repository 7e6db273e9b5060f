// Package proof writes and checks certificates of a solve's answer, which need no trust in the solver.
//
// [Write] proves the result of bnb.Solve by a second search in exact arithmetic, and writes the proof in the
// format VIPR 1.1. [Check] verifies such a file, and that it is of a given model. The two share no code.
//
// Both take each number of a model as the shortest decimal that reads back as the same float. So 0.1 is 1/10,
// and any decimal of up to 15 digits in a file is taken as it is written.
package proof

import "math/big"

// Claim is what a certificate proves. Objectives are in the model's own sense, with its constant.
type Claim struct {
	// Infeasible says that the model has no solution. The other fields are then nil.
	Infeasible bool
	// Values is an exactly feasible solution, and Objective is its objective. A certificate of another solver may have none.
	Values    []*big.Rat
	Objective *big.Rat
	// Bound is an objective that no solution beats, or nil if none is claimed. If it equals Objective, the solution is optimal.
	Bound *big.Rat
}

// withZeros returns the values with a number of its own for each.
func withZeros(values []*big.Rat) (own []*big.Rat) {
	if values != nil {
		own = make([]*big.Rat, len(values))
	}
	for j, v := range values {
		if own[j] = new(big.Rat); v != nil {
			own[j].Set(v)
		}
	}
	return own
}
