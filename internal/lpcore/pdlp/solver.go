package pdlp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/mip"
)

const (
	// stepSize is η. Scaling keeps ‖A‖ at most 1.
	stepSize = 0.998
	// checkEvery is the iterations between two looks at the errors, each of which costs about three.
	checkEvery = 40
	// A restart comes when the fixed-point error has fallen to the first share of what it was, or to
	// the second and rises again, or when the iterations since the last are the third share of all.
	sufficientDecay, necessaryDecay, longestShare = 0.2, 0.5, 0.36
	// weightSmoothing is how far the primal weight moves, in logarithms, toward what the last run suggests.
	weightSmoothing = 0.7
	// The primal weight stays within this factor of 1.
	weightRange = 1e8
)

// Options limit one [Solver.Run].
type Options struct {
	// Tolerance is the relative error at which the run ends with mip.Optimal.
	Tolerance float64
	// MaxWork and MaxIterations are 0 for no limit.
	MaxWork, MaxIterations int64
	// Progress, if set, is called now and then with the iterations of all runs, and the objective.
	Progress func(iterations int64, objective float64)
}

// point is a primal and dual point of the scaled problem.
type point struct{ x, y []float64 }

func (p point) clone() point { return point{slices.Clone(p.x), slices.Clone(p.y)} }

func (p point) copyFrom(other point) {
	copy(p.x, other.x)
	copy(p.y, other.y)
}

// Solver holds the iterate, so that each Run goes on from the last.
type Solver struct {
	problem *ipm.Problem
	scaled  *scaled
	// at is the iterate, anchor is the point of the last restart, and next is T(at) as of the last check.
	at, anchor, next point
	activity         []float64
	weight           float64

	iterations, sinceRestart, work int64
	// firstError and lastError are the fixed-point errors just after the last restart, and at the last check.
	firstError, lastError float64
	quality               Quality
	// boundDuals gave the best Lagrangian bound so far.
	boundDuals []float64
	bound      float64
}

// New returns a solver at the point nearest to 0. It keeps p, which must not change. The only error is that of the context.
func New(ctx context.Context, p *ipm.Problem) (*Solver, error) {
	sc, err := newScaled(ctx, p)
	if err != nil {
		return nil, err
	}
	start := point{make([]float64, len(sc.cost)), make([]float64, len(sc.rowLower))}
	for j := range start.x {
		start.x[j] = min(max(0, sc.lower[j]), sc.upper[j])
	}
	return &Solver{
		problem: p, scaled: sc, at: start, anchor: start.clone(), next: start.clone(), activity: slices.Clone(start.y), weight: 1,
		boundDuals: slices.Clone(start.y), bound: math.Inf(-1), quality: Quality{Error: math.Inf(1)}, work: 8 * (ruizPasses + 1) * sc.pass(),
	}, nil
}

// Work returns the ticks of all runs and of the set-up.
func (s *Solver) Work() int64 { return s.work }

// Iterations returns those of all runs.
func (s *Solver) Iterations() int64 { return s.iterations }

// Run iterates until the error is within the tolerance, or a limit is reached. The status is
// mip.NumericalTrouble if the iterates diverge, as they do if the program is infeasible or unbounded.
func (s *Solver) Run(ctx context.Context, options Options) mip.Status {
	work, iterations := s.work, s.iterations
	for {
		switch {
		case s.quality.Error <= options.Tolerance:
			return mip.Optimal
		case s.quality.diverges:
			return mip.NumericalTrouble
		case options.MaxWork > 0 && s.work-work >= options.MaxWork:
			return mip.WorkLimit
		case options.MaxIterations > 0 && s.iterations-iterations >= options.MaxIterations:
			return mip.IterationLimit
		}
		for range checkEvery - 2 {
			if ctx.Err() != nil {
				return halt.Status(ctx)
			}
			s.step(false)
		}
		s.check()
		if options.Progress != nil {
			options.Progress(s.iterations, s.quality.Objective)
		}
	}
}

// check takes a step or two, measures the point, and restarts there if that is due.
func (s *Solver) check() {
	fixedPointError := s.measuredStep()
	s.measure()
	due := fixedPointError <= sufficientDecay*s.firstError ||
		fixedPointError <= necessaryDecay*s.firstError && fixedPointError > s.lastError ||
		float64(s.sinceRestart) >= longestShare*float64(s.iterations)
	s.lastError = fixedPointError
	if !due {
		s.step(false)
		return
	}
	s.reweigh()
	s.at.copyFrom(s.next)
	s.anchor.copyFrom(s.next)
	s.sinceRestart = 0
	s.firstError, s.lastError = s.measuredStep(), math.Inf(1)
}

// reweigh balances the steps by how far x and y have moved since the last restart.
func (s *Solver) reweigh() {
	primal, dual := floats.Distance(s.next.x, s.anchor.x, 2), floats.Distance(s.next.y, s.anchor.y, 2)
	if primal > 0 && dual > 0 {
		s.weight *= math.Pow(dual/primal/s.weight, weightSmoothing)
		s.weight = min(max(s.weight, 1/weightRange), weightRange)
	}
}
