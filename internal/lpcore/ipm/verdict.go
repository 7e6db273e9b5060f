package ipm

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// The relative duality gap, and the residuals relative to the data, of an optimum.
	optimalError = 1e-8
	// A stalled run still counts as optimal at the first error, and is worth a crossover at the second.
	acceptableError, nearError = 1e-7, 1e-4
	// An optimum without a crossover must prove a bound within this relative gap.
	provedGap = 1e-6
	// An optimum gets this many more iterations to become fit for its use.
	maxExtraIterations = 3
	// A crossover copes with this many pairs whose members are within clearRatio of each other.
	fewUnclear, clearRatio = 5, 100
	// The method has stalled after this many iterations in all, or without progress.
	maxIterations, maxIdle = 300, 15
	// The method has also stalled if its residuals fall to this share of the first ones without a verdict.
	exhausted = 1e-35
	// An iterate makes progress if its error is below this share of the least so far.
	progressShare = 0.9
	// Far from the optimum, reduced costs may have the wrong sign by only this share of the tolerance.
	safeShare = 0.01
)

// verdict returns mip.Unknown if the run should go on.
func (r *run) verdict() mip.Status {
	relative := r.relativeError()
	if math.IsNaN(relative) || math.IsNaN(r.residuals.mu) {
		return r.stalled()
	}
	r.record(relative)
	if relative <= optimalError && r.isFitForUse() {
		return mip.Optimal
	}
	if status := r.certify(); status != mip.Unknown {
		return status
	}
	switch {
	case r.sinceOptimal > maxExtraIterations || r.idle > maxIdle || r.iterations >= maxIterations || r.remaining < exhausted:
		return r.stalled()
	case r.options.MaxIterations > 0 && r.iterations >= r.options.MaxIterations:
		return mip.IterationLimit
	case r.options.MaxWork > 0 && r.newton.work >= float64(r.options.MaxWork):
		return mip.WorkLimit
	}
	return mip.Unknown
}

// relativeError is the largest of the residuals and the gap, each relative to the data.
func (r *run) relativeError() float64 {
	f, q := &r.form, &r.residuals
	gap := max(math.Abs(q.primalObjective-q.dualObjective), q.complementarity) * f.costUnit
	// An objective that cancels a large offset has lost its last digits.
	gap /= 1 + math.Abs(f.offset+f.costUnit*q.primalObjective) + 10*lastDigits/optimalError*math.Abs(f.offset)
	return max(gap, q.primal/r.primalSize, q.dual/r.dualSize)
}

// isFitForUse reports whether an optimum is fit for its use. A crossover
// needs to know which of each pair is the zero; others need the absolute tolerances.
func (r *run) isFitForUse() bool {
	q, tolerances := &r.residuals, r.options.Tolerances
	if !r.options.ForCrossover {
		return q.primalError <= tolerances.Primal && q.dualError <= tolerances.Dual
	}
	x, z := r.cone(&r.at)
	unclear := 0
	for k := range x {
		if x[k] < clearRatio*z[k] && z[k] < clearRatio*x[k] {
			unclear++
		}
	}
	return unclear <= fewUnclear
}

// record keeps the best iterate and counts the iterations without progress.
func (r *run) record(relative float64) {
	r.idle++
	if relative < progressShare*r.bestError || r.remaining < r.milestone/2 && r.bestError > nearError {
		r.idle, r.milestone = 0, r.remaining
	}
	if relative < r.bestError {
		r.bestError = relative
		if relative <= nearError {
			r.best.copyFrom(&r.at)
		}
	}
	if r.bestError <= optimalError {
		r.sinceOptimal++
	}
}

// stalled goes back to the best iterate, which may be good enough.
func (r *run) stalled() mip.Status {
	if r.bestError > nearError {
		return mip.NumericalTrouble
	}
	r.at.copyFrom(&r.best)
	r.residuals.measure(&r.form, &r.at)
	if r.bestError <= acceptableError && (r.options.ForCrossover || r.residuals.primalError <= r.options.Tolerances.Feasibility) {
		return mip.Optimal
	}
	return mip.NumericalTrouble
}

// certify looks for a proof that ends the run early, and checks it on the problem as given.
func (r *run) certify() mip.Status {
	f, q, p, tolerances := &r.form, &r.residuals, r.problem, r.options.Tolerances
	falling := r.direction.tau() < fallingTau
	if q.farkas > 0 && (falling || q.bound > q.primalObjective) {
		if y := f.duals(r.at.y); p.provesInfeasible(y, tolerances.Primal) {
			r.ray = y
			return mip.Infeasible
		}
	}
	if q.primalObjective < 0 && falling {
		if x := f.values(p, r.at.primal, 0); p.provesUnbounded(x, tolerances.Dual) {
			r.ray = x
			return mip.Unbounded
		}
	}
	if f.offset+f.costUnit*q.bound > r.options.Cutoff && q.wrongSign <= tolerances.Dual {
		if r.safeBound(p.prove(f.duals(r.at.y), 1), safeShare) > r.options.Cutoff {
			return mip.ObjectiveLimit
		}
	}
	return mip.Unknown
}

func (r *run) safeBound(proof dualProof, share float64) float64 {
	if proof.worst > share*r.options.Tolerances.Dual || math.IsNaN(proof.bound) {
		return math.Inf(-1)
	}
	return proof.bound - proof.noise
}
