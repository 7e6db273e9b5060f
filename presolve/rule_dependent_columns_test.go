package presolve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// withDependentColumn frees the first two columns, and adds a free combination of them, at times at another cost.
func withDependentColumn(m *mip.Model, random *rand.Rand) {
	dense, cost := make([]float64, m.NumRows()), float64(random.IntN(4)/3)
	for j := range 2 {
		factor := []float64{1, -1, 2, 3}[random.IntN(4)]
		m.ColLower[j], m.ColUpper[j], cost = math.Inf(-1), math.Inf(1), cost+factor*m.Cost[j]
		rows, values := m.Column(j)
		for k, i := range rows {
			dense[i] += factor * values[k]
		}
	}
	for i, a := range dense {
		if a != 0 {
			m.Matrix.Index, m.Matrix.Value = append(m.Matrix.Index, int32(i)), append(m.Matrix.Value, a)
		}
	}
	m.Matrix.Start = append(m.Matrix.Start, int32(len(m.Matrix.Index)))
	m.Cost, m.Integer, m.ColNames = append(m.Cost, cost), append(m.Integer, false), append(m.ColNames, "sum")
	m.ColLower, m.ColUpper = append(m.ColLower, math.Inf(-1)), append(m.ColUpper, math.Inf(1))
}

func TestDependentColumnsKeepOptimumAndDuals(t *testing.T) {
	fired := 0
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		if checkDependentColumn(t, seed) {
			fired++
		}
	}
	if fired < int(*models/10) {
		t.Errorf("the rule fired in only %d models", fired)
	}
}

// A free column takes over from a bounded duplicate, and is then fixed at zero.
func TestFreeColumnWithDuplicateRestsAtZero(t *testing.T) { checkDependentColumn(t, 949) }

// x - y is free, and with u and w it is one free column too many.
func TestOpposedDuplicatesRestAtTheirBounds(t *testing.T) {
	for _, bounds := range []string{"x >= 0; y >= 0", "x >= 1; y >= 5", "x >= 5; y >= 1", "x free; y >= 5", "x >= 5; y free"} {
		for _, cost := range []string{"u + w + 2 x - 2 y", "2 x - 2 y + u + w", "u + 2 x - 2 y + w"} {
			m := parse(t, cost+"; st; u + x - y >= 1; w + x - y >= 2; bounds; u free; w free; "+bounds)
			result := run(t, m, presolve.Options{Only: []string{"duplicate-columns", "dependent-columns"}, Duals: true})
			if err := verifyDuals(t, m, mip.Optimal, result); err != nil {
				t.Errorf("%s: %v\n%s", bounds, err, describe(m, result))
			}
		}
	}
}

// checkDependentColumn says whether the rule fired.
func checkDependentColumn(t *testing.T, seed uint64) (fired bool) {
	t.Helper()
	m, random := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP}), rand.New(rand.NewPCG(seed, 8))
	if m.NumCols() < 2 {
		return false
	}
	withDependentColumn(m, random)
	answer := testmodel.Solve(m)
	for _, only := range [][]string{{"dependent-columns"}, nil} {
		result := run(t, m, presolve.Options{Only: only, Duals: true})
		fired = fired || only != nil && didSomething(result.Rules[0])
		err := verify(m, answer, result, random)
		if err == nil {
			err = verifyDuals(t, m, answer.Status, result)
		}
		if err != nil {
			t.Fatalf("seed %d, only %v: %v\n%s", seed, only, err, describe(m, result))
		}
	}
	return fired
}
