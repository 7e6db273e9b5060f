package presolve

import (
	"math/bits"
	"slices"
)

// signatureBit spreads keys over the bits of a word.
func signatureBit(key int32) uint64 { return 1 << (uint32(key) * 0x9e3779b1 >> 26) }

// scramble spreads a key over a word, so that the sum over a line's entries is a hash of the line.
func scramble(key uint64) uint64 {
	key *= 0x9e3779b97f4a7c15
	return (key ^ key>>29) * 0xbf58476d1ce4e5b9
}

// withoutLoners deletes most of the items whose hash no other has, at a fraction of what sorting them would cost.
func withoutLoners[T any](items []T, hash func(T) uint64) []T {
	width := bits.Len(uint(len(items))) + 3
	slot := func(item T) uint64 { return scramble(hash(item)) >> (64 - width) }
	counts := make([]uint8, 1<<width)
	for _, item := range items {
		count := &counts[slot(item)]
		*count = min(*count+1, 2)
	}
	return slices.DeleteFunc(items, func(item T) bool { return counts[slot(item)] < 2 })
}
