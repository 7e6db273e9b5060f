package miplib

import (
	"slices"
)

// reserve makes room for n more elements. It doubles, where append would grow a
// long slice by a quarter and so copy it five times over.
func reserve[T any](s []T, n int) []T {
	if cap(s)-len(s) < n {
		return slices.Grow(s, max(n, len(s), 16))
	}
	return s
}

func push[T any](s []T, element T) []T { return append(reserve(s, 1), element) }

// trimmed returns s without the room that doubling has left.
func trimmed[T any](s []T) []T {
	if cap(s)-len(s) > len(s)/8 {
		return slices.Clone(s)
	}
	return s
}
