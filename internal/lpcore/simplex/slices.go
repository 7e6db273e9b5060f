package simplex

import (
	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
)

// bitset is a set of variables.
type bitset []uint64

func (b bitset) has(j int32) bool { return b[j>>6]>>(j&63)&1 != 0 }

func (b bitset) toggle(j int32) { b[j>>6] ^= 1 << (j & 63) }

// assign returns a copy of from in the storage of to.
func assign[S ~[]T, T any](to, from S) S { return append(to[:0], from...) }

// resizedPadded resizes v to length n, with the spare capacity that vector instructions need.
func resizedPadded(v []float64, n int) []float64 { return reuse.Resized(v, lanes.Padded(n))[:n] }

// sparseRow is a reused buffer for a sparse result.
type sparseRow struct {
	index []int32
	value []float64
}

func (r *sparseRow) reset() { r.index, r.value = r.index[:0], r.value[:0] }

func (r *sparseRow) push(i int32, v float64) {
	r.index, r.value = append(r.index, i), append(r.value, v)
}
