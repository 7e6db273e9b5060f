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

// InOrder returns the items at these indices, or nil if there are no items.
func InOrder[T any, I int | int32](items []T, order []I) []T {
	if len(items) == 0 {
		return nil
	}
	return Map(order, func(k I) T { return items[k] })
}
