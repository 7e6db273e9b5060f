package simplex

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// maxRounds bounds how often the two methods hand over to each other; two or three rounds are usual.
	maxRounds = 30
	// maxTroubles is the number of numerical mishaps at which a Solve gives up.
	maxTroubles = 200
	// A Solve that takes baseSteps, and stepsPerVariable for each row and column, is cycling on round-off. Hard programs take about twenty.
	baseSteps, stepsPerVariable = 1000, 200
	// perturbationDecay shrinks the perturbations of each round, so that less is left to undo.
	perturbationDecay = 0.3
	// Reduced costs within the tolerance can still add up to a visible error in
	// the objective, so the first solve spends strictRounds on meeting strictShare of it.
	strictRounds, strictShare = 2, 0.01
	// pollWork is the work between looks at the context.
	pollWork = 50_000
	// progressWork is the work between reports: some hundredths of a second.
	progressWork = 20_000_000
)

// Limits end a Solve early.
type Limits struct {
	Iterations int     // zero for none
	Cutoff     float64 // in the model's sense
	HasCutoff  bool
	Work       int64 // zero for none; ends with IterationLimit
}

// runState lives for one Solve.
type runState struct {
	ctx                     context.Context //nolint:containedctx // Cleared when Solve returns.
	nextPoll                int64
	lastIteration, lastWork int64
	// The bound must pass trueCutoff; it is worth computing once the objective passes cutoff.
	cutoff, trueCutoff float64

	threshold            float64 // for the factorisation
	troubles, steps      int
	degenerate, patience int
	perturbation         float64 // a factor on the size of perturbations
	longEdge             int32   // the variable that findLongEdge chose, if hasLongEdge
	hasLongEdge          bool
	inDualPhaseOne       bool

	residuals residuals
	// drift and perEntry are those of the last QuickBound's charge.
	drift, perEntry float64
}

// Solve optimises from the current basis.
func (s *Solver) Solve(ctx context.Context, limits Limits) mip.Status {
	s.run = runState{ctx: ctx, lastIteration: math.MaxInt64, lastWork: math.MaxInt64, cutoff: math.Inf(1), patience: patience, perturbation: 1}
	if limits.Iterations > 0 {
		s.run.lastIteration = s.iterations + min(int64(limits.Iterations), math.MaxInt64/2)
	}
	if limits.Work > 0 {
		s.run.lastWork = s.Work() + min(limits.Work, math.MaxInt64/2)
	}
	if limits.HasCutoff {
		s.run.cutoff = s.sign * (limits.Cutoff - s.offset)
	}
	s.run.trueCutoff = s.run.cutoff
	if s.unfactored != nil {
		s.SetBasis(s.unfactored)
	}
	s.outputs.forget()
	s.outputs.hasDualRay, s.outputs.hasPrimalRay = false, false
	status := s.optimize()
	s.run.ctx, s.dualMargin = nil, s.options.Tolerances.Dual
	switch status {
	case mip.Optimal:
		if !s.solved {
			s.noteReach()
		}
		s.solved, s.unfactored = true, nil
		s.outputs.setBound(s.objective)
	case mip.Infeasible:
		s.outputs.setBound(math.Inf(1))
	case mip.Unbounded:
		s.outputs.setBound(math.Inf(-1))
	default:
	}
	return status
}

// optimize alternates the two methods. Each perturbs what it keeps feasible,
// and the other cleans up what removing the perturbation leaves.
func (s *Solver) optimize() mip.Status {
	if s.crossed > 0 {
		return mip.Infeasible
	}
	cold := !s.solved
	if !s.started && s.options.Primal {
		s.crash()
		if status := halt.Status(s.run.ctx); status != mip.Unknown {
			s.started = true
			return status
		}
	}
	s.prepare()
	usePrimal := !s.dualFeasible && (s.options.Primal || s.started && s.isPrimalFeasible())
	for round := range maxRounds {
		var status mip.Status
		if usePrimal {
			status = s.primalIterations()
		} else {
			status = s.dual(round == 0)
		}
		s.started = true
		if status != mip.Optimal {
			return status
		}
		s.restoreCosts()
		s.polish()
		s.dualMargin = s.options.Tolerances.Dual
		if cold && round < strictRounds && s.isPrimalFeasible() {
			s.dualMargin *= strictShare
		}
		usePrimal = s.isPrimalFeasible()
		s.dualFeasible = s.isDualFeasible()
		s.objective = s.objectiveFor(s.cost)
		switch {
		case !isFinite(s.objective):
			return mip.NumericalTrouble
		case usePrimal && s.outputs.hasPrimalRay:
			return mip.Unbounded
		case usePrimal && s.dualFeasible:
			if !s.isWary() || round >= maxRounds/2 || !s.findLongEdge() {
				return mip.Optimal
			}
		}
		s.run.perturbation *= perturbationDecay
	}
	return mip.NumericalTrouble
}

func (s *Solver) checkLimits() mip.Status {
	work := s.Work()
	if s.iterations >= s.run.lastIteration || work >= s.run.lastWork {
		return mip.IterationLimit
	}
	if s.run.steps++; s.run.steps > baseSteps+stepsPerVariable*(s.m+s.n) {
		return mip.NumericalTrouble
	}
	if work >= s.run.nextPoll {
		s.run.nextPoll = work + pollWork
		if s.options.Progress != nil && work >= s.nextProgress {
			s.nextProgress = work + progressWork
			s.options.Progress(s.workingObjective())
		}
		return halt.Status(s.run.ctx)
	}
	return mip.Unknown
}

// isHalted reports whether a Solve is under way whose context has ended.
func (s *Solver) isHalted() bool { return s.run.ctx != nil && s.run.ctx.Err() != nil }

// workingObjective is the objective of the iterate, or NaN while artificial bounds are in force.
func (s *Solver) workingObjective() float64 {
	if s.run.inDualPhaseOne {
		return math.NaN()
	}
	work := s.work // a report must not change the course of the solve
	objective := s.sign*s.objectiveFor(s.trueCost) + s.offset
	s.work = work
	return objective
}
