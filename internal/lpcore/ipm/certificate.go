package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/mip"
)

const (
	// A sum within this share of the magnitude of its terms may be round-off.
	roundOff = 1e-13
	// A bound gives up this share of its terms, the error to expect of their sum.
	lastDigits = 2e-15
	// A side may be off by this much, as presolve leaves it. Without that, rows that
	// miss each other by round-off would prove any bound, with duals large enough.
	sideError = 5e-13
	// A ray of an interior point is never exact. It counts if its errors are below
	// rayError, and leave room only for solutions with an entry beyond this size.
	rayError, beyondReach = 5e-10, 1e10
	// Each error must also be what is left of terms that cancel to this share:
	// otherwise it is a true coefficient, however small.
	cancellation = 1e-9
	// A ray that nearly holds is tried again without its entries below the first of these, then the second.
	fineNoise, coarseNoise = 1e-12, 1e-9
)

// holdsWithoutNoise scales a ray to a largest entry of 1 and reports whether it
// holds, as it is or once the entries that may be mere errors are zeroed.
func holdsWithoutNoise(ray []float64, judge func() (holds, doubtful bool)) bool {
	if !normalize(ray) {
		return false
	}
	holds, doubtful := judge()
	for _, floor := range [...]float64{fineNoise, coarseNoise} {
		if holds || !doubtful {
			break
		}
		for k, entry := range ray {
			if math.Abs(entry) < floor {
				ray[k] = 0
			}
		}
		holds, _ = judge()
	}
	return holds
}

// dualProof is what row multipliers prove about the problem as it was given.
type dualProof struct {
	reducedCosts []float64
	bound        float64 // the least value of the Lagrangian over the finite bounds
	noise        float64 // the round-off that bound may hold
	worst, total float64 // of the reduced costs that point at an infinite bound
	uncancelled  bool    // one of those is no result of cancellation
}

// prove evaluates the Lagrangian of y with the objective weighted by 0 or 1.
// It first zeroes the multipliers that point at an infinite side.
func (p *Problem) prove(y []float64, costWeight float64) dualProof {
	proof := dualProof{reducedCosts: make([]float64, p.cols()), bound: costWeight * p.Offset}
	for i, dual := range y {
		if side := facing(dual, p.RowLower[i], p.RowUpper[i]); infinite(side) {
			y[i] = 0
		} else {
			proof.bound += dual * side
			proof.noise += math.Abs(dual) * (lastDigits*math.Abs(side) + sideError)
		}
	}
	// Small entries of a ray carry the round-off of the largest, which is 1.
	floor := (1 - costWeight) / 10
	for j, cost := range p.Cost {
		reduced := costWeight * cost
		size, entries := math.Abs(reduced), 0.0
		index, value := p.Columns.Line(j)
		for k, i := range index {
			reduced -= value[k] * y[i]
			size, entries = size+math.Abs(value[k]*y[i]), entries+math.Abs(value[k])
		}
		proof.reducedCosts[j] = reduced
		if side := facing(reduced, p.ColLower[j], p.ColUpper[j]); !infinite(side) {
			proof.bound += reduced * side
			proof.noise += lastDigits * (size + floor*entries) * math.Abs(side)
			continue
		}
		wrong := math.Abs(reduced)
		proof.uncancelled = proof.uncancelled || wrong > cancellation*size
		if wrong > roundOff*(size+floor*entries) {
			proof.worst, proof.total = max(proof.worst, wrong), proof.total+wrong
		}
	}
	return proof
}

// facing returns the bound at which rate·x is least.
func facing(rate, lower, upper float64) float64 {
	if rate < 0 {
		return upper
	}
	return lower
}

// provesInfeasible checks Farkas multipliers, which it scales to a largest entry of 1.
func (p *Problem) provesInfeasible(y []float64, tolerance float64) bool {
	return holdsWithoutNoise(y, func() (holds, doubtful bool) {
		proof := p.prove(y, 0)
		nearly := proof.worst <= rayError && proof.bound > max(tolerance, proof.noise, beyondReach*proof.total)
		return nearly && !proof.uncancelled, nearly
	})
}

// provesUnbounded checks a direction of descent that no bound stops, which it
// scales to a largest entry of 1.
func (p *Problem) provesUnbounded(ray []float64, tolerance float64) bool {
	for j, x := range ray {
		if !infinite(facing(-x, p.ColLower[j], p.ColUpper[j])) {
			ray[j] = 0
		}
	}
	return holdsWithoutNoise(ray, func() (holds, doubtful bool) { return p.judgeDirection(ray, tolerance) })
}

func (p *Problem) judgeDirection(ray []float64, tolerance float64) (holds, doubtful bool) {
	activity, size := make([]float64, p.rows()), make([]float64, p.rows())
	gain, noise, wrong, uncancelled := 0.0, 0.0, 0.0, false
	for j, x := range ray {
		gain, noise = gain-p.Cost[j]*x, noise+roundOff*math.Abs(p.Cost[j]*x)
		index, value := p.Columns.Line(j)
		for k, i := range index {
			activity[i] += value[k] * x
			size[i] += math.Abs(value[k] * x)
		}
	}
	for i, change := range activity {
		if !infinite(facing(-change, p.RowLower[i], p.RowUpper[i])) && math.Abs(change) > roundOff*size[i] {
			wrong += math.Abs(change)
			uncancelled = uncancelled || math.Abs(change) > cancellation*size[i]
		}
	}
	nearly := wrong <= rayError && gain > max(tolerance, noise, beyondReach*wrong)
	return nearly && !uncancelled, nearly
}

func normalize(x []float64) bool {
	size := floats.Norm(x, math.Inf(1))
	if size == 0 || infinite(size) || floats.HasNaN(x) {
		return false
	}
	floats.Scale(1/size, x)
	return true
}

// Prove sets the bound of another method's result, and reports whether its point is optimal by the standard of this one.
func (p *Problem) Prove(r *Result, tolerances mip.Tolerances) bool {
	r.Bound = math.Inf(-1)
	if proof := p.prove(r.Duals, 1); proof.worst <= safeShare*tolerances.Dual && !math.IsNaN(proof.bound) {
		r.Bound = proof.bound - proof.noise
	}
	for i, activity := range p.Activities(r.Values) {
		if !(max(p.RowLower[i]-activity, activity-p.RowUpper[i]) <= tolerances.Primal) {
			return false
		}
	}
	objective := floats.Dot(p.Cost, r.Values) + p.Offset
	return math.Abs(objective-r.Bound) <= provedGap*max(1, math.Abs(objective))
}
