package bnb

import (
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// noteInfeasibleRows keeps the rows that presolve blames in the current stage's model m, if they are the original's own.
func (s *solver) noteInfeasibleRows(m *mip.Model, rows []int32) {
	isOwn := s.stage.Unreduced() && s.componentsTried == 0 && m.NumRows() == s.original.NumRows()
	if isOwn && len(rows) > 0 && int(slices.Max(rows)) < m.NumRows() {
		for _, permutation := range s.stage.Records {
			rows = seq.InOrder(permutation.Rows(), rows)
		}
		s.infeasibleRows = seq.Map(rows, func(i int32) int { return int(i) })
		slices.Sort(s.infeasibleRows)
	}
}

// improvingRay returns one of the original's relaxation, or nil if a limit comes first.
func (s *solver) improvingRay() []float64 {
	if s.ray != nil {
		return s.ray
	}
	relaxed, err := lp.Solve(s.Budget.Context, s.original, s.linearOptions())
	if err != nil {
		return nil
	}
	return relaxed.PrimalRay
}
