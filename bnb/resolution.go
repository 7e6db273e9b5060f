package bnb

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// How finely objectives can be told apart.
const (
	// objectiveNoise is the share of an objective within which two values count as one.
	objectiveNoise = 1e-9
	// termNoise is the share of its terms by which an LP's bound may be off. If that
	// passes both the gap and coarsestResolution of the objective, no optimum is claimed.
	termNoise          = 1e-13
	coarsestResolution = 1e-4
)

// closeEnough is how far an LP's tolerances may move an objective. It errs on the wide side.
func (s *solver) closeEnough(objective float64) float64 {
	return s.options.Tolerances.Feasibility*max(1, math.Abs(objective-s.original.Offset)) + objectiveNoise*math.Abs(objective)
}

// keepsPromise reports whether a checked solution is as good as its LP said. A
// node is closed on this, so an offset that cancels the terms must not widen it.
func (s *solver) keepsPromise(objective, promised float64) bool {
	narrow := (s.options.Tolerances.Feasibility + objectiveNoise) * max(1, math.Abs(promised))
	return objective <= promised+min(s.closeEnough(promised), narrow)
}

// drownedInRoundOff reports whether the incumbent's objective is a difference of
// terms so large that the bounds which prove it optimal mean nothing.
func (s *solver) drownedInRoundOff() bool {
	x, objective := s.best.values, s.best.objective
	terms := objectiveTerms(s.original, x)
	if s.stage != nil {
		terms = max(terms, objectiveTerms(s.stage.model, s.stage.image(x)))
	}
	return termNoise*terms > max(objective-s.gapCutoff(), coarsestResolution*max(math.Abs(objective), 1/math.Abs(s.unit)))
}

func objectiveTerms(m *mip.Model, x []float64) float64 {
	sum := 0.0
	for j, v := range x {
		sum += math.Abs(m.Cost[j] * v)
	}
	return sum
}
