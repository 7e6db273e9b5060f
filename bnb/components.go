package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// maxHardComponents is how many components may resist before the larger ones are left to the search.
const maxHardComponents = 2

type componentsOutcome int

const (
	noComponentSolved componentsOutcome = iota
	// componentsFixed means that the current stage is a new one, with the solved components fixed.
	componentsFixed
	componentInfeasible
)

// solveComponents solves the independent parts of the stage's model apart, all but the largest.
// A constraint that is no row may link any two parts.
func (s *solver) solveComponents() componentsOutcome {
	if s.Params.Skips(params.Components) || s.NoPresolve || s.hasConstraints() || s.componentsTried > s.History.Restarts {
		return noComponentSolved
	}
	s.componentsTried = s.History.Restarts + 1
	m := s.stage.Model
	parts := problem.Components(m)
	if len(parts) < 2 {
		return noComponentSolved
	}
	timer := s.Stats.Timer(params.Components)
	defer s.Stats.Resume(s.Stats.Start(timer))
	next, rest := *s.stage, *m
	rest.ColLower, rest.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	rest.RowLower, rest.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	next.Model, next.DebugSolution = &rest, nil
	declared, rowOf := s.stage.Declared(), make([]int32, m.NumRows())
	outcome, hard, solvedBefore := noComponentSolved, 0, timer.Found
	for _, columns := range parts[:len(parts)-1] {
		if hard == maxHardComponents || s.Budget.Exhausted() {
			break
		}
		x, status := s.solveComponent(problem.Extract(declared, columns, rowOf), columns)
		switch status {
		case mip.Infeasible:
			return componentInfeasible
		case mip.Optimal:
			timer.Found++
			outcome, s.stage = componentsFixed, &next
			fixComponent(&rest, columns, x)
		default:
			hard++
		}
	}
	if outcome == componentsFixed {
		s.monitor.eventf("components: %d solved apart, of %d", timer.Found-solvedBefore, len(parts))
	}
	return outcome
}

// fixComponent fixes a component's columns at its solution. It frees their rows,
// which that meets only within the tolerance, and which must not prove the rest infeasible.
func fixComponent(m *mip.Model, columns []int32, x []float64) {
	for k, j := range columns {
		m.ColLower[j], m.ColUpper[j] = x[k], x[k]
		rows, _ := m.Column(int(j))
		for _, i := range rows {
			m.RowLower[i], m.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
}

// solveComponent solves one with no gap, since the gaps of many would add up. It starts from the incumbent's part, if there is one.
func (s *solver) solveComponent(part *mip.Model, columns []int32) ([]float64, mip.Status) {
	p, gap := &s.Params.Presolve, &s.Store.Gap
	sub := s.subSolver(part, s.Params, p.ComponentNodes, p.ComponentWork*int64(part.NumNonzeros()+1))
	sub.options.Tolerances.RelativeGap, sub.options.Tolerances.AbsoluteGap = -1, -1
	sub.Store.Gap = solutions.NewGap(part, sub.options.Tolerances)
	sub.Store.Gap.CheapestCost = gap.CheapestCost
	if guide := s.stage.Guide; guide != nil {
		sub.Store.Consider(seq.Map(columns, func(j int32) float64 { return guide[j] }), stats.Start)
	}
	status := s.run(sub)
	if status == mip.Optimal {
		gap.Loss = safe.AddUp(gap.Loss, safe.AddUp(sub.Store.Best.Objective, -sub.Store.ProvedBound()))
	}
	return sub.Store.Best.Values, status
}
