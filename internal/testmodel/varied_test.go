package testmodel

import (
	"math/big"
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestSimplestFindsTheFractionMeant(t *testing.T) {
	tenth := 0.1
	for v, want := range map[float64]*big.Rat{
		0: big.NewRat(0, 1), tenth + 0.2: big.NewRat(3, 10), -1.0 / 3: big.NewRat(-1, 3), 7000: big.NewRat(7000, 1),
		1e-300: new(big.Rat).SetFloat64(1e-300), 1 + 1e-11: new(big.Rat).SetFloat64(1 + 1e-11), 1e15: big.NewRat(1e15, 1),
	} {
		if got := simplest(v).big(); got.Cmp(want) != 0 {
			t.Errorf("%v is read as %v, want %v", v, got, want)
		}
	}
}

func TestVariedModelsAreValidAndOfEveryStatus(t *testing.T) {
	counts := map[mip.Status]int{}
	for seed := range uint64(1000) {
		m := Varied(seed)
		if err := m.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		counts[Oracle{Rounded: true, MaxNodes: 1000}.Solve(t.Context(), m).Status]++
	}
	if counts[mip.Optimal] < 600 || counts[mip.Infeasible] < 30 || counts[mip.Unbounded] < 20 {
		t.Errorf("statuses %v", counts)
	}
}
