package cdcl_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb/internal/cdcl"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func newSolver(m *mip.Model) *cdcl.Solver {
	return cdcl.New(problem.New(m, nil, mip.Tolerances{}.OrDefaults()), m.ColLower, m.ColUpper)
}

func search(t *testing.T, s *cdcl.Solver, assumption *domain.Bound) cdcl.Outcome {
	t.Helper()
	return s.Search(t.Context(), assumption, cdcl.Limits{Work: math.MaxInt64, Conflicts: 1e6})
}

func TestLoweringTheCapEndsAtTheOptimum(t *testing.T) {
	for seed := range uint64(3000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer + testmodel.Kind(seed%2), Minimize: true})
		s, status := newSolver(m), mip.Infeasible
		var best []float64
		for search(t, s, nil) == cdcl.Found {
			status, best = mip.Optimal, s.Point()
			s.Cap(m.Objective(best) - 1e-3)
		}
		if err := testmodel.Solve(m).Verify(m, status, best); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
	}
}

func TestAnAssumptionIsMetOrRightlyRefuted(t *testing.T) {
	for seed := range uint64(1000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer, Feasible: true, Minimize: true})
		s := newSolver(m)
		for j := range m.NumCols() {
			part := m.Clone()
			part.ColLower[j] = m.ColUpper[j]
			found := search(t, s, &domain.Bound{Col: int32(j), Value: m.ColUpper[j]}) == cdcl.Found
			if found && mip.Check(part, s.Point(), mip.Tolerances{}) != nil || !found && testmodel.Solve(part).Status != mip.Infeasible {
				t.Fatalf("seed %d, column %d: found is %v\n%s", seed, j, found, testmodel.Text(m))
			}
		}
	}
}

func TestContinuousColumnsNeverLoseAPoint(t *testing.T) {
	for seed := range uint64(2000) {
		m := testmodel.Random(seed, testmodel.Options{Feasible: true, Minimize: true})
		if outcome := search(t, newSolver(m), nil); outcome != cdcl.Found {
			t.Fatalf("seed %d: got outcome %d\n%s", seed, outcome, testmodel.Text(m))
		}
	}
}

func TestFindsAPlantedPointAfterManyConflicts(t *testing.T) {
	const cols, clauses = 260, 1110
	conflicts := int64(0)
	for seed := range uint64(5) {
		var b mip.Builder
		for range cols {
			b.Binary("", 0)
		}
		// Each clause holds at the point of all ones and at that of all zeros but for a random flip of each column.
		random := rand.New(rand.NewPCG(seed, 0))
		flip := random.Perm(cols)
		for range clauses {
			signs, side := [3]float64{1, -1, float64(2*random.IntN(2) - 1)}, 1.0
			var terms []mip.Term
			for k, j := range random.Perm(cols)[:3] {
				sign := signs[k] * float64(2*(flip[j]%2)-1)
				terms, side = append(terms, mip.Var(j).Times(sign)), side+min(sign, 0)
			}
			b.AtLeast("", side, terms...)
		}
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		s := newSolver(m)
		if search(t, s, nil) != cdcl.Found || mip.Check(m, s.Point(), mip.Tolerances{}) != nil {
			t.Fatalf("seed %d: no point after %d conflicts", seed, s.Conflicts())
		}
		conflicts = max(conflicts, s.Conflicts())
	}
	if conflicts < 3000 {
		t.Errorf("%d conflicts are too few for any nogood to be forgotten", conflicts)
	}
}

func TestTwoSolversThatSwapNogoodsEndAtTheOptimum(t *testing.T) {
	swapped := 0
	for seed := range uint64(3000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer + testmodel.Kind(seed%2), Minimize: true})
		s, other, status := newSolver(m), newSolver(m), mip.Infeasible
		var best []float64
		for search(t, s, nil) == cdcl.Found {
			status, best = mip.Optimal, s.Point()
			for _, nogood := range s.Export() {
				other.Import(nogood)
				swapped++
			}
			s, other = other, s
			s.Cap(m.Objective(best) - 1e-3)
		}
		if err := testmodel.Solve(m).Verify(m, status, best); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
	}
	if swapped == 0 {
		t.Error("no nogood was exported")
	}
}
