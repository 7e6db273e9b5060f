package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// entryError is the round-off allowed for each entry of a column, as a share of the largest cost and dual.
// Scaled entries are below five, and errors seldom all point one way.
const entryError = 8 * safe.Epsilon

// SafeBound bounds the objective in spite of round-off (after Neumaier and Shcherbina,
// "Safe bounds in linear and mixed-integer linear programming", 2004).
//
// For any duals y and any point x̄, with d = c − [A I]ᵀy and r = [A I]x̄, every feasible x has
//
//	cᵀx = cᵀx̄ − yᵀr + dᵀ(x − x̄).
//
// Quick takes r and d from what the method has already measured, and charges their
// errors over each variable's range. If that loses too much, the caller sums the
// rows afresh, with DualCorrection if need be.
type SafeBound struct {
	it *iterate

	// The last Quick took a column's reduced cost to be right to within drift,
	// plus perEntry for each of its entries and for its cost.
	drift, perEntry float64
	correction      sparseRow
}

// Quick returns, right after a Solve, an objective that no point within the
// bounds beats. A variable without a bound is taken to move by at most reach, provided its
// reduced cost is only round-off. If that cost is larger, the result is infinite.
func (b *SafeBound) Quick(reach float64) float64 {
	it := b.it
	it.prepare()
	r, basis, costs, n := it.currentResiduals(), &it.basis, &it.costs, it.lp.NumCols
	largestDual := 0.0
	for _, y := range costs.dual {
		largestDual = arith.Greater(largestDual, math.Abs(y))
	}
	b.drift, b.perEntry = 2*r.dual, entryError*(it.lp.LargestCost+largestDual)
	lost := r.weighted + b.perEntry*r.size
	// A reduced cost past this surely has the sign that it shows.
	certain := b.drift + b.perEntry*float64(it.lp.NumRows+1)
	for j := range basis.eachPriced {
		if d := costs.forTrueCost(j); d*basis.direction[j] <= certain || basis.status[j] == mip.AtZero {
			lost += b.worstFall(j, d, basis.value[j], reach)
		}
	}
	for position, j := range basis.basic {
		if int(j) < n || costs.dual[int(j)-n] != 0 {
			lost += b.worstFall(j, costs.costError(j), it.values.value[position], reach)
		}
	}
	bound := safe.AddDown(safe.AddDown(it.trueObjective(), -lost), it.lp.Sign*it.lp.Offset)
	if math.IsNaN(bound) {
		bound = math.Inf(-1)
	}
	it.effort.add(it.lp.NumRows + n/4)
	return it.lp.Sign * bound
}

// noise returns the possible error in the scaled reduced cost of j.
func (b *SafeBound) noise(j int32) float64 {
	return b.drift + b.perEntry*float64(b.it.lp.A.Length(j)+1)
}

// worstFall returns the most that the objective falls if variable j, whose reduced cost is about d, moves from x.
func (b *SafeBound) worstFall(j int32, d, x, reach float64) float64 {
	it, noise := b.it, b.noise(j)
	doubt := noise
	if !it.lp.IsColumn(j) {
		d, doubt = -it.costs.dual[int(j)-it.lp.NumCols], 0
	}
	down, up := x-it.bounds.lower[j], it.bounds.upper[j]-x
	if math.Abs(d) <= noise && down+up > math.MaxFloat64 {
		far := reach/it.lp.Scale[j] + math.Abs(x)
		if down > math.MaxFloat64 {
			down = far
		}
		if up > math.MaxFloat64 {
			up = far
		}
	}
	lost := 0.0
	if slope := d + doubt; slope > 0 && down > 0 {
		lost = slope * down
	}
	if slope := doubt - d; slope > 0 && up > 0 {
		lost = arith.Greater(lost, slope*up)
	}
	return lost
}

// ReducedCostError returns the error that the last Quick allowed for in the reduced cost of column j.
func (b *SafeBound) ReducedCostError(j int) float64 { return b.noise(int32(j)) / b.it.lp.Scale[j] }

// DualCorrection returns multipliers of the rows whose sum has the coefficient excess(j)
// in each basic column j. Basic rows get none. The result is good until the next call.
func (b *SafeBound) DualCorrection(excess func(j int32) float64) (rows []int32, multipliers []float64) {
	it, lp := b.it, b.it.lp
	it.prepare()
	out, largest := &b.correction, 0.0
	out.reset()
	for position, j := range it.basis.basic {
		if !lp.IsColumn(j) {
			continue
		}
		if v := excess(j) * lp.Scale[j]; v != 0 {
			out.push(int32(position), v)
			largest = arith.Greater(largest, math.Abs(v))
		}
	}
	// The solve drops tiny entries, so the right-hand side is scaled up to about one.
	y, unit := &it.factor.scratch, arith.PowerOfTwo(largest)
	y.Clear()
	for p, position := range out.index {
		y.Add(position, out.value[p]/unit)
	}
	it.factor.lu.SolveTransposed(y)
	out.reset()
	for _, i := range y.Index {
		if j := lp.Logical(int(i)); it.basis.status[j] != mip.Basic && y.Value[i] != 0 {
			out.push(i, y.Value[i]*unit/lp.Scale[j])
		}
	}
	return out.index, out.value
}

func (b *SafeBound) forget() { b.drift, b.perEntry = 0, 0 }
