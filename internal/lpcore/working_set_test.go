package lpcore

import (
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/internal/lpcore/lptest"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func mustNew(t *testing.T, m *mip.Model, method Method) *Solver {
	t.Helper()
	s, err := New(t.Context(), m, Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAWorkingSetAgreesWithTheOracle(t *testing.T) {
	for seed := range uint64(4000) {
		shape := testmodel.Options{Kind: testmodel.LP, MaxRows: 16, MaxCols: 5}
		if seed%2 == 1 {
			shape.MaxRows, shape.MaxCols = 3, 40
		}
		m := testmodel.Random(seed, shape)
		s := mustNew(t, m, Auto)
		s.workingSet = &workingSet{whole: s}
		s.workingSet.selection = []selection{&rowGeneration{workingSet: s.workingSet}, &sifting{workingSet: s.workingSet}}[seed%2]
		status := s.workingSet.solve(t.Context(), Limits{})
		solution := &mip.Solution{Objective: s.Objective(), Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: s.Basis()}
		if err := lptest.Verify(m, status, solution, s.DualRay(), s.PrimalRay()); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
		}
	}
}

// cover returns a covering program with so many entries in each row. A maximised one has its costs negated.
func cover(t *testing.T, rows, cols, entries int, sense mip.Sense) *mip.Model {
	t.Helper()
	b, random := mip.Builder{Sense: sense}, rand.New(rand.NewPCG(1, 0))
	for range cols {
		b.Continuous("", 0, 1, sense.Sign()*(1+random.Float64()))
	}
	for range rows {
		var terms []mip.Term
		for _, j := range random.Perm(cols)[:entries] {
			terms = append(terms, mip.Var(j).Times(1+random.Float64()))
		}
		b.AtLeast("", 1, terms...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAWorkingSetLeavesTheWholeLittleToDo(t *testing.T) {
	for _, sense := range []mip.Sense{mip.Minimize, mip.Maximize} {
		for _, m := range []*mip.Model{cover(t, 8000, 120, 8, sense), cover(t, 120, 8000, 400, sense)} {
			plain, auto := mustNew(t, m, Dual), mustNew(t, m, Auto)
			plain.Solve(t.Context(), Limits{})
			status := auto.Solve(t.Context(), Limits{})
			if status != mip.Optimal || !testmodel.Near(auto.Objective(), plain.Objective()) {
				t.Fatalf("got %v at %v, want %v", status, auto.Objective(), plain.Objective())
			}
			if auto.Work() >= plain.Work() || auto.simplex.Iterations() > plain.Iterations()/2 {
				t.Errorf("%d rows: %d work and %d pivots on the whole, and %d and %d without a working set",
					m.NumRows(), auto.Work(), auto.simplex.Iterations(), plain.Work(), plain.Iterations())
			}
		}
	}
}

func TestALimitKeepsTheBoundOfTheGeneratedRows(t *testing.T) {
	m := cover(t, 8000, 120, 8, mip.Minimize)
	whole, stopped := mustNew(t, m, Auto), mustNew(t, m, Auto)
	whole.Solve(t.Context(), Limits{})
	status := stopped.Solve(t.Context(), Limits{Work: whole.Work() * 9 / 10})
	if status != mip.WorkLimit || stopped.Bound() < 0.98*whole.Objective() || stopped.Bound() > whole.Objective()+1e-9 {
		t.Errorf("got %v with the bound %v; the optimum is %v", status, stopped.Bound(), whole.Objective())
	}
}
