package simplex

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/unchecked"
)

// A vector with one in denseShare of its entries set is faster to run through in full than by index.
const denseShare = 8

// pivotRow is yᵀ[A I] at the priced variables, either packed or dense.
type pivotRow struct {
	lp     *program.Program
	basis  *basis
	effort *effort

	index []int32
	value []float64

	dense   []float64 // by variable; meaningless where not priced
	isDense bool

	sum     []float64 // by variable; zero between calls
	touched bitset    // empty between calls
}

func (r *pivotRow) resize(variables int) {
	r.index, r.value = reuse.Resized(r.index, variables+1)[:0], reuse.Resized(r.value, variables+1)[:0]
	r.dense = reuse.Resized(r.dense, variables+lanes.Width)[:variables]
	r.sum, r.touched = resizedPadded(r.sum, variables), reuse.Resized(r.touched, variables/64+1)
}

// price computes the row for y, in the form that suits its density.
func (r *pivotRow) price(y *lu.Vector) {
	limit := len(r.dense) / denseShare
	if r.countEntries(y, limit) < limit {
		r.pricePacked(y)
		return
	}
	n := r.lp.NumCols
	r.isDense = true
	clear(r.dense[:n])
	r.effort.work += r.lp.A.AddPricedRows(r.dense, 1, y) + int64(len(r.dense))/4
	copy(r.dense[n:], y.Value)
}

// countEntries returns the number of entries that pricing y touches. It stops counting at limit.
func (r *pivotRow) countEntries(y *lu.Vector, limit int) int {
	entries, a := len(y.Index), &r.lp.A
	for _, i := range y.Index {
		from, to := a.PricedRange(i)
		entries += int(to - from)
		if entries >= limit {
			break
		}
	}
	return entries
}

// pricePacked computes the row for y in packed form.
func (r *pivotRow) pricePacked(y *lu.Vector) {
	a, n, priced := &r.lp.A, r.lp.NumCols, r.basis.priced
	entries := r.countEntries(y, math.MaxInt)
	r.isDense = false
	r.index, r.value = r.index[:cap(r.index)], r.value[:cap(r.value)]
	var count int
	// Marking the entries pays only if few of the priced columns are hit.
	if words := n/64 + 1; entries > n {
		for _, i := range y.Index {
			from, to := a.PricedRange(i)
			arith.AddScaled(r.sum, y.Value[i], a.Rows.Index[from:to], a.Rows.Value[from:to])
		}
		count = r.pack(priced[:words])
	} else {
		for _, i := range y.Index {
			from, to := a.PricedRange(i)
			r.addMarking(y.Value[i], a.Rows.Index[from:to], a.Rows.Value[from:to])
		}
		count = r.pack(r.touched[:words])
		clear(r.touched[:words])
	}
	for _, i := range y.Index {
		j := int32(n) + i
		r.index[count], r.value[count] = j, y.Value[i]
		count += int(priced[j>>6] >> (j & 63) & 1)
	}
	r.index, r.value = r.index[:count], r.value[:count]
	r.effort.add(entries + count + 4*len(y.Index) + n/64)
}

// addRow adds multiplier times row i of [A I] to the sum. Each row may be added once before packTouched.
func (r *pivotRow) addRow(i int32, multiplier float64) {
	columns, values := r.lp.A.Rows.Line(int(i))
	r.addMarking(multiplier, columns, values)
	j := r.lp.Logical(int(i))
	r.sum[j] = multiplier
	r.touched.toggle(j)
	r.effort.add(2 * len(columns))
}

// packTouched moves the sum of the added rows to index and value, at all variables, priced or not.
func (r *pivotRow) packTouched() {
	r.index, r.value = r.index[:cap(r.index)], r.value[:cap(r.value)]
	count := r.pack(r.touched)
	clear(r.touched)
	r.index, r.value = r.index[:count], r.value[:count]
}

func (r *pivotRow) addMarking(factor float64, index []int32, value []float64) {
	sum, touched := r.sum, r.touched
	value = value[:len(index)]
	for p, j := range index {
		*unchecked.At(sum, j) += factor * value[p]
		*unchecked.At(touched, j>>6) |= 1 << (j & 63)
	}
}

// pack moves the nonzeros of sum, all of which are in among, to index and value.
func (r *pivotRow) pack(among bitset) int {
	sum, index, value, count := r.sum, r.index, r.value, 0
	for w, word := range among {
		for ; word != 0; word &= word - 1 {
			j := w<<6 | bits.TrailingZeros64(word)
			v := *unchecked.At(sum, j)
			*unchecked.At(sum, j) = 0
			*unchecked.At(index, count), *unchecked.At(value, count) = int32(j), v
			if math.Abs(v) > tiny {
				count++
			}
		}
	}
	return count
}
