// Package hashing folds numbers into 64-bit hashes. Unlike those of hash/maphash they are the same in every run, so a search repeats.
package hashing

import "math"

// Mix returns the hash with one more value folded in. Each bit of either moves about half of the result's.
func Mix(hash, value uint64) uint64 {
	const golden, odd = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	hash = (hash ^ value ^ value>>32 + golden) * odd
	hash = (hash ^ hash>>32) * odd
	return hash ^ hash>>32
}

// MixFloat is Mix for a float. It does not tell -0 from 0.
func MixFloat(hash uint64, value float64) uint64 { return Mix(hash, math.Float64bits(value+0)) }
