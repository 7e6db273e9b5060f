package presolve

import (
	"errors"
	"fmt"

	"github.com/whittle/whittle/mip"
)

// integralMargin is how far a computed value may lie from an integer and count as it.
const integralMargin = 1e-7

// solution is a solution on its way back, in original indices and for the
// minimisation. Each undo turns it into a solution of the problem before its edit.
//
// Values never depend on duals or statuses. A nonbasic status is right for a line
// whose ends differ; where they are equal, an undo settles it by the dual's sign.
type solution struct {
	record               *Record
	x, y, z              []float64 // values, duals, reduced costs
	colStatus, rowStatus []mip.BasisStatus
	tightRow             int32 // the row on which the latest escaped column rests
	basisShort           bool  // the basis is independent, but lacks some members
}

func (s *solution) hasDuals() bool { return s.z != nil }

// Values maps a point of the reduced model to one of the original.
func (r *Record) Values(reduced []float64) ([]float64, error) {
	s, err := r.start(reduced)
	if err != nil {
		return nil, err
	}
	s.undoAll()
	return s.x, nil
}

// Solution maps a solution of the reduced model to one of the original. If the
// record was made with [Options].Duals and reduced has duals, so has the result,
// with reduced costs; and likewise a basis.
func (r *Record) Solution(reduced *mip.Solution) (*mip.Solution, error) {
	if reduced == nil {
		return nil, errors.New("postsolve: the solution is nil")
	}
	s, err := r.start(reduced.Values)
	if err != nil {
		return nil, err
	}
	// The empty model's solution is complete as it stands.
	empty := len(r.rows)+len(r.cols) == 0
	if r.duals && (reduced.Duals != nil || reduced.ReducedCosts != nil || empty) {
		if err := s.startDuals(reduced); err != nil {
			return nil, err
		}
	}
	s.undoAll()
	full := &mip.Solution{Values: s.x, Objective: r.original.Objective(s.x)}
	if s.hasDuals() {
		withBasis := reduced.Basis != nil || empty
		if s.basisShort && withBasis {
			s.completeBasis()
		}
		s.finishDuals(full)
		if withBasis {
			full.Basis = &mip.Basis{Cols: s.colStatus, Rows: s.rowStatus}
		}
	}
	return full, nil
}

func (r *Record) start(reduced []float64) (*solution, error) {
	if len(reduced) != len(r.cols) {
		return nil, fmt.Errorf("postsolve: %d values for the %d columns of the reduced model", len(reduced), len(r.cols))
	}
	s := &solution{record: r, x: make([]float64, r.numCols)}
	for k, j := range r.cols {
		if !isFinite(reduced[k]) {
			return nil, fmt.Errorf("postsolve: column %s is %v", r.original.ColName(int(j)), reduced[k])
		}
		s.x[j] = reduced[k]
	}
	return s, nil
}

func (s *solution) startDuals(reduced *mip.Solution) error {
	r, basis := s.record, reduced.Basis
	if len(reduced.Duals) != len(r.rows) || len(reduced.ReducedCosts) != len(r.cols) ||
		basis != nil && (len(basis.Rows) != len(r.rows) || len(basis.Cols) != len(r.cols)) {
		return fmt.Errorf("postsolve: the duals, reduced costs or basis do not fit the reduced model's %d rows and %d columns",
			len(r.rows), len(r.cols))
	}
	if basis == nil {
		basis = &mip.Basis{}
	}
	sign := r.original.Sense.Sign()
	s.y, s.rowStatus = spread(r.numRows, r.rows, sign, reduced.Duals, basis.Rows)
	s.z, s.colStatus = spread(r.numCols, r.cols, sign, reduced.ReducedCosts, basis.Cols)
	return nil
}

// spread places duals and statuses at their original indices. Without statuses it
// takes them from the duals' signs, which is all that the undo of duals needs.
func spread(n int, indices []int32, sign float64, duals []float64, statuses []mip.BasisStatus) ([]float64, []mip.BasisStatus) {
	allDuals, allStatuses := make([]float64, n), make([]mip.BasisStatus, n)
	for k := range allStatuses {
		allStatuses[k] = mip.Basic
	}
	for k, index := range indices {
		allDuals[index] = sign * duals[k]
		if statuses != nil {
			allStatuses[index] = statuses[k]
		} else if duals[k] != 0 {
			allStatuses[index] = at(allDuals[index] < 0)
		}
	}
	return allDuals, allStatuses
}

