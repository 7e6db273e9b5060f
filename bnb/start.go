package bnb

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/mip"
)

// Completing a start may take so many nodes, and so much work for each nonzero.
const startNodes, startWork = 1000, 100_000

// tryStart makes an incumbent of the caller's start. What it leaves open is
// searched for; if that fails, so is the solution nearest to it.
func (s *solver) tryStart() {
	if s.options.Start != nil {
		defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Start)))
		s.monitor.Note("start " + s.takeStart(s.options.Start))
	}
}

// takeStart returns what became of the start, and why.
func (s *solver) takeStart(start []float64) (verdict string) {
	m, caller := s.original, s.monitor.back.caller
	given := start[:caller.NumCols()]
	open := countFunc(len(given), func(j int) bool { return math.IsNaN(start[j]) })
	fault := "no solution was found with the given integers"
	if open == 0 {
		objective, violation := s.Store.Consider(start, stats.Start), mip.Check(caller, given, s.options.Tolerances)
		switch {
		case objective < math.Inf(1) && violation == nil:
			return s.unlessCutOff(objective, "accepted")
		case objective < math.Inf(1):
			return s.unlessCutOff(objective, fmt.Sprintf("repaired by rounding and solving for the continuous columns: %v", violation))
		case violation != nil:
			fault = violation.Error()
		default:
			fault = "it violates a lazy row, or leans on the tolerance"
		}
	}
	for _, model := range startModels(m, start) {
		sub := s.subSolver(model, s.Params.SubMIP(), startNodes, startWork*int64(m.NumNonzeros()+m.NumCols()))
		s.run(sub)
		if x := sub.Store.Best.Values; x != nil {
			objective := s.Store.Consider(x, stats.Start)
			if objective < math.Inf(1) {
				return s.unlessCutOff(objective, describeChanges(m, given, x[:len(given)], open, fault))
			}
		}
	}
	return "rejected: " + fault + ", and a short search found no other"
}

func (s *solver) unlessCutOff(objective float64, verdict string) string {
	if objective > s.Store.SearchCeiling() {
		return "rejected: its objective is worse than the cutoff"
	}
	return verdict
}

// describeChanges says how the solution x came from a start with so many open columns.
func describeChanges(m *mip.Model, start, x []float64, open int, fault string) string {
	changed := countFunc(len(x), func(j int) bool { return m.Integer[j] && !math.IsNaN(start[j]) && math.Round(start[j]) != x[j] })
	if changed == 0 && open > 0 {
		return fmt.Sprintf("completed: it gave %d of %d columns", len(x)-open, len(x))
	}
	return fmt.Sprintf("repaired by changing %d of its integers: %s", changed, fault)
}

func countFunc(n int, counts func(j int) bool) (count int) {
	for j := range n {
		if counts(j) {
			count++
		}
	}
	return count
}

// startModels returns m with the start's integers fixed, and m with the distance to them as its objective.
func startModels(m *mip.Model, start []float64) [2]*mip.Model {
	fixed, nearest := m.Clone(), m.Clone()
	clear(nearest.Cost)
	for j, v := range start {
		if !m.Integer[j] || math.IsNaN(v) {
			continue
		}
		v = min(max(math.Round(v), math.Ceil(m.ColLower[j])), math.Floor(m.ColUpper[j]))
		if math.Abs(v) >= mip.Infinity {
			continue
		}
		fixed.ColLower[j], fixed.ColUpper[j] = v, v
		if v <= m.ColLower[j] {
			nearest.Cost[j] = 1
		} else if v >= m.ColUpper[j] {
			nearest.Cost[j] = -1
		}
	}
	return [...]*mip.Model{fixed, nearest}
}
