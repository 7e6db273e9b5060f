package hashing

import (
	"math"
	"testing"
)

func TestBothZerosHashAlike(t *testing.T) {
	if MixFloat(1, 0) != MixFloat(1, math.Copysign(0, -1)) {
		t.Error("0 and -0 differ")
	}
}

// Whole numbers differ only in the high bits of a float, and their hashes are often summed.
func TestSumsOfHashesTellSmallSetsApart(t *testing.T) {
	seen := map[uint64]bool{}
	for a := range 100 {
		for b := range a + 1 {
			sum := MixFloat(0, float64(a)) + MixFloat(0, float64(b))
			if seen[sum] {
				t.Fatalf("%d and %d have the sum of another pair", a, b)
			}
			seen[sum] = true
		}
	}
}
