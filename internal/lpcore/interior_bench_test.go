package lpcore_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// childIterations dives depth levels, branching on the most fractional column,
// and solves both children of each node from their parent's point and from nothing.
func childIterations(tb testing.TB, m *mip.Model, depth int) (warm, cold int64) {
	tb.Helper()
	m = m.Clone()
	s := newSolver(tb, m, interiorOnly)
	solveFrom := func(start *lpcore.Point, count *int64) bool {
		before := s.InteriorIterations()
		s.SetPoint(start)
		status := s.Solve(tb.Context(), lpcore.Limits{})
		*count += s.InteriorIterations() - before
		return status == mip.Optimal
	}
	for level, feasible := 0, solveFrom(nil, new(int64)); feasible && level < depth; level++ {
		j, x := mostFractional(m, s.Values())
		if j < 0 {
			break
		}
		parent := s.Point()
		children := [2][2]float64{{m.ColLower[j], math.Floor(x)}, {math.Ceil(x), m.ColUpper[j]}}
		for k := range children {
			bounds := children[(k+level)%2]
			m.ColLower[j], m.ColUpper[j] = bounds[0], bounds[1]
			s.SetColumnBounds(j, bounds[0], bounds[1])
			solveFrom(nil, &cold)
			feasible = solveFrom(parent, &warm)
		}
	}
	return warm, cold
}

func mostFractional(m *mip.Model, values []float64) (column int, value float64) {
	column, best := -1, 1e-4
	for j, x := range values {
		if distance := math.Abs(x - math.Round(x)); m.Integer[j] && distance > best {
			column, value, best = j, x, distance
		}
	}
	return column, value
}

func TestWarmStartsSaveIterations(t *testing.T) {
	var warm, cold int64
	for seed := range uint64(60) {
		w, c := childIterations(t, testmodel.Medium(seed), 4)
		warm, cold = warm+w, cold+c
	}
	if float64(warm) > 0.85*float64(cold) {
		t.Errorf("%d iterations warm, %d cold", warm, cold)
	}
}

// BenchmarkWarmStart reports the interior-point iterations at child nodes of
// miplib3, warm over cold, as a geometric mean over the models.
func BenchmarkWarmStart(b *testing.B) {
	const depth = 6
	paths, err := filepath.Glob(filepath.Join(testmodel.Shared(b, "instances", "miplib3"), "*.mps.gz"))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		var logs, models float64
		for _, path := range paths {
			m, err := miplib.ReadModel(b.Context(), path, miplib.ReadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			if warm, cold := childIterations(b, m, depth); warm > 0 && cold > 0 {
				logs, models = logs+math.Log(float64(warm)/float64(cold)), models+1
			}
		}
		b.ReportMetric(math.Exp(logs/models), "warm/cold")
		b.ReportMetric(models, "models")
	}
}
