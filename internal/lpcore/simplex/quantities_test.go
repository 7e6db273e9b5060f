package simplex

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestUpdatedValuesEqualRecomputedOnes(t *testing.T) {
	afterEachPivot(t, func(t *testing.T, s *Solver) {
		fresh := s.it.values
		fresh.value = slices.Clone(fresh.value)
		fresh.recompute()
		assertAllClose(t, "value", s.it.values.value, fresh.value)
	})
}

func TestUpdatedReducedCostsEqualRecomputedOnes(t *testing.T) {
	afterEachPivot(t, func(t *testing.T, s *Solver) {
		fresh := s.it.costs
		fresh.dual, fresh.reduced = slices.Clone(fresh.dual), resizedPadded(nil, len(fresh.reduced))
		fresh.recompute()
		assertAllClose(t, "dual", s.it.costs.dual, fresh.dual)
		for j := range s.it.basis.eachPriced {
			assertClose(t, "a reduced cost", s.it.costs.reduced[j], fresh.reduced[j])
		}
	})
}

func TestUpdatedWeightsEqualRecomputedOnes(t *testing.T) {
	afterEachPivot(t, assertTrueWeights)
}

func assertTrueWeights(t *testing.T, s *Solver) {
	t.Helper()
	fresh := edgeWeights{weight: make([]float64, s.lp.NumRows)}
	for position := range int32(s.lp.NumRows) {
		fresh.recompute(position, s.it.factor.btran(position))
	}
	assertAllClose(t, "weight", s.it.weights.weight, fresh.weight)
}

func TestADistantBasisDropsTheWeightsAndASnapshotComputesThem(t *testing.T) {
	const rows, columns = 150, 250
	m := randomModelOfSize(1, rows, columns)
	s := newTestSolver(t, m)
	for j := range m.Cost {
		m.Cost[j] = -m.Cost[j]
	}
	opposite := newTestSolver(t, m)
	if s.Solve(t.Context(), Limits{}) != mip.Optimal || opposite.Solve(t.Context(), Limits{}) != mip.Optimal {
		t.Fatal("no optimum")
	}
	s.SetBasis(opposite.it.basis.export())
	assertAllClose(t, "weight", s.it.weights.weight, slices.Repeat([]float64{1}, rows))
	s.Save()
	assertTrueWeights(t, s)
}

func TestUpdatedFactorInvertsTheBasis(t *testing.T) {
	afterEachPivot(t, func(t *testing.T, s *Solver) {
		for position, j := range s.it.basis.basic {
			unit := make([]float64, s.lp.NumRows)
			unit[position] = 1
			assertAllClose(t, "entry", s.it.factor.ftran(j).Value, unit)
		}
	})
}

func TestBasisListsAgree(t *testing.T) {
	afterEachPivot(t, func(t *testing.T, s *Solver) {
		b := &s.it.basis
		for j := range int32(len(b.status)) {
			basic := b.status[j] == mip.Basic
			if basic != (b.position[j] != none) || basic && b.basic[b.position[j]] != j || basic == b.priced.has(j) {
				t.Fatalf("variable %d has status %v, position %d, priced %v", j, b.status[j], b.position[j], b.priced.has(j))
			}
		}
	})
}

func TestBothFormsOfThePivotRowEqualTheProduct(t *testing.T) {
	afterEachPivot(t, func(t *testing.T, s *Solver) {
		y := s.it.factor.btran(int32(s.Iterations()))
		s.row.pricePacked(y)
		packed := make([]float64, s.lp.NumVariables())
		for k, j := range s.row.index {
			packed[j] = s.row.value[k]
		}
		s.row.price(y)
		for j := range s.it.basis.eachPriced {
			want := s.lp.A.Dot(j, y.Value)
			assertClose(t, "a packed entry", packed[j], want)
			if s.row.isDense {
				assertClose(t, "a dense entry", s.row.dense[j], want)
			}
		}
	})
}

func TestDriftIsCorrected(t *testing.T) {
	s := newTestSolver(t, randomModel(1))
	s.Solve(t.Context(), Limits{})
	if s.it.correctDrift() != accurate {
		t.Fatal("an optimum has drifted")
	}
	values, duals := slices.Clone(s.it.values.value), slices.Clone(s.it.costs.dual)
	s.it.values.value[0] += 1e-3
	s.it.costs.dual[0] += 1e-3
	if s.it.correctDrift() != corrected {
		t.Fatal("the drift went unseen")
	}
	assertAllClose(t, "value", s.it.values.value, values)
	assertAllClose(t, "dual", s.it.costs.dual, duals)
}

func TestPerturbationLeavesTheProgramAlone(t *testing.T) {
	s := newTestSolver(t, randomModel(2))
	lower, cost := slices.Clone(s.lp.Lower), slices.Clone(s.lp.Cost)
	s.perturbation.perturbBasicBounds()
	s.perturbation.perturbPricedCosts()
	if slices.Equal(s.it.bounds.lower, lower) || slices.Equal(s.it.costs.cost, cost) {
		t.Error("nothing was perturbed")
	}
	if !slices.Equal(s.lp.Lower, lower) || !slices.Equal(s.lp.Cost, cost) {
		t.Error("the program was perturbed")
	}
	s.it.restoreBounds()
	s.it.restoreCosts()
	if !slices.Equal(s.it.bounds.lower, lower) || !slices.Equal(s.it.costs.cost, cost) {
		t.Error("a perturbation is left")
	}
}

func TestSnapshotSurvivesAFactorisation(t *testing.T) {
	s := newTestSolver(t, randomModel(3))
	s.Solve(t.Context(), Limits{Iterations: 5})
	s.Save()
	basic, values := slices.Clone(s.it.basis.basic), slices.Clone(s.it.values.value)
	s.Solve(t.Context(), Limits{})
	s.it.factorize()
	if slices.Equal(s.it.basis.basic, basic) {
		t.Fatal("the solve made no pivot")
	}
	s.Restore()
	if !slices.Equal(s.it.basis.basic, basic) || !slices.Equal(s.it.values.value, values) {
		t.Fatal("the basis or its values were not restored")
	}
	s.it.values.recompute()
	assertAllClose(t, "value from the restored factor", s.it.values.value, values)
}

func TestRestoreUndoesANewBasisAndItsSolve(t *testing.T) {
	for seed := range uint64(20) {
		s := newTestSolver(t, randomModel(seed))
		first := s.it.basis.export()
		s.Solve(t.Context(), Limits{})
		values, duals, basic := slices.Clone(s.it.values.value), slices.Clone(s.it.costs.dual), slices.Clone(s.it.basis.basic)
		s.Save()
		s.SetBasis(first)
		s.Solve(t.Context(), Limits{Iterations: int(seed) + 1})
		s.Restore()
		s.it.recomputeValues()
		s.it.recomputeDuals()
		if !slices.Equal(s.it.basis.basic, basic) {
			t.Fatalf("seed %d: the basis is %v, want %v", seed, s.it.basis.basic, basic)
		}
		assertAllClose(t, "value", s.it.values.value, values)
		assertAllClose(t, "dual", s.it.costs.dual, duals)
	}
}
