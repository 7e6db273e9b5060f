package presolve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func randomOrder(random *rand.Rand, size int) []int32 {
	return seq.Map(random.Perm(size), func(k int) int32 { return int32(k) })
}

func TestAPermutedModelHasTheSameOptima(t *testing.T) {
	for seed := range uint64(200) {
		m, random := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Mixed}), rand.New(rand.NewPCG(seed, 0))
		permuted, record, err := presolve.Permute(m, randomOrder(random, m.NumRows()), randomOrder(random, m.NumCols()))
		if err != nil {
			t.Fatal(err)
		}
		want, got := testmodel.Solve(m), testmodel.Solve(permuted)
		if got.Status != want.Status {
			t.Fatalf("seed %d: got %v, want %v", seed, got.Status, want.Status)
		}
		if got.Status != mip.Optimal {
			continue
		}
		x, err := record.Values(got.Values)
		if err != nil || mip.Check(m, x, mip.Tolerances{}) != nil || !testmodel.Near(m.Objective(x), want.Objective) {
			t.Fatalf("seed %d: the optimum maps to %v, %v", seed, x, err)
		}
		if back := record.Forward(x); !slices.EqualFunc(back, got.Values, testmodel.Near) {
			t.Fatalf("seed %d: %v maps back to %v", seed, got.Values, back)
		}
	}
}

func TestPermuteRefusesWhatIsNoOrder(t *testing.T) {
	var b mip.Builder
	b.AtMost("", 1, mip.Sum(b.Binary("x", 1), b.Binary("y", 1))...)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for _, columns := range [][]int32{nil, {0}, {0, 0}, {0, 2}, {-1, 0}, {0, 1, 2}} {
		if _, _, err := presolve.Permute(m, []int32{0}, columns); err == nil {
			t.Errorf("%v is accepted", columns)
		}
	}
}
