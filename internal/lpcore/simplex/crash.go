package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

const (
	// The thresholds of Bixby's crash, relative to a column's largest entry: a
	// pivot this large is taken at once, and otherwise the entries in rows
	// already taken must be this small beside those rows' pivots.
	crashPivot, crashOverlap = 0.99, 0.01
	// crashMinPivot keeps the second kind of pivot from being negligible.
	crashMinPivot = 1e-3
	// crashWork is the cost of an entry, which is read three times and out of order.
	crashWork = 8
)

// crash replaces logicals of equations by columns, keeping the basis nearly
// triangular (Bixby, "Implementing the simplex method: the initial basis", 1992).
func (s *Solver) crash() {
	s.prepare()
	pivots, used := make([]float64, s.m), make([]bool, s.m)
	for i := range s.m {
		pivots[i] = math.Inf(1)
		if j := s.n + i; s.lower[j] < s.upper[j] {
			pivots[i], used[i] = 1, true
		}
	}
	if s.isHalted() {
		return
	}
	var poller halt.Poller
	for _, j := range s.crashOrder() {
		rows, values := s.a.cols.Column(j)
		if poller.After(s.run.ctx, crashWork*len(rows)) != nil {
			break
		}
		largest, pivot, row, overlaps := 0.0, 0.0, int32(0), false
		for _, v := range values {
			largest = greater(largest, math.Abs(v))
		}
		for p, i := range rows {
			size := math.Abs(values[p]) / largest
			if !used[i] && size > pivot {
				pivot, row = size, i
			}
			overlaps = overlaps || size > crashOverlap*pivots[i]
		}
		if pivot < crashMinPivot || pivot < crashPivot && overlaps {
			continue
		}
		pivots[row] = pivot
		for _, i := range rows {
			used[i] = true
		}
		s.exchange(s.position[s.n+int(row)], j, 0, mip.AtLower)
	}
	s.invalidateBasis()
}

// crashOrder lists the columns by how likely they are to stay basic: the free
// ones, those with one bound, those with two; wide and cheap ones first.
func (s *Solver) crashOrder() []int32 {
	var order []int32
	bounds, penalty := make([]int8, s.n), make([]float64, s.n)
	for j := range int32(s.n) {
		if !s.priced.has(j) {
			continue
		}
		order = append(order, j)
		penalty[j] = s.trueCost[j] / (1000*s.largestCost + tiny)
		if isFinite(s.lower[j]) {
			bounds[j]++
			penalty[j] += s.lower[j]
		}
		if isFinite(s.upper[j]) {
			bounds[j]++
			penalty[j] -= s.upper[j]
		}
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(bounds[a], bounds[b]), cmp.Compare(penalty[a], penalty[b]), cmp.Compare(a, b))
	})
	return order
}
