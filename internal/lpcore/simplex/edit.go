package simplex

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// SetColumnBounds changes the bounds of column j.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) {
	_ = s.status[:s.n][j] // A column out of range must not pass for a logical.
	s.setBounds(int32(j), lower, upper)
}

// SetRowBounds changes the sides of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) {
	_ = s.basic[i]
	s.setBounds(int32(s.n+i), -upper, -lower)
}

func (s *Solver) setBounds(j int32, lower, upper float64) {
	if scale := s.scale[j]; lower == s.lower[j]*scale && upper == s.upper[j]*scale {
		return
	}
	s.storeBounds(j, lower, upper)
	s.moved = append(s.moved, j)
	s.outputs.forget()
}

// SetCosts replaces the costs of the columns.
func (s *Solver) SetCosts(cost []float64) {
	s.largestCost = 0
	for j, c := range cost {
		s.trueCost[j] = s.sign * c * s.scale[j]
		s.largestCost = greater(s.largestCost, math.Abs(s.trueCost[j]))
	}
	copy(s.cost, s.trueCost)
	s.perturbed, s.dualsKnown, s.dualFeasible, s.valuesKnown, s.saved.valid = false, false, false, false, false
	s.outputs.forget()
}

// AddRows appends valid rows, whose logicals become basic. That changes neither
// the duals, nor the other basic values, nor their weights.
func (s *Solver) AddRows(rows *sparse.Matrix, lower, upper []float64) {
	if len(lower) == 0 {
		return
	}
	first := s.m
	s.setRows(first + len(lower))
	for k := range lower {
		index, value := rows.Line(k)
		scale, activity := equilibrate(index, value, s.scale), 0.0
		for p, j := range index {
			if entry := value[p] * scale * s.scale[j]; entry != 0 {
				s.a.rows.Push(j, entry)
				activity += entry * s.valueOf(j)
			}
		}
		s.a.closeRow(s.priced)
		s.startLogical(first+k, scale, lower[k], upper[k])
		s.basicValue[first+k] = -activity
		s.work += 6 * int64(len(index))
	}
}

// RemoveRows removes the rows marked in drop; the later ones close up.
func (s *Solver) RemoveRows(drop []bool) {
	first := slices.Index(drop, true)
	if first < 0 {
		return
	}
	for i := first; i < s.m; i++ {
		if j := int32(s.n + i); drop[i] && s.status[j] != mip.Basic {
			s.forceIntoBasis(j, drop)
		}
	}
	s.work += 3*int64(len(s.a.rows.Index)-int(s.a.rows.Start[first])) + 4*int64(s.m)
	s.a.removeRows(drop, first)
	s.closeUpPositions(drop)
	s.setRows(s.closeUpLogicals(drop, first))
}

// forceIntoBasis makes the logical j basic, on the largest pivot that spares the logicals of dropped rows.
func (s *Solver) forceIntoBasis(j int32, drop []bool) {
	if !s.factored || s.factor.Full() {
		s.factorize()
		if s.status[j] == mip.Basic {
			return
		}
	}
	s.solveEntering(j)
	position, largest := int32(0), -1.0
	for k, other := range s.basic {
		if size := math.Abs(s.column.Value[k]); size > largest && (int(other) < s.n || !drop[int(other)-s.n]) {
			position, largest = int32(k), size
		}
	}
	if s.factored = largest > minUpdatedPivot; s.factored {
		s.factor.SolveLeaving(position, &s.inverse)
		s.updateWeights(position)
		s.factor.Update(position, s.column.Value[position])
	}
	leaving, value := s.basic[position], s.basicValue[position]
	s.exchange(position, j, 0, mip.AtLower)
	s.placeNear(leaving, value)
	s.valuesKnown, s.dualsKnown, s.dualFeasible = false, false, false
}

// closeUpPositions removes the positions of the dropped rows' logicals.
func (s *Solver) closeUpPositions(drop []bool) {
	kept := int32(0)
	for position, j := range s.basic {
		if int(j) >= s.n && drop[int(j)-s.n] {
			if s.cost[j] != 0 {
				s.dualsKnown, s.dualFeasible = false, false
			}
			s.storeBounds(j, 0, 0)
			continue
		}
		s.position[j] = kept
		s.basic[kept], s.basicValue[kept], s.weight[kept] = j, s.basicValue[position], s.weight[position]
		s.basicLower[kept], s.basicUpper[kept] = s.basicLower[position], s.basicUpper[position]
		kept++
	}
}

// closeUpLogicals renumbers the logicals of the kept rows and returns how many rows are left.
func (s *Solver) closeUpLogicals(drop []bool, first int) int {
	shifted := int32(s.n + first)
	pending := len(s.moved)
	s.moved = slices.DeleteFunc(s.moved, func(j int32) bool { return j >= shifted })
	revisit := len(s.moved) < pending
	to := shifted
	for i := first; i < s.m; i++ {
		if drop[i] {
			continue
		}
		from := int32(s.n + i)
		for _, byVariable := range [...][]float64{s.scale, s.cost, s.lower, s.upper, s.value, s.reducedCost, s.direction} {
			byVariable[to] = byVariable[from]
		}
		s.status[to], s.position[to], s.duals[int(to)-s.n] = s.status[from], s.position[from], s.duals[i]
		if s.position[to] != nonbasic {
			s.basic[s.position[to]] = to
		}
		priced := s.priced.has(from)
		s.setPriced(from, false)
		s.setPriced(to, priced)
		if revisit {
			s.moved = append(s.moved, to)
		}
		to++
	}
	return int(to) - s.n
}
