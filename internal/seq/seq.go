// Package seq holds what the standard package slices lacks.
package seq

// Map returns the results of f on each element.
func Map[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for k, v := range from {
		to[k] = f(v)
	}
	return to
}