func (s *solution) undoAll() {
	steps := s.record.steps
	for k := len(steps) - 1; k >= 0; k-- {
		if t := &steps[k]; t.kind.restoresValues() || s.hasDuals() {
			s.undo(t)
		}
	}
}

func (s *solution) undo(t *step) {
	switch t.kind {
	case fixStep:
		s.undoFix(t)
	case eliminateStep:
		s.undoEliminate(t)
	case mergeStep:
		s.undoMerge(t)
	case escapeStep:
		s.undoEscape(t)
	case shiftStep:
		s.undoShift(t)
	case sideStep:
		s.undoSide(t)
	case combineStep:
		s.undoCombine(t)
	case boundStep:
		s.undoBound(t)
	case forcingStep:
		s.undoForcing(t)
	case equationStep:
		s.undoEquation(t)
	case scaleStep:
		s.undoScale(t)
	}
}

// finishDuals returns to the model's own sense, and computes the reduced costs afresh.
func (s *solution) finishDuals(full *mip.Solution) {
	m := s.record.original
	for i := range s.y {
		s.settleRow(int32(i), m.RowLower[i] == m.RowUpper[i])
		s.y[i] *= m.Sense.Sign()
	}
	for j := range s.z {
		bounds := interval{m.ColLower[j], m.ColUpper[j]}
		s.settleColumn(int32(j), bounds.isPoint())
		if status := s.colStatus[j]; status != mip.Basic && (status == mip.AtZero || !isFinite(bounds.end(status == mip.AtUpper))) {
			s.colStatus[j] = placeAt(s.x[j], bounds)
		}
		rows, values := m.Column(j)
		s.z[j] = m.Cost[j]
		for k, i := range rows {
			s.z[j] -= values[k] * s.y[i]
		}
	}
	full.Duals, full.ReducedCosts = s.y, s.z
}

// settleColumn puts a nonbasic fixed column at the bound that suits its reduced cost.
func (s *solution) settleColumn(j int32, fixed bool) {
	if fixed && s.colStatus[j] != mip.Basic {
		s.colStatus[j] = at(s.z[j] < 0)
	}
}

// settleRow puts a nonbasic equation at the side that suits its dual.
func (s *solution) settleRow(i int32, fixed bool) {
	if fixed && s.rowStatus[i] != mip.Basic {
		s.rowStatus[i] = at(s.y[i] < 0)
	}
}

func at(upper bool) mip.BasisStatus {
	if upper {
		return mip.AtUpper
	}
	return mip.AtLower
}

// placeAt returns the nonbasic status nearest to the value v.
func placeAt(v float64, bounds interval) mip.BasisStatus {
	if bounds == integralLine() {
		return mip.AtZero
	}
	return at(bounds.upper-v < v-bounds.lower)
}

// mirror swaps the lower and the upper end, if asked.
func mirror(status mip.BasisStatus, swap bool) mip.BasisStatus {
	if swap && (status == mip.AtLower || status == mip.AtUpper) {
		return at(status == mip.AtLower)
	}
	return status
}

func dot(terms []term, x []float64) float64 {
	var sum extreme
	for _, e := range terms {
		sum.addProduct(e.value, x[e.index], 1)
	}
	return sum.high + sum.low
}

// roomLeft returns the sides of a step's row, less the terms of its other columns.
func (s *solution) roomLeft(t *step) interval {
	var sum extreme
	for _, e := range s.record.rowTerms(t) {
		sum.addProduct(e.value, s.x[e.index], 1)
	}
	less := func(side float64) float64 {
		if !isFinite(side) {
			return side
		}
		rest := sum
		rest.add(side, -1)
		return 0 - (rest.high + rest.low)
	}
	return interval{less(t.other.lower), less(t.other.upper)}
}
