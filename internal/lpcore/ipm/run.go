package ipm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/reuse"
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
	polishIterations = 3
	// A crossover copes with this many pairs whose members are within clearRatio of each other.
	fewUnclear, clearRatio = 5, 100
	// The method has stalled after this many iterations in all, or without headway.
	maxIterations, maxIdle = 300, 15
	// It has also stalled if it has no verdict with only this share of its first residuals left.
	exhausted = 1e-35
	// A direction need not be more exact than this share of the tolerances.
	errorMargin = 0.01
	// Each doubling of a factorisation's cost, beside that of a direction, allows one more corrector, up to this many.
	maxCorrectors = 5
)

// run is one pass of the method from a starting point to a verdict.
type run struct {
	problem *Problem
	system  *system
	options Options
	form    form
	newton  newton

	at, direction, trial, best point
	residuals                  residuals
	target                     []float64
	correctors                 int

	primalSize, dualSize float64 // of the data, in the form
	rowTolerance         float64 // the primal tolerance in the form, for the strictest row

	iterations, idle, polished int
	bestError                  float64
	// The share of the first residuals that the homogeneous model has left, now and at the last headway.
	remaining, milestone float64
	ray                  []float64
}

func (r *run) solve(ctx context.Context, p *Problem, s *system, options Options) Result {
	r.reset(p, s, options)
	if options.Start != nil {
		r.startWarm(options.Start)
	} else if r.startCold(ctx) != nil {
		return p.unsolved(halt.Status(ctx), math.Inf(-1))
	}
	for ; ; r.iterations++ {
		r.residuals.measure(&r.form, &r.at)
		if options.Progress != nil {
			options.Progress(r.iterations, r.form.offset+r.form.costUnit*r.residuals.primalObjective)
		}
		if status := r.verdict(); status != mip.Unknown {
			return r.result(status)
		}
		if r.step(ctx) != nil {
			return r.result(halt.Status(ctx))
		}
	}
}

func (r *run) reset(p *Problem, s *system, options Options) {
	r.problem, r.system, r.options, r.ray = p, s, options, nil
	r.iterations, r.idle, r.polished, r.bestError = 0, 0, 0, math.Inf(1)
	r.remaining, r.milestone = 1, 1
	f, n := &r.form, &r.newton
	f.load(p, s)
	for _, q := range []*point{&r.at, &r.direction, &r.trial, &r.best, &n.alongTau} {
		q.reset(f)
	}
	r.target, n.inverse = reuse.Zeroed(r.target, len(r.at.primal)), reuse.Zeroed(n.inverse, len(r.at.primal))
	n.reset(f, s.normal, p.cols())
	n.at, n.residuals = &r.at, &r.residuals
	r.primalSize, r.dualSize = 1+largest(f.b), 1+largest(f.c)
	r.rowTolerance = options.Tolerances.Primal / largest(f.rowUnit)
	ratio := s.plan.Work() / solveWork(s.plan, len(f.a.Index), len(f.c)+1)
	r.correctors = int(min(1+math.Log2(1+ratio), maxCorrectors))
}

// errorFloor is the error in the rows of a direction that cannot matter.
func (r *run) errorFloor() float64 {
	return errorMargin * min(r.rowTolerance, optimalError)
}

// relativeError is the largest of the residuals and the gap, each relative to the data.
func (r *run) relativeError() float64 {
	f, q := &r.form, &r.residuals
	gap := max(math.Abs(q.primalObjective-q.dualObjective), q.complementarity) * f.costUnit
	// An objective that cancels a large offset has lost its last digits.
	gap /= 1 + math.Abs(f.offset+f.costUnit*q.primalObjective) + 10*lastDigits/optimalError*math.Abs(f.offset)
	return max(gap, q.primal/r.primalSize, q.dual/r.dualSize)
}

// verdict returns mip.Unknown if the run should go on.
func (r *run) verdict() mip.Status {
	relative := r.relativeError()
	if math.IsNaN(relative) || math.IsNaN(r.residuals.mu) {
		return r.stalled()
	}
	r.record(relative)
	if relative <= optimalError && r.polishedEnough() {
		return mip.Optimal
	}
	if status := r.certify(); status != mip.Unknown {
		return status
	}
	switch {
	case r.polished > polishIterations || r.idle > maxIdle || r.iterations >= maxIterations || r.remaining < exhausted:
		return r.stalled()
	case r.options.MaxIterations > 0 && r.iterations >= r.options.MaxIterations:
		return mip.IterationLimit
	}
	return mip.Unknown
}

// polishedEnough reports whether an optimum is fit for its use. A crossover
// needs to know which of each pair is the zero; others need the absolute tolerances.
func (r *run) polishedEnough() bool {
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

// record keeps the best iterate and counts the iterations without headway.
func (r *run) record(relative float64) {
	r.idle++
	if relative < 0.9*r.bestError || r.remaining < r.milestone/2 && r.bestError > nearError {
		r.idle, r.milestone = 0, r.remaining
	}
	if relative < r.bestError {
		if r.bestError = relative; relative <= nearError {
			r.best.copyFrom(&r.at)
		}
	}
	if r.bestError <= optimalError {
		r.polished++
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

// Far from the optimum, reduced costs may have the wrong sign by only this share of the tolerance.
const safeShare = 0.01

func (r *run) safeBound(proof dualProof, share float64) float64 {
	if proof.worst > share*r.options.Tolerances.Dual || math.IsNaN(proof.bound) {
		return math.Inf(-1)
	}
	return proof.bound - proof.noise
}

func (r *run) result(status mip.Status) Result {
	f, p := &r.form, r.problem
	result := Result{
		Status: status, Iterations: r.iterations, Work: r.newton.work, Ray: r.ray,
		Values: f.values(p, r.at.primal, 1), Duals: f.duals(r.at.y),
		Nearly: status == mip.NumericalTrouble && r.bestError <= nearError,
	}
	for j, x := range result.Values {
		result.Values[j] = min(max(x, p.ColLower[j]), p.ColUpper[j])
	}
	proof := p.prove(result.Duals, 1)
	result.ReducedCosts, result.Bound = proof.reducedCosts, r.safeBound(proof, safeShare)
	switch status {
	case mip.Optimal:
		// The form measures from bounds, and far ones cost it its digits. So the gap is
		// checked on the problem as given; if it is open, a basis will close it.
		result.Bound = r.safeBound(proof, 1)
		objective := floats.Dot(p.Cost, result.Values) + p.Offset
		if !r.options.ForCrossover && !(objective-result.Bound <= provedGap*max(1, math.Abs(objective))) {
			result.Status, result.Nearly = mip.NumericalTrouble, true
		}
	case mip.Infeasible:
		result.Bound = math.Inf(1)
	}
	if r.options.ForCrossover || result.Nearly {
		result.Units, result.CostUnit = slices.Concat(r.system.colScale, f.rowUnit), f.costUnit
		floats.Scale(f.primalUnit, result.Units[:p.cols()])
	}
	return result
}
