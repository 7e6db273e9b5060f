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

	iterating                      bool
	iterations, idle, sinceOptimal int
	bestError                      float64
	// The share of the first residuals that the homogeneous model has left, now and at the last progress.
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
	r.iterating = true
	defer func() { r.iterating = false }()
	for ; ; r.iterations++ {
		r.residuals.measure(&r.form, &r.at)
		if options.Progress != nil {
			options.Progress(r.iterations, r.form.offset+r.form.costUnit*r.residuals.primalObjective)
		}
		if status := r.verdict(); status != mip.Unknown {
			return r.result(status)
		}
		if options.Counted != nil {
			options.Counted(int64(r.newton.work))
		}
		if r.step(ctx) != nil {
			return r.result(halt.Status(ctx))
		}
	}
}

func (r *run) reset(p *Problem, s *system, options Options) {
	r.problem, r.system, r.options, r.ray = p, s, options, nil
	r.iterations, r.idle, r.sinceOptimal, r.bestError = 0, 0, 0, math.Inf(1)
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
