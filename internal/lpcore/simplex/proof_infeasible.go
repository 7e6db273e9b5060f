package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
)

const (
	// A coefficient up to proofNoise may be round-off. If its variable lacks the bound
	// that the proof needs, the proof must hold even if that variable moves by proofReach.
	proofNoise, proofReach = 1e-9, 1e6
	// A coefficient counts as round-off only if its terms cancel to this share. Data of
	// nine or ten digits, such as 0.333333333, leave true sums that are not much larger.
	cancellation = 1e-12
	// Below lostShare of a ray's largest entry the terms need not cancel, because the solves drop such entries.
	lostShare = 2 * tiny
	// sumRoundOff is the share of its terms' magnitudes that a sum may be off by.
	sumRoundOff = 1e-15
)

// noiseFloors are shares of the largest entry of a ray. If a proof fails only
// by small entries, it is tried again without the entries below each floor.
var noiseFloors = [...]float64{0, 1e-12, proofNoise}

// verdict is what became of an attempt at a proof.
type verdict uint8

const (
	refuted verdict = iota
	proved
	// doubtful would be a proof, but it has a small coefficient that no cancellation explains.
	doubtful
)

// infeasibilityProof checks Farkas certificates against the matrix and the bounds, without the factor.
type infeasibilityProof struct {
	lp         *program.Program
	bounds     *workingBounds
	tolerances *tolerances
	values     *primalValues
	// These two are borrowed as storage, and every attempt overwrites them.
	sum         *pivotRow
	multipliers *lu.Vector

	nonzeros []int32
	ray      []float64 // by row, in the model's units
	found    bool
}

// try checks whether y = sign·v has yᵀ[A I]x < 0 for all x within the bounds.
// If so, it keeps y as the dual ray. The index lists the nonzeros of v.
func (p *infeasibilityProof) try(index []int32, v []float64, sign float64) verdict {
	largest := 1.0
	for k, floor := range noiseFloors {
		largest = p.combineRows(index, v, sign, floor*largest)
		result := p.judge(largest)
		if result == proved {
			p.keepRay()
			return proved
		}
		if result == refuted && k == 0 {
			break
		}
	}
	return refuted
}

// tryDuals is try for the duals of phase 1 of the primal method.
func (p *infeasibilityProof) tryDuals(duals []float64) verdict {
	p.nonzeros = p.nonzeros[:0]
	for i, y := range duals {
		if y != 0 {
			p.nonzeros = append(p.nonzeros, int32(i))
		}
	}
	return p.try(p.nonzeros, duals, 1)
}

// combineRows sums the rows whose multiplier is above floor and whose needed side is
// finite. It returns the largest multiplier, or one if that is more.
func (p *infeasibilityProof) combineRows(index []int32, v []float64, sign, floor float64) (largest float64) {
	p.multipliers.Clear()
	largest = 1
	for _, i := range index {
		multiplier := sign * v[i]
		if !isFinite(p.bounds.toward(p.lp.Logical(int(i)), multiplier)) || math.Abs(multiplier) < floor {
			continue
		}
		p.multipliers.Add(i, multiplier)
		p.sum.addRow(i, multiplier)
		largest = arith.Greater(largest, math.Abs(multiplier))
	}
	p.sum.packTouched()
	return largest
}

// judge tells whether the sum of the rows is negative everywhere within the bounds.
func (p *infeasibilityProof) judge(largest float64) verdict {
	result, highest, size := proved, 0.0, 0.0
	bounds, coefficients := p.bounds, p.sum.value
	for k, j := range p.sum.index {
		coefficient := coefficients[k]
		bound, magnitude := bounds.toward(j, coefficient), math.Abs(coefficient)
		if math.Abs(bound) > proofReach && magnitude <= proofNoise*arith.Lesser(largest, proofReach) &&
			(!isFinite(bound) || magnitude <= tiny*largest) {
			bound = p.values.of(j) + math.Copysign(proofReach, coefficient)
			if magnitude > lostShare*largest && magnitude > cancellation*p.lp.A.TermSize(j, p.multipliers.Value) {
				result = doubtful
			}
		}
		highest += coefficient * bound
		size += math.Abs(coefficient * bound)
	}
	if !(highest < -sumRoundOff*size-tightestPrimalShare*p.tolerances.Primal/2) {
		return refuted
	}
	return result
}

func (p *infeasibilityProof) keepRay() {
	p.ray, p.found = reuse.Resized(p.ray, p.lp.NumRows), true
	clear(p.ray)
	for _, i := range p.multipliers.Index {
		p.ray[i] = p.multipliers.Value[i] / p.lp.Scale[p.lp.Logical(int(i))]
	}
}
