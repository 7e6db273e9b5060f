// Package reuse gives a slice a new length in its old storage, so that repeated solves do not allocate.
package reuse

// Resized returns s with length n. Entries within the old capacity keep their values.
func Resized[S ~[]T, T any](s S, n int) S {
	if n > cap(s) {
		s = append(make(S, 0, max(n, grown(cap(s), n-len(s)))), s[:cap(s)]...)
	}
	return s[:n]
}

// grown returns the next capacity of a slice that has grown by step. Doubling leaves the least garbage,
// but a long vector that gains a few rows of cuts would never use the room.
func grown(capacity, step int) int {
	const long, steps = 1 << 12, 16
	if capacity < long {
		return 2 * capacity
	}
	return capacity + min(max(capacity/4, steps*step), capacity)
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
