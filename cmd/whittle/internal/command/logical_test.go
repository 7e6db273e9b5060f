package command

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/internal/exact"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// logicalPoints calls visit with small random points of generated models. The models have
// names, and no rows or bounds to fail but those of an indicator's binary.
func logicalPoints(t *testing.T, visit func(m *mip.Model, x []float64)) {
	t.Helper()
	for seed := range uint64(200) {
		c, err := claims.Generate(seed, claims.LogicalFamilies()[seed%5])
		if err != nil {
			t.Fatal(err)
		}
		m, random := c.Model, rand.New(rand.NewPCG(seed, 0))
		m.RowLower, m.RowUpper, m.RowNames, m.Matrix = nil, nil, nil, mip.Matrix{Start: make([]int32, m.NumCols()+1)}
		names := make([]string, m.NumCols())
		for j := range names {
			if names[j] = m.ColName(j); !slices.ContainsFunc(m.Indicators, func(c mip.Indicator) bool { return int(c.If) == j }) {
				m.ColLower[j], m.ColUpper[j] = -9, 9
			} else {
				m.ColLower[j], m.ColUpper[j] = 0, 1
			}
		}
		m.ColNames = names
		for range 10 {
			visit(m, seq.Map(m.ColUpper, func(upper float64) float64 { return min([]float64{0, 0, 1e-8, 1, 5}[random.IntN(5)], upper) }))
		}
	}
}

func TestCheckOfLogicalConstraintsAgreesWithTheLibrary(t *testing.T) {
	verdicts := map[bool]int{}
	logicalPoints(t, func(m *mip.Model, x []float64) {
		found, err := exact.Check(t.Context(), m, &mip.Solution{Values: x}, 1e-6)
		violation := mip.Check(m, x, mip.Tolerances{})
		if err != nil || found.Feasible() != (violation == nil) {
			t.Fatalf("at %v: %+v, %v; the library says %v", x, found, err, violation)
		}
		verdicts[violation == nil]++
	})
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func TestShufflingKeepsTheLogicalConstraints(t *testing.T) {
	counts := func(r exact.Report) [3]int { return [...]int{r.Sets.Count, r.Indicators.Count, r.Semicontinuous.Count} }
	logicalPoints(t, func(m *mip.Model, x []float64) {
		other := shuffled(m, 1)
		y := seq.Map(other.ColNames, func(name string) float64 { return x[slices.Index(m.ColNames, name)] })
		before, _ := exact.Check(t.Context(), m, &mip.Solution{Values: x}, 1e-6)
		after, err := exact.Check(t.Context(), other, &mip.Solution{Values: y}, 1e-6)
		if err != nil || other.Validate() != nil || other.NumLogical() != m.NumLogical() || counts(before) != counts(after) {
			t.Fatalf("at %v: %+v before, and after %+v, %v", x, before, after, err)
		}
	})
}
