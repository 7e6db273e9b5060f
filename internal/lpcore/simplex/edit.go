package simplex

import (
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// The owner of the program edits it, and tells the Solver through the methods of this file.

// BoundsChanged follows a change of the bounds of variable j.
func (s *Solver) BoundsChanged(j int32) {
	s.it.pending = append(s.it.pending, j)
	s.results.forget()
}

// CostsChanged follows a change of the costs.
func (s *Solver) CostsChanged() {
	s.it.costs.loadTrueCosts()
	s.it.invalidateSolution()
	s.it.factor.unpin() // the snapshot no longer fits
	s.results.forget()
}

// RowsAdded follows the addition of rows, given in the model's units. Their logicals
// become basic, which changes neither the duals, nor the other basic values, nor their weights.
func (s *Solver) RowsAdded(rows sparse.Matrix) {
	s.resize()
	lp, first := s.lp, s.lp.NumRows-rows.Lines()
	factor := &s.it.factor
	follows := factor.follows(rows.Lines())
	for k := range rows.Lines() {
		factor.change.Clear()
		index, value := rows.Line(k)
		rowScale, activity := 1/lp.Scale[lp.Logical(first+k)], 0.0
		for p, j := range index {
			if entry := value[p] * rowScale * lp.Scale[j]; entry != 0 {
				activity += entry * s.it.values.of(j)
				if position := s.it.basis.position[j]; follows && position != none {
					factor.change.Add(position, entry)
				}
			}
		}
		if follows {
			factor.lu.AddRow(&factor.change)
		}
		s.it.startLogical(first+k, -activity)
		s.effort.add(6 * len(index))
	}
}

// RemovingRows precedes the removal of the rows marked in drop. It pivots their logicals into the basis.
func (s *Solver) RemovingRows(drop []bool) {
	first := slices.Index(drop, true)
	for i := first; i < len(drop); i++ {
		if j := s.lp.Logical(i); drop[i] && s.it.basis.status[j] != mip.Basic {
			s.it.forceIntoBasis(j, drop)
		}
	}
	s.effort.add(3*(s.lp.NumNonzeros()-int(s.lp.A.Rows.Start[first])) + 4*len(drop))
}

// RowsRemoved follows the removal that RemovingRows announced.
func (s *Solver) RowsRemoved(drop []bool) {
	s.it.closeUpFactor(drop)
	s.it.closeUpPositions(drop)
	s.it.closeUpLogicals(drop)
	s.resize()
}

// resize fits the solver to the program's size.
func (s *Solver) resize() {
	s.it.resize()
	s.row.resize(s.lp.NumVariables())
	s.it.factor.unpin() // the snapshot no longer fits
	s.results.forget()
}
