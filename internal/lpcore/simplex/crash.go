package simplex

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/mip"
)

const (
	// A pivot of at least crashPivot times its column's largest entry is taken at once. A smaller one is
	// taken only if the column's entries in the rows already taken are below crashOverlap of those rows' pivots.
	crashPivot, crashOverlap = 0.99, 0.01
	// crashMinPivot keeps the second kind of pivot from being negligible.
	crashMinPivot = 1e-3
	// crashWork is the cost of an entry, which is read three times and out of order.
	crashWork = 8
)

// crash replaces logicals of equations by columns, keeping the basis nearly
// triangular (Bixby, "Implementing the simplex method: the initial basis", 1992).
func crash(ctx context.Context, it *iterate) {
	lp := it.lp
	it.prepare()
	pivots, used := make([]float64, lp.NumRows), make([]bool, lp.NumRows)
	for i := range lp.NumRows {
		pivots[i] = math.Inf(1)
		if j := lp.Logical(i); lp.Lower[j] < lp.Upper[j] {
			pivots[i], used[i] = 1, true
		}
	}
	if ctx.Err() != nil {
		return
	}
	var poller halt.Poller
	for _, j := range crashOrder(lp, it.basis.priced) {
		rows, values := lp.A.Column(j)
		if poller.After(ctx, crashWork*len(rows)) != nil {
			break
		}
		largest, pivot, row, overlaps := 0.0, 0.0, int32(0), false
		for _, v := range values {
			largest = arith.Greater(largest, math.Abs(v))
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
		it.exchange(it.basis.position[lp.Logical(int(row))], j, 0, mip.AtLower)
	}
	it.invalidateAll()
}

// crashOrder lists the columns by how likely they are to stay basic: the free
// ones, those with one bound, those with two; wide and cheap ones first.
func crashOrder(lp *program.Program, priced bitset) []int32 {
	var order []int32
	bounds, penalty := make([]int8, lp.NumCols), make([]float64, lp.NumCols)
	for j := range int32(lp.NumCols) {
		if !priced.has(j) {
			continue
		}
		order = append(order, j)
		penalty[j] = lp.Cost[j] / (1000*lp.LargestCost + tiny)
		if isFinite(lp.Lower[j]) {
			bounds[j]++
			penalty[j] += lp.Lower[j]
		}
		if isFinite(lp.Upper[j]) {
			bounds[j]++
			penalty[j] -= lp.Upper[j]
		}
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(bounds[a], bounds[b]), cmp.Compare(penalty[a], penalty[b]), cmp.Compare(a, b))
	})
	return order
}
