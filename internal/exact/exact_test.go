package exact_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/internal/exact"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func TestAgreesWithTheSolversCheck(t *testing.T) {
	random, counts := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for seed := range uint64(1000) {
		m := testmodel.Random(seed, testmodel.Options{Feasible: true})
		answer := testmodel.Solve(m)
		if answer.Status != mip.Optimal || m.NumCols() == 0 {
			continue
		}
		x := answer.Values
		x[random.IntN(len(x))] += []float64{0, 1e-9, -1e-3, 1}[random.IntN(4)]
		report, err := exact.Check(t.Context(), m, &mip.Solution{Values: x, Objective: m.Objective(x)}, 1e-6)
		if want := mip.Check(m, x, mip.Tolerances{}); err != nil || report.Feasible() != (want == nil) || !report.ObjectiveAgrees {
			t.Fatalf("seed %d: got %+v, %v; want %v", seed, report, err, want)
		}
		counts[report.Feasible()]++
	}
	if counts[true] < 50 || counts[false] < 50 {
		t.Errorf("the verdicts are lopsided: %v", counts)
	}
}

// The products overflow and underflow a float64, and the smallest decides.
func TestExtremeProducts(t *testing.T) {
	var b mip.Builder
	big, small, other := b.Continuous("big", 0, mip.Infinity, 0), b.Continuous("small", 0, 1, 0), b.Continuous("other", 0, mip.Infinity, 0)
	b.AtMost("sum", 0, big.Times(1e19), small.Times(math.SmallestNonzeroFloat64), other.Times(-1e19))
	m, _ := b.Model()
	for _, value := range []float64{0, math.SmallestNonzeroFloat64} {
		report, err := exact.Check(t.Context(), m, &mip.Solution{Values: []float64{math.MaxFloat64, value, math.MaxFloat64}}, 0)
		if err != nil || report.Feasible() != (value == 0) {
			t.Errorf("with %v: %+v, %v", value, report, err)
		}
	}
}

func TestIntegerRowHasNoMargin(t *testing.T) {
	var b mip.Builder
	x, y := b.Binary("x", 0), b.Binary("y", 0)
	b.AtMost("cents", 7083464495, x.Times(7083464495), y.Times(1))
	b.AtMost("mixed", 7083464495, x.Times(7083464495), y.Times(0.5))
	m, _ := b.Model()
	for _, point := range [][]float64{{1, 1}, {1 - 1e-9, 1}} {
		report, err := exact.Check(t.Context(), m, &mip.Solution{Values: point}, 1e-6)
		if want := (exact.Violation{Count: 1, Amount: 1, Name: "cents"}); err != nil || report.Rows != want {
			t.Errorf("at %v: %+v, %v", point, report.Rows, err)
		}
	}
}
