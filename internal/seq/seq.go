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

// Extend adds a zero element to a list, and returns it to be filled in. In a hot loop that beats appending a
// struct of over four fields, which is built on the stack and read back in wider pieces than were stored.
func Extend[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}
