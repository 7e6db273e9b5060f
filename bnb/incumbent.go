package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

// stepMargin is the share of an objective's step by which a bound must pass a possible value to exclude it.
const stepMargin = 0.01

// incumbent is the best solution so far, in the original model's columns.
type incumbent struct {
	values    []float64
	objective float64
}

// consider checks a point of the original model, repairs its continuous part if
// need be, and keeps it if it is the best. It returns its objective, or +Inf if it is not feasible.
func (s *solver) consider(x []float64, source string) float64 {
	m, tolerances := s.original, s.options.Tolerances
	x = slices.Clone(x)
	roundIntegers(m, x)
	lpcore.SnapCostlyValues(m, x)
	if mip.Check(m, x, tolerances) != nil {
		if m.NumIntegers() == m.NumCols() {
			return math.Inf(1)
		}
		repair := heuristics.Complete(s.ctx, m, x, tolerances)
		s.work += repair.Work
		if x = repair.Values; x == nil {
			return math.Inf(1)
		}
		if roundIntegers(m, x); mip.Check(m, x, tolerances) != nil {
			return math.Inf(1)
		}
	}
	if !s.meetsLazy(x) {
		return math.Inf(1)
	}
	objective := m.Objective(x)
	if objective < s.best.objective && objective <= s.ceiling {
		s.best = incumbent{x, objective}
		s.report(source)
	}
	return objective
}

func roundIntegers(m *mip.Model, x []float64) {
	for j, integer := range m.Integer {
		if integer {
			x[j] = math.Round(x[j]) + 0
		}
	}
}

// strictCutoff is the objective above which nothing better than the incumbent lies.
func (s *solver) strictCutoff() float64 {
	if s.best.values == nil {
		return s.ceiling
	}
	return s.best.objective
}

// gapCutoff is the objective above which nothing lies that would beat the incumbent by more than the gap.
func (s *solver) gapCutoff() float64 {
	if s.best.values == nil {
		return s.ceiling
	}
	// The gap holds against the optimum as well as against the incumbent.
	relative := max(s.options.Tolerances.RelativeGap, 0)
	relative = max(relative/(1+relative)*(1-1e-6), objectiveNoise)
	return s.best.objective - max(relative*math.Abs(s.best.objective), s.options.Tolerances.AbsoluteGap, objectiveNoise)
}

// Offer hands in a point of the search's model, and reports whether it is the new incumbent.
func (s *search) Offer(x []float64) bool {
	before := s.best.objective
	if s.problem.Objective(x) < s.strict {
		s.offer(x)
	}
	return s.best.objective < before
}

// offer returns the objective of the checked solution that x stands for, or +Inf.
func (s *search) offer(x []float64) float64 {
	x = slices.Clone(x)
	roundIntegers(s.problem.Model, x)
	before := s.best.objective
	s.work += int64(4 * s.original.NumNonzeros())
	objective := s.consider(s.lift(x), s.ledger.current.Name)
	if s.best.objective < before {
		s.incumbent, s.unpolished = x, true
		if s.updateCutoffs(); s.inCrew() {
			s.seat.sent.add(&news{best: s.best, point: x, source: s.ledger.current.Name})
		}
	}
	return objective
}

// updateCutoffs follows the incumbent. An objective that moves in steps must improve by a whole one.
func (s *search) updateCutoffs() {
	s.strict, s.cutoff = s.strictCutoff(), s.gapCutoff()
	if step := s.problem.ObjectiveStep; step > 0 && !math.IsInf(s.strict, 1) {
		// The incumbent may come from another stage and lie between two steps, so only round-off is forgiven.
		steps := (s.strict - s.problem.Offset) / step
		noise := objectiveNoise * max(math.Abs(s.strict), math.Abs(s.problem.Offset), 1) / step
		last := math.Ceil(steps-noise) - 1
		if s.best.values == nil {
			last = math.Floor(steps + noise) // the ceiling itself is allowed
		}
		if noise < stepMargin {
			s.strict = min(s.strict, s.problem.Offset+step*(last+stepMargin))
		}
	}
	s.cutoff = min(s.cutoff, s.strict)
	s.rootStale = true
	s.tightenCutoffRows()
}

// concede notes a bound past the cutoff, behind which a solution within the gap may hide.
func (s *search) concede(bound float64) {
	if bound < s.strict-objectiveNoise*max(1, math.Abs(s.strict)) {
		s.conceded = min(s.conceded, s.roundedBound(bound))
	}
}

// roundedBound raises a bound to the next value that the objective can take.
func (s *search) roundedBound(bound float64) float64 {
	step := s.problem.ObjectiveStep
	if step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	steps := (bound - s.problem.Offset) / step
	return max(bound, s.problem.Offset+step*math.Ceil(steps-max(stepMargin, objectiveNoise*math.Abs(steps))))
}

// Incumbent returns the best point in the search's own columns, or nil.
func (s *search) Incumbent() []float64 { return s.incumbent }

// Cutoff returns the objective above which a node is of no use.
func (s *search) Cutoff() float64 { return s.cutoff }
