package presolve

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
