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
		m, random := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP}), rand.New(rand.NewPCG(seed, 8))
		if m.NumCols() < 2 {
			continue
		}
		withDependentColumn(m, random)
		answer := testmodel.Solve(m)
		for _, only := range [][]string{{"dependent-columns"}, nil} {
			result := run(t, m, presolve.Options{Only: only, Duals: true})
			if only != nil && didSomething(result.Rules[0]) {
				fired++
			}
			err := verify(m, answer, result, random)
			if err == nil {
				err = verifyDuals(t, m, answer.Status, result)
			}
			if err != nil {
				t.Fatalf("seed %d, only %v: %v\n%s", seed, only, err, describe(m, result))
			}
		}
	}
	if fired < int(*models/10) {
		t.Errorf("the rule fired in only %d models", fired)
	}
}
