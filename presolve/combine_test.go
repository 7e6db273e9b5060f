package presolve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// TestRaysStayOpen has unbounded models whose rays run along rows that a factor such as 1/3 would tilt.
func TestRaysStayOpen(t *testing.T) {
	unbounded := []*mip.Model{
		parse(t, "- y; st; 3 x - y = 0; x - z >= 0; 3 z - y >= -1; bounds; x free; y free; z free"),
		parse(t, "- u; st; 3 x + 3 y + 3 z - u = 0; x + y + z - v >= 0; 3 v - u >= -1; bounds; x free"),
		parse(t, "- u; st; 0.3 x - 0.7 u = 0; 0.1 x + 0.9 u - v >= 0; v - 0.1 x - 0.9 u + w >= 1; bounds; x free; w <= 1"),
	}
	// These have columns, and rows, that are parallel but for round-off.
	unbounded = append(unbounded,
		parse(t, "- x; st; 0.03 x + 0.003 y + 0.09 z >= 0; 0.0078125 x + 0.00078125 y + 0.0234375 z <= 0; bounds; y free; -inf <= z <= 1"),
		parse(t, "- x; st; x - y >= 0; x - 1.0000000000001 y <= -1"),
	)
	for _, seed := range []uint64{23033, 23409, 23973, 48993} {
		unbounded = append(unbounded, testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: seed%3 == 0}))
	}
	for k, m := range unbounded {
		if testmodel.Solve(m).Status != mip.Unbounded {
			t.Fatalf("model %d is not unbounded", k)
		}
		answer, random := testmodel.Solve(m), rand.New(rand.NewPCG(1, 6))
		for _, options := range ruleChoices(random) {
			result := run(t, m, options)
			if err := verify(m, answer, result, random); err != nil {
				t.Errorf("model %d, only %v: %v\n%s", k, options.Only, err, describe(m, result))
			}
		}
	}
}

func TestCombinationsRoundOnlyWhereItIsHarmless(t *testing.T) {
	third, hard := 1.0/3, "0.3 x - 0.7 y = 0; 0.1 x + 0.9 y + 1.1 z >= 1"
	for _, c := range []struct {
		name, model string
		want        []float64 // the reduced matrix
	}{
		{"a ray is cross-multiplied", "- y; st; 3 x - y = 0; x - z >= 0", []float64{0.5, -1.5}},
		{"bounded columns round", "- y; st; 3 x - y = 0; x - z >= 0; bounds; y <= 9", []float64{third, -1}},
		{"no ray improves", "y; st; 3 x - y = 0; x - z >= 0", []float64{third, -1}},
		{"an equation of integers is cross-multiplied", "y; st; 3 x - y = 0; x - z - w = 0; bounds; y <= 9; general; y", []float64{0.5, -1.5, -1.5}},
		{"no multiplier helps", "- y; st; " + hard, []float64{0.3, 0.1, -0.7, 0.9, 1.1}},
	} {
		result := run(t, parse(t, c.model), presolve.Options{Only: []string{"doubleton-equation"}})
		if got := slices.Sorted(slices.Values(result.Model.Matrix.Value)); !slices.Equal(got, slices.Sorted(slices.Values(c.want))) {
			t.Errorf("%s: entries %v, want %v", c.name, got, c.want)
		}
	}
}
