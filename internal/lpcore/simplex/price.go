package simplex

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/unchecked"
)

const (
	// tiny is the magnitude below which an entry of a pivot row is round-off.
	tiny = 1e-14
	// A vector with one in fullShare of its entries set is faster to run through in full than by index.
	fullShare = 8
)

// pivotRow is yᵀ[A I] at the priced variables, either packed or in full.
type pivotRow struct {
	index []int32
	value []float64

	full   []float64 // by variable; meaningless where not priced
	isFull bool

	sum     []float64 // by variable; zero between calls
	touched bitset    // empty between calls
}

func (r *pivotRow) reserve(variables int) {
	r.index, r.value = reuse.Resized(r.index, variables+1)[:0], reuse.Resized(r.value, variables+1)[:0]
	r.full = reuse.Resized(r.full, variables+lanes.Width)[:variables]
	r.touched = reuse.Resized(r.touched, variables/64+1)
}

// pricedEntries returns the number of entries that pricing y touches, or at least limit.
func (s *Solver) pricedEntries(y *lu.Vector, limit int) int {
	entries := len(y.Index)
	for _, i := range y.Index {
		if entries += int(s.a.pricedEnd[i] - s.a.rows.Start[i]); entries >= limit {
			break
		}
	}
	return entries
}

// priceEither sets s.row to yᵀ[A I], in the form that suits its density.
func (s *Solver) priceEither(y *lu.Vector) {
	if limit := (s.n + s.m) / fullShare; s.pricedEntries(y, limit) < limit {
		s.price(y)
		return
	}
	r := &s.row
	r.isFull = true
	clear(r.full[:s.n])
	s.work += s.a.addPricedRows(r.full, 1, y) + int64(s.n+s.m)/4
	copy(r.full[s.n:], y.Value)
}

// price sets s.row to yᵀ[A I], packed.
func (s *Solver) price(y *lu.Vector) {
	r, rows, pricedEnd := &s.row, &s.a.rows, s.a.pricedEnd
	entries := s.pricedEntries(y, math.MaxInt)
	r.isFull = false
	r.index, r.value = r.index[:cap(r.index)], r.value[:cap(r.value)]
	var count int
	// Marking the entries pays only if few of the priced columns are hit.
	if words := s.n/64 + 1; entries > s.n {
		for _, i := range y.Index {
			from, to := rows.Start[i], pricedEnd[i]
			addScaled(r.sum, y.Value[i], rows.Index[from:to], rows.Value[from:to])
		}
		count = r.pack(s.priced[:words])
	} else {
		for _, i := range y.Index {
			from, to := rows.Start[i], pricedEnd[i]
			r.addMarking(y.Value[i], rows.Index[from:to], rows.Value[from:to])
		}
		count = r.pack(r.touched[:words])
		clear(r.touched[:words])
	}
	for _, i := range y.Index {
		j := int32(s.n) + i
		r.index[count], r.value[count] = j, y.Value[i]
		count += int(s.priced[j>>6] >> (j & 63) & 1)
	}
	r.index, r.value = r.index[:count], r.value[:count]
	s.work += int64(entries + count + 4*len(y.Index) + s.n/64)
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

// stepDuals adds step times y, whose pivot row is s.row, to the duals.
func (s *Solver) stepDuals(step float64, y *lu.Vector) {
	if s.row.isFull {
		lanes.AddScaled(s.reducedCost, -step, s.row.full)
		lanes.AddScaled(s.duals, step, y.Value)
		s.work += int64(s.n+s.m) / 4
		return
	}
	addScaled(s.reducedCost, -step, s.row.index, s.row.value)
	for _, i := range y.Index {
		s.duals[i] += step * y.Value[i]
	}
	s.work += int64(len(s.row.index) + len(y.Index))
}
