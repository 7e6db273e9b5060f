package cdcl_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb/internal/cdcl"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// runCores returns the last point and the highest bound of a search that is cut into turns of so much work.
func runCores(t *testing.T, m *mip.Model, turn int64) (last []float64, bound float64) {
	t.Helper()
	c := cdcl.NewCores(newSolver(m), m.Cost)
	for bound = math.Inf(-1); !c.Done; turn += turn / 4 {
		switch c.Run(t.Context(), c.Work+turn) {
		case cdcl.Found:
			last, turn = c.Point(), turn/2+4
		case cdcl.Exhausted:
			return nil, math.Inf(1)
		}
		bound = max(bound, c.Bound())
	}
	return last, bound
}

func checkCores(t *testing.T, seed uint64, m *mip.Model) {
	t.Helper()
	last, bound := runCores(t, m, 1<<(4+seed%12))
	status := mip.Infeasible
	if last != nil {
		status = mip.Optimal
	}
	if err := testmodel.Solve(m).Verify(m, status, last); err != nil || last != nil && !testmodel.Near(bound, m.Objective(last)) {
		t.Fatalf("seed %d, with the bound %v: %v\n%s", seed, bound, err, testmodel.Text(m))
	}
}

func TestCoresEndAtTheOptimum(t *testing.T) {
	for seed := range uint64(3000) {
		checkCores(t, seed, testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer + testmodel.Kind(seed%2), Minimize: true, Feasible: seed%3 > 0}))
	}
}

// In a weighted vertex cover the cores overlap, so sums of sums arise.
func TestCoresSolveVertexCovers(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		var b mip.Builder
		x := make([]mip.Var, 12)
		for j := range x {
			x[j] = b.Binary("", 1+float64(random.IntN(1+int(seed%7)))/4)
			for _, other := range x[:j] {
				if random.IntN(2) == 0 {
					b.AtLeast("", 1, x[j].Times(1), other.Times(1))
				}
			}
		}
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		checkCores(t, seed, m)
	}
}
