package crossover

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// assignment has many optimal vertices, each with many bases.
func assignment(size int) *mip.Model {
	var a sparse.Matrix
	m := &mip.Model{RowLower: slices.Repeat([]float64{1}, 2*size), RowUpper: slices.Repeat([]float64{1}, 2*size)}
	for j := range size * size {
		a.Append([]int32{int32(j / size), int32(size + j%size)}, []float64{1, 1})
		m.Cost, m.ColUpper = append(m.Cost, float64(j*j%7%3)), append(m.ColUpper, math.Inf(1))
	}
	m.Matrix, m.ColLower, m.Integer = mip.Matrix(a), make([]float64, size*size), make([]bool, size*size)
	return m
}

func TestPushesLeaveTheSimplexMethodNothingToDo(t *testing.T) {
	models := []*mip.Model{assignment(12), assignment(30)}
	for seed := range uint64(100) {
		m := testmodel.Medium(seed)
		if m.Sense == mip.Minimize {
			models = append(models, m)
		}
	}
	var pivots int
	var cleanUp int64
	for k, m := range models {
		p := &ipm.Problem{
			Columns: sparse.Matrix(m.Matrix), Cost: m.Cost,
			ColLower: m.ColLower, ColUpper: m.ColUpper, RowLower: m.RowLower, RowUpper: m.RowUpper,
		}
		point := ipm.NewSolver(1).Solve(t.Context(), p, ipm.Options{Tolerances: mip.Tolerances{}.OrDefaults(), Cutoff: math.Inf(1), ForCrossover: true})
		vertex, err := Run(t.Context(), p, &point, work.Meter{})
		if err != nil {
			t.Fatal(err)
		}
		scaled, err := program.Scale(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		lp, err := program.New(t.Context(), m, scaled, 0)
		if err != nil {
			t.Fatal(err)
		}
		s := simplex.New(lp, simplex.Options{})
		s.SetBasis(vertex.Basis)
		if status := s.Solve(t.Context(), simplex.Limits{}); status != mip.Optimal || !testmodel.Near(s.Results().Objective(), m.Objective(point.Values)) {
			t.Fatalf("model %d: %v at %v, from %v", k, status, s.Results().Objective(), m.Objective(point.Values))
		}
		pivots, cleanUp = pivots+vertex.Pivots, cleanUp+s.Iterations()
	}
	if pivots < 100 || cleanUp > 2 {
		t.Errorf("%d pivots in pushes, then %d simplex iterations", pivots, cleanUp)
	}
}
