package reuse

import (
	"slices"
	"testing"
)

func TestStorageIsKeptWhileItFits(t *testing.T) {
	for _, c := range []struct {
		name       string
		reuse      func([]int, int) []int
		fits, past []int
	}{
		{"Resized", Resized[[]int], []int{1, 2, 3}, []int{1, 2, 3, 0}},
		{"Zeroed", Zeroed[int], []int{0, 0, 0}, []int{0, 0, 0, 0}},
		{"Filled", func(s []int, n int) []int { return Filled(s, n, 7) }, []int{7, 7, 7}, []int{7, 7, 7, 7}},
	} {
		old := []int{1, 2, 3}
		if got := c.reuse(old[:1], 4); !slices.Equal(got, c.past) {
			t.Errorf("%s past the capacity: got %v, want %v", c.name, got, c.past)
		}
		if got := c.reuse(old[:1], 3); !slices.Equal(got, c.fits) || &got[0] != &old[0] {
			t.Errorf("%s within the capacity: got %v, want %v in the old storage", c.name, got, c.fits)
		}
	}
}
