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
	// Reduced costs within the tolerance can still add up to a visible error in the objective.
	// So the first tightRounds rounds of a first solve ask for tightShare of the dual tolerance.
	tightRounds, tightShare = 2, 0.01
	// The tolerances of SolveStrictly, as shares of the usual ones, are a little above round-off.
	strictPrimalShare, strictDualShare = 1e-3, 1e-5
)

// Solve optimises from the current basis.
func (s *Solver) Solve(ctx context.Context, limits Limits) mip.Status {
	s.begin(ctx, limits)
	status := s.optimize(ctx)
	s.end(status)
	return status
}

// SolveStrictly is Solve with tolerances near round-off. That may be too much to ask, so give it a limit.
func (s *Solver) SolveStrictly(ctx context.Context, limits Limits) mip.Status {
	usual, strict := s.tolerances.Tolerances, s.tolerances.Tolerances
	strict.Primal, strict.Dual = strictPrimalShare*usual.Primal, strictDualShare*usual.Dual
	s.setTolerances(strict)
	defer s.setTolerances(usual)
	s.it.invalidateAll()
	return s.Solve(ctx, limits)
}

func (s *Solver) setTolerances(to mip.Tolerances) {
	s.tolerances.set(to)
	for position := range int32(s.lp.NumRows) {
		s.it.values.loadBounds(position)
	}
}

// begin resets all that lives for one Solve.
func (s *Solver) begin(ctx context.Context, limits Limits) {
	cutoff := math.Inf(1)
	if limits.HasCutoff {
		cutoff = s.lp.Sign * (limits.Cutoff - s.lp.Offset)
	}
	s.budget.begin(ctx, limits, s.it.lp.NumCols+s.it.lp.NumRows)
	s.dual.cutoff.reset(cutoff)
	s.perturbation.reset()
	s.it.factor.forgetTroubles()
	s.safeBound.forget()
	s.results.forget()
	s.it.residuals.valid, s.infeasibility.found, s.unboundedness.found = false, false, false
	if s.it.unfactored != nil {
		s.it.setBasis(s.it.unfactored)
	}
}

// end records the bound that the status implies.
func (s *Solver) end(status mip.Status) {
	s.budget.end()
	s.tolerances.dualInForce = s.tolerances.Dual
	switch status {
	case mip.Optimal:
		if !s.solved {
			s.tolerances.longEdgesMatter = s.longEdges.hasFarValue()
		}
		s.solved, s.it.unfactored = true, nil
		s.results.setBound(s.it.objective)
	case mip.ObjectiveLimit:
		s.results.setBound(s.dual.cutoff.bound)
	case mip.Infeasible:
		s.results.setBound(math.Inf(1))
	case mip.Unbounded:
		s.results.setBound(math.Inf(-1))
	default:
	}
}

func (s *Solver) optimize(ctx context.Context) mip.Status {
	it := &s.it
	if s.lp.Crossed > 0 {
		return mip.Infeasible
	}
	if !it.warm && s.preferPrimal {
		crash(ctx, it)
		if status := halt.Status(ctx); status != mip.Unknown {
			it.warm = true
			return status
		}
	}
	it.prepare()
	return s.alternate()
}

// alternate runs the two methods in turn. Each method perturbs what it keeps feasible,
// and the other one repairs what is infeasible once the perturbation is removed.
func (s *Solver) alternate() mip.Status {
	it, longEdge := &s.it, int32(none)
	usePrimal := !it.costs.feasible && (s.preferPrimal || it.warm && it.values.isFeasible())
	for round := range maxRounds {
		var status mip.Status
		if usePrimal {
			status, longEdge = s.primal.run(longEdge), none
		} else {
			status = s.dual.run(round)
		}
		it.warm = true
		if status != mip.Optimal {
			return status
		}
		usePrimal = s.checkRound(round)
		switch {
		case !isFinite(it.objective):
			return mip.NumericalTrouble
		case usePrimal && s.unboundedness.found:
			return mip.Unbounded
		case usePrimal && it.costs.feasible:
			if s.tolerances.longEdgesMatter && round < maxRounds/2 {
				longEdge = s.longEdges.find()
			}
			if longEdge == none {
				return mip.Optimal
			}
		}
		s.perturbation.shrink()
	}
	return mip.NumericalTrouble
}

// checkRound returns to the true costs, corrects drift, and tests both kinds of feasibility.
func (s *Solver) checkRound(round int) (primalFeasible bool) {
	it := &s.it
	it.restoreCosts()
	it.correctDrift()
	primalFeasible = it.values.isFeasible()
	s.tolerances.dualInForce = s.tolerances.Dual
	if !s.solved && round < tightRounds && primalFeasible {
		s.tolerances.dualInForce *= tightShare
	}
	it.costs.checkFeasibility()
	it.recomputeObjective()
	return primalFeasible
}
