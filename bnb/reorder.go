package bnb

import (
	"github.com/whittle/whittle/internal/locality"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/presolve"
)

const (
	// An order is good enough if the passes by rows and by columns together miss goodShare of the entries.
	goodShare = 0.25
	// So many rows and columns stay in the cache in any order.
	cachedLines = 1500
	// reorderTicks is the work of a new order, for each nonzero.
	reorderTicks = 60
)

// reorder gives a large model whose entries are scattered an order that suits the cache, which can halve the time
// of every later step. Any other keeps the modeller's order, which the heuristics profit from.
func (s *solver) reorder() {
	m, gain := s.stage.Model, s.Params.Presolve.ReorderGain
	fits := float64(m.NumRows()+m.NumCols()) < gain*cachedLines
	// Each of the two passes misses an entry at most once.
	unreachable := gain*goodShare > 2
	if fits || unreachable || m.NumLogical() > 0 || len(s.options.ExtraRules) > 0 {
		return
	}
	byColumn := sparse.Matrix(m.Matrix)
	byRow := byColumn.Transpose(m.NumRows())
	misses := missesOf(&byRow, &byColumn)
	if misses < gain*goodShare*float64(m.NumNonzeros()) || s.Budget.MustStop() {
		return
	}
	s.Budget.Own.Work += reorderTicks * int64(m.NumNonzeros())
	rows, columns := locality.Order(&byRow, &byColumn)
	permuted, record, err := presolve.Permute(m, rows, columns)
	if err != nil {
		s.Budget.Fail(err)
		return
	}
	byColumn = sparse.Matrix(permuted.Matrix)
	byRow = byColumn.Transpose(m.NumRows())
	if gain*missesOf(&byRow, &byColumn) <= misses {
		s.monitor.eventf("the rows and columns are reordered for the cache")
		s.stage = s.stage.Permuted(permuted, record, s.options.Tolerances)
	}
}

func missesOf(byRow, byColumn *sparse.Matrix) float64 {
	return float64(locality.Misses(byRow, byColumn.Lines()) + locality.Misses(byColumn, byRow.Lines()))
}
