package relax

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestPackedBasesComeBackAndMostlyShareTheirBase(t *testing.T) {
	const size, count = 1000, 200
	random, statuses := rand.New(rand.NewPCG(1, 2)), make([]mip.BasisStatus, size)
	var p packer
	var packed []packedBasis
	var want [][]mip.BasisStatus
	total := 0
	for range count {
		for range 3 {
			statuses[random.IntN(size)] = mip.BasisStatus(random.IntN(4))
		}
		basis, bytes := p.pack(statuses, func(k int) mip.BasisStatus { return statuses[k] })
		packed, want, total = append(packed, basis), append(want, slices.Clone(statuses)), total+bytes
	}
	for k, basis := range packed {
		if basis.unpack(statuses); !slices.Equal(statuses, want[k]) {
			t.Fatalf("basis %d has changed", k)
		}
	}
	if whole := count * size / 4; total > whole/2 {
		t.Errorf("the bases take %d bytes, and %d if each is whole", total, whole)
	}
}
