//go:build race || purego

package unchecked

// At returns &s[i].
func At[T int32 | uint64 | float64, I int | int32](s []T, i I) *T { return &s[i] }
