package simplex

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// randomModel returns a feasible, bounded program with badly scaled rows and no ties.
func randomModel(seed uint64) *mip.Model { return randomModelOfSize(seed, 30, 50) }

func randomModelOfSize(seed uint64, rows, columns int) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	m := &mip.Model{}
	var a sparse.Matrix
	activity := make([]float64, rows)
	for range columns {
		x := random.Float64()
		for _, i := range slices.Sorted(slices.Values(random.Perm(rows)[:6])) {
			entry := (random.Float64() - 0.5) * float64(1+10*(i%3))
			a.Push(int32(i), entry)
			activity[i] += entry * x
		}
		a.EndLine()
		m.Cost = append(m.Cost, random.NormFloat64())
		m.ColLower, m.ColUpper = append(m.ColLower, 0), append(m.ColUpper, 1+random.Float64())
	}
	for _, v := range activity {
		m.RowLower, m.RowUpper = append(m.RowLower, v-random.Float64()), append(m.RowUpper, v+random.Float64())
	}
	m.Matrix = mip.Matrix(a)
	return m
}

func newTestSolver(t *testing.T, m *mip.Model) *Solver {
	t.Helper()
	scaled, err := program.Scale(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	lp, err := program.New(t.Context(), m, scaled, 0)
	if err != nil {
		t.Fatal(err)
	}
	s := New(lp, Options{})
	s.begin(t.Context(), Limits{})
	s.it.prepare()
	return s
}

// afterEachPivot steps each method through some programs. It calls check after every
// pivot, with no refactorisation between, so that check sees only updated quantities.
func afterEachPivot(t *testing.T, check func(t *testing.T, s *Solver)) {
	for _, method := range []struct {
		name  string
		start func(s *Solver)
		step  func(s *Solver) outcome
	}{
		{"dual", startDual, stepDual},
		{"primal", startPrimal, stepPrimal},
	} {
		t.Run(method.name, func(t *testing.T) {
			pivots := 0
			for seed := range uint64(10) {
				s := newTestSolver(t, randomModel(seed))
				method.start(s)
				for range 20 {
					if method.step(s) == pivoted {
						pivots++
						check(t, s)
					}
				}
			}
			if pivots < 100 {
				t.Errorf("only %d pivots were checked", pivots)
			}
		})
	}
}

func startDual(s *Solver) {
	s.dual.forceDualFeasible()
	s.dual.pricing.recompute()
}

func stepDual(s *Solver) outcome {
	position := s.dual.pricing.chooseRow()
	if position == none {
		return noSoundPivot
	}
	return s.dual.iteration(position)
}

func startPrimal(s *Solver) {
	s.primal.pricing.resetWeights()
	s.primal.startPhase()
}

func stepPrimal(s *Solver) outcome {
	variable := s.primal.pricing.chooseColumn()
	if variable == none {
		return noSoundPivot
	}
	return s.primal.iteration(variable)
}

func assertClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-7*(1+math.Abs(want))) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func assertAllClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	for k := range want {
		assertClose(t, fmt.Sprint(what, " ", k), got[k], want[k])
	}
}
