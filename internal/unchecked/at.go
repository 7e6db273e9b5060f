//go:build !race && !purego

package unchecked

import "unsafe"

// At returns &s[i]. The caller guarantees that 0 <= i < len(s).
func At[T int32 | uint64 | float64, I int | int32](s []T, i I) *T {
	var element T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(element))) //nolint:gosec // The package's one job.
}
