package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/mip"
)

// Completing a start may take so many nodes, and so much work for each nonzero.
const startNodes, startWork = 1000, 100_000

// tryStart makes an incumbent of the caller's start. What it leaves open is
// searched for; if that fails, so is the solution nearest to it.
func (s *solver) tryStart() {
	start, m := s.options.Start, s.original
	if start == nil {
		return
	}
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Start)))
	isFeasible := func(x []float64) bool { return x != nil && s.Store.Consider(x, stats.Start) < math.Inf(1) }
	if !slices.ContainsFunc(start, math.IsNaN) && isFeasible(start) {
		return
	}
	for _, model := range startModels(m, start) {
		sub := s.subSolver(model, s.Params.SubMIP(), startNodes, startWork*int64(m.NumNonzeros()+m.NumCols()))
		s.run(sub)
		if isFeasible(sub.Store.Best.Values) {
			return
		}
	}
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
