package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// withOnlyRows frees all other rows.
func withOnlyRows(m *mip.Model, rows []int32) *mip.Model {
	m = m.Clone()
	for i := range m.RowLower {
		if !slices.Contains(rows, int32(i)) {
			m.RowLower[i], m.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
	return m
}

// TestNamedRowsAreInfeasible moves sides of random models, and asks the oracle about the rows that presolve names.
func TestNamedRowsAreInfeasible(t *testing.T) {
	proofs, named, total := 0, 0, 0
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		random := rand.New(rand.NewPCG(seed, 7))
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed / 2 % 4)})
		if seed%2 == 0 {
			m = logicModel(t, seed)
		}
		for range 2 {
			i, shift := random.IntN(m.NumRows()), float64(2*random.IntN(2)-1)
			m.RowLower[i], m.RowUpper[i] = m.RowLower[i]+shift, m.RowUpper[i]+shift
		}
		for _, only := range [][]string{nil, {"probing"}, {"enumeration"}, {"clique-merging", "set-covering", "redundant-row"}} {
			result := run(t, m, presolve.Options{Only: only})
			if result.Status != presolve.Infeasible {
				continue
			}
			proofs, named, total = proofs+1, named+len(result.InfeasibleRows), total+m.NumRows()
			if status := testmodel.Solve(withOnlyRows(m, result.InfeasibleRows)).Status; status != mip.Infeasible && status != mip.Unknown {
				t.Fatalf("seed %d, only %v: the rows %v are %v\n%s", seed, only, result.InfeasibleRows, status, describe(m, result))
			}
		}
	}
	if *models >= 100 && (proofs == 0 || 2*named > total) {
		t.Errorf("%d proofs name %d of %d rows", proofs, named, total)
	}
}

// Probing fixes x by three rows and w by three more, and only then does the last row fail.
func TestRowsThatProbingUsedAreNamed(t *testing.T) {
	m := parse(t, "x; st; x - a <= 0; x - b <= 0; a + b <= 1; idle: a + c + u >= 1; w - c <= 0; w - d <= 0; c + d <= 1;"+
		"x + w + v >= 1.5; bounds; v <= 1; binary; x w a b c d u")
	for _, only := range [][]string{nil, {"probing"}} {
		result := run(t, m, presolve.Options{Only: only})
		if got, want := slices.Sorted(slices.Values(result.InfeasibleRows)), []int32{0, 1, 2, 4, 5, 6, 7}; !slices.Equal(got, want) {
			t.Errorf("only %v: %v by rows %v, want %v", only, result.Status, got, want)
		}
	}
}
