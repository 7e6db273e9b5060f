package relax

import "math"

// proofNoise is the size, beside the largest multiplier, of a coefficient that is better moved to the side.
const proofNoise = 1e-12

// cutNoise is the share of its side by which round-off may have made a cut too tight.
const cutNoise = 1e-9

// Proof is one row that sums up an LP. From a ray it is Value·x ≤ Side, for
// every feasible x. From duals it is Value·x ≤ Side + z, for every feasible x
// whose objective is at most z.
type Proof struct {
	Index []int32
	Value []float64
	Side  float64
}

// InfeasibilityProof returns the proof of an infeasible solve. It is good until the next proof.
func (r *Relaxation) InfeasibilityProof() *Proof {
	r.sum.Clear()
	r.proof.Side = 0
	return r.combine(r.DualRay())
}

// restsOnRoundOff reports whether an infeasible solve is so only by the round-off
// in its cuts, which pass through solutions by design.
func (r *Relaxation) restsOnRoundOff() bool {
	ray, noise := r.DualRay(), 0.0
	for k, cut := range r.Cuts {
		if !cut.Whole && ray != nil {
			noise += math.Abs(ray[r.problem.NumRows()+k]) * cutNoise * (1 + math.Abs(cut.Side))
		}
	}
	if noise == 0 {
		return false
	}
	proof := r.InfeasibilityProof()
	margin := -proof.Side
	for p, j := range proof.Index {
		// The solver has judged the terms toward an infinite bound to be round-off.
		if least := min(proof.Value[p]*r.lower[j], proof.Value[p]*r.upper[j]); !math.IsInf(least, 0) {
			margin += least
		}
	}
	return margin <= noise
}

// BoundProof returns the proof of the last solve's bound. It is good until the next proof.
func (r *Relaxation) BoundProof() *Proof {
	r.sum.Clear()
	for j, c := range r.problem.Cost {
		if c != 0 {
			r.sum.Add(int32(j), c)
		}
	}
	r.proof.Side = -r.problem.Offset
	return r.combine(r.Duals())
}

// combine subtracts multiples of the rows. Any multipliers give a valid row,
// so an inexact solve can make the proof weak but not wrong.
func (r *Relaxation) combine(multipliers []float64) *Proof {
	proof, largest := &r.proof, 0.0
	for i, y := range multipliers {
		if y == 0 {
			continue
		}
		index, value, side, upper := r.Row(i)
		if y < 0 {
			side = upper
		}
		if !math.IsInf(side, 0) {
			r.sum.AddLine(index, value, -y)
			proof.Side -= y * side
			largest = max(largest, math.Abs(y))
			r.domain.Work += int64(len(index))
		}
	}
	proof.Index, proof.Value = proof.Index[:0], proof.Value[:0]
	for _, j := range r.sum.Index {
		v := r.sum.Value[j]
		least := r.domain.RootLower[j]
		if v < 0 {
			least = r.domain.RootUpper[j]
		}
		switch {
		case v == 0:
		case math.Abs(v) > proofNoise*largest || math.IsInf(least, 0):
			proof.Index, proof.Value = append(proof.Index, j), append(proof.Value, v)
		default:
			proof.Side -= v * least
		}
	}
	return proof
}
