package simplex

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/unchecked"
)

// tiny is the magnitude below which an entry of a pivot row is round-off.
const tiny = 1e-14

// pivotRow is yᵀ[A I] at the priced variables, packed.
type pivotRow struct {
	index []int32
	value []float64

	sum     []float64 // by variable; zero between calls
	touched bitset    // empty between calls
}

func (r *pivotRow) reserve(variables int) {
	r.index, r.value = resize(r.index, variables+1)[:0], resize(r.value, variables+1)[:0]
	r.touched = resize(r.touched, variables/64+1)
}

// price sets s.row to yᵀ[A I], by rows.
func (s *Solver) price(y *lu.Vector) {
	r, rows, pricedEnd := &s.row, &s.a.rows, s.a.pricedEnd
	entries := 0
	for _, i := range y.Index {
		entries += int(pricedEnd[i] - rows.Start[i])
	}
	r.index, r.value = r.index[:cap(r.index)], r.value[:cap(r.value)]
	var count int
	// Marking the entries pays only if few of the priced columns are hit.
	if words := s.n/64 + 1; entries > s.n || entries > s.priced[:words].count() {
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

func (b bitset) count() int {
	count := 0
	for _, word := range b {
		count += bits.OnesCount64(word)
	}
	return count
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
	addScaled(s.reducedCost, -step, s.row.index, s.row.value)
	for _, i := range y.Index {
		s.duals[i] += step * y.Value[i]
	}
	s.work += int64(len(s.row.index) + len(y.Index))
}

func dot(x, y []float64) float64 {
	y = y[:len(x)]
	var a, b, c, d float64
	for len(x) >= 4 && len(y) >= 4 {
		a, b, c, d = a+x[0]*y[0], b+x[1]*y[1], c+x[2]*y[2], d+x[3]*y[3]
		x, y = x[4:], y[4:]
	}
	for k, v := range x {
		a += v * y[k]
	}
	return a + b + c + d
}
