package presolve

import (
	"iter"
	"math/bits"
)

// gather returns the listed elements of all.
func gather[T any](all []T, indices []int32) []T {
	some := make([]T, len(indices))
	for k, i := range indices {
		some[k] = all[i]
	}
	return some
}

// indices returns the numbers below n.
func indices(n int) []int32 {
	all := make([]int32, n)
	for k := range all {
		all[k] = int32(k)
	}
	return all
}

// grown returns s with room for n more. It doubles, where append would copy a long log five times over.
func grown[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	// Unlike slices.Grow, make leaves fresh pages untouched until they are used.
	return append(make([]T, 0, len(s)+max(n, len(s), 64)), s...)
}

func all[T any](items []T, ok func(T) bool) bool {
	for _, item := range items {
		if !ok(item) {
			return false
		}
	}
	return true
}

// runs yields the stretches of items that have the same key.
func runs[T any, K comparable](items []T, key func(T) K) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for start, end := 0, 0; start < len(items); start = end {
			for end < len(items) && key(items[end]) == key(items[start]) {
				end++
			}
			if !yield(items[start:end]) {
				return
			}
		}
	}
}

// interleaved returns the numbers below n in blocks, of which any first few are spread evenly over the range.
// A search that gives up early has then seen every kind of column, and not just the model's first.
func interleaved(n int32) []int32 {
	const block = 64
	order, width := make([]int32, 0, n), bits.Len32(uint32(n/block))
	for k := range uint32(1) << width {
		start := block * int32(bits.Reverse32(k)>>(32-width))
		for j := start; j < min(start+block, n); j++ {
			order = append(order, j)
		}
	}
	return order
}
