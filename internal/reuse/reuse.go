// Package reuse gives a slice a new length in its old storage, so that repeated solves do not allocate.
package reuse

// Resized returns s with length n. Entries within the old capacity keep their values.
func Resized[S ~[]T, T any](s S, n int) S {
	if n > cap(s) {
		// Append's slower growth would leave much garbage.
		s = append(make(S, 0, max(n, 2*cap(s))), s[:cap(s)]...)
	}
	return s[:n]
}

// Zeroed returns n zeros, in the storage of s if they fit.
func Zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}

// Filled returns n copies of value, in the storage of s if they fit.
func Filled[T any](s []T, n int, value T) []T {
	s = Resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
