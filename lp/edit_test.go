package lp_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// twin makes each edit to a solver, and to a model from which the oracle solves afresh.
type twin struct {
	*testing.T
	*rand.Rand
	solver *lp.Solver
	model  *mip.Model
}

func (w *twin) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *twin) number() float64 {
	return float64(w.IntN(9)-4) * [...]float64{1, 1, 0.25, 64}[w.IntN(4)]
}

func (w *twin) rebuild(b *mip.Builder) {
	m, err := b.Model()
	w.must(err)
	w.model = m
}

func (w *twin) addColumn() {
	lower, upper, cost := [...]float64{0, -2, math.Inf(-1)}[w.IntN(3)], [...]float64{0, 3, math.Inf(1)}[w.IntN(3)], w.number()
	b := w.model.Builder()
	v := b.Continuous("", lower, upper, cost)
	var column sparse.Matrix
	for _, i := range w.Perm(w.model.NumRows())[:w.IntN(w.model.NumRows()+1)] {
		coef := w.number()
		column.Push(int32(i), coef)
		b.SetCoefficient(i, v, coef)
	}
	column.EndLine()
	w.must(w.solver.AddColumns(mip.Matrix(column), []float64{cost}, []float64{lower}, []float64{upper}))
	w.rebuild(b)
}

func (w *twin) removeColumns() {
	m, drop := w.model, make([]bool, w.IntN(w.model.NumCols()+1))
	kept := mip.Model{Sense: m.Sense, Offset: m.Offset, RowLower: m.RowLower, RowUpper: m.RowUpper}
	columns := sparse.Matrix{Start: []int32{0}}
	for j := range m.Cost {
		if j < len(drop) && w.IntN(3) == 0 {
			drop[j] = true
			continue
		}
		kept.Cost, kept.Integer = append(kept.Cost, m.Cost[j]), append(kept.Integer, false)
		kept.ColLower, kept.ColUpper = append(kept.ColLower, m.ColLower[j]), append(kept.ColUpper, m.ColUpper[j])
		columns.Append(m.Column(j))
	}
	kept.Matrix = mip.Matrix(columns)
	w.solver.RemoveColumns(drop)
	w.model = &kept
}

func (w *twin) changeEntryOrBound() {
	if w.model.NumRows() == 0 || w.model.NumCols() == 0 {
		return
	}
	b, i, j, value := w.model.Builder(), w.IntN(w.model.NumRows()), w.IntN(w.model.NumCols()), w.number()
	if w.IntN(4) == 0 {
		b.SetBounds(mip.Var(j), value, value+2)
		w.solver.SetColumnBounds(j, value, value+2)
	} else {
		b.SetCoefficient(i, mip.Var(j), value)
		w.must(w.solver.SetCoefficient(i, j, value))
	}
	w.rebuild(b)
}

func (w *twin) addRow() {
	var row sparse.Matrix
	var terms []mip.Term
	for _, j := range w.Perm(w.model.NumCols())[:w.model.NumCols()/2] {
		coef := w.number()
		row.Push(int32(j), coef)
		terms = append(terms, mip.Var(j).Times(coef))
	}
	row.EndLine()
	b := w.model.Builder()
	b.AtMost("", 20, terms...)
	w.must(w.solver.AddRows(mip.Matrix(row), []float64{math.Inf(-1)}, []float64{20}))
	w.rebuild(b)
}

func TestEditsOfColumnsAgreeWithTheOracle(t *testing.T) {
	optima := 0
	for seed := range uint64(600) {
		w := &twin{T: t, Rand: rand.New(rand.NewPCG(seed, 1)), model: testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true})}
		solver, err := lp.NewSolver(w.model, lp.Options{Method: lp.Method(seed % 4)})
		w.must(err)
		w.solver = solver
		edits := []func(){w.addColumn, w.addColumn, w.removeColumns, w.changeEntryOrBound, w.changeEntryOrBound, w.addRow}
		for step := range 8 {
			for range 1 + w.IntN(2) {
				edits[w.IntN(len(edits))]()
			}
			status := solver.Solve(t.Context(), lp.Limits{})
			if err := testmodel.Solve(w.model).Verify(w.model, status, solver.Values()); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, testmodel.Text(w.model))
			}
			if status == mip.Optimal {
				optima++
			}
		}
	}
	if optima < 1000 {
		t.Errorf("only %d solves had an optimum", optima)
	}
}

func TestBadColumnsChangeNothing(t *testing.T) {
	m := testmodel.SetCover(1)
	solver, err := lp.NewSolver(m, lp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	one, column := []float64{1}, func(value float64, rows ...int32) mip.Matrix {
		return mip.Matrix{Start: []int32{0, int32(len(rows))}, Index: rows, Value: slices.Repeat([]float64{value}, len(rows))}
	}
	for name, err := range map[string]error{
		"a row twice":        solver.AddColumns(column(1, 0, 0), one, one, one),
		"a foreign row":      solver.AddColumns(column(1, int32(m.NumRows())), one, one, one),
		"a NaN entry":        solver.AddColumns(column(math.NaN(), 0), one, one, one),
		"no cost":            solver.AddColumns(column(1, 0), nil, one, one),
		"an infinite cost":   solver.AddColumns(column(1, 0), []float64{math.Inf(1)}, one, one),
		"no bounds":          solver.AddColumns(column(1, 0), one, nil, nil),
		"a foreign entry":    solver.SetCoefficient(0, m.NumCols(), 1),
		"an infinite change": solver.SetCoefficient(0, 0, math.Inf(1)),
	} {
		if err == nil || solver.NumCols() != m.NumCols() {
			t.Errorf("%s: got %v, and %d columns", name, err, solver.NumCols())
		}
	}
}

// generator adds ever cheaper columns to a covering program of so many rows, and drops the oldest of them.
func generator(tb testing.TB, rows int) (round func()) {
	tb.Helper()
	var b mip.Builder
	for range rows {
		b.AtLeast("", 1, b.Continuous("", 0, math.Inf(1), 10).Times(1))
	}
	m, _ := b.Model()
	solver, err := lp.NewSolver(m, lp.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	const perColumn, window = 4, 50
	column := mip.Matrix{Start: []int32{0, perColumn}, Index: make([]int32, perColumn), Value: []float64{1, 2, 1, 1}}
	random, drop := rand.New(rand.NewPCG(1, 1)), append(make([]bool, rows), true)
	cost, lower, upper := []float64{10}, []float64{0}, []float64{math.Inf(1)}
	return func() {
		for k := range column.Index {
			column.Index[k] = int32(k*rows/perColumn + random.IntN(rows/perColumn))
		}
		if solver.NumCols() > rows+window {
			solver.RemoveColumns(drop)
		}
		if solver.AddColumns(column, cost, lower, upper) != nil || solver.Solve(tb.Context(), lp.Limits{}) != mip.Optimal || solver.Duals()[0] < 0 {
			tb.Fatal("a round failed")
		}
	}
}

func TestColumnGenerationAllocatesNothingOfTheModelsSize(t *testing.T) {
	const rows, rounds = 4000, 200
	round := generator(t, rows)
	for range rounds {
		round()
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range rounds {
		round()
	}
	runtime.ReadMemStats(&after)
	if bytes := (after.TotalAlloc - before.TotalAlloc) / rounds; bytes >= rows/8 {
		t.Errorf("a round allocates %d bytes", bytes)
	}
}

func BenchmarkColumnGeneration(b *testing.B) {
	round := generator(b, 4000)
	for range 200 { // until the buffers have grown
		round()
	}
	b.ReportAllocs()
	for b.Loop() {
		round()
	}
}

func TestAStartBasisOutlivesEdits(t *testing.T) {
	var cold, warm int64
	for seed := range uint64(20) {
		m := testmodel.FixedChargeFlow(seed).Relaxation()
		first, err := lp.Solve(t.Context(), m, lp.Options{})
		if err != nil || first.Status != mip.Optimal {
			t.Fatalf("seed %d: %+v, %v", seed, first, err)
		}
		b := m.Builder()
		b.SetCost(0, m.Cost[0]+1)
		b.SetSides(0, 0.98*m.RowLower[0], 0.98*m.RowUpper[0])
		b.AtLeast("", 1, b.Continuous("", 0, 5, 1).Times(1))
		afresh, _ := lp.Solve(t.Context(), b, lp.Options{NoPresolve: true})
		started, err := lp.Solve(t.Context(), b, lp.Options{StartBasis: first.Solution.Basis})
		if err != nil || started.Status != afresh.Status || started.Status == mip.Optimal && !testmodel.Near(started.Solution.Objective, afresh.Solution.Objective) {
			t.Fatalf("seed %d: got %+v and %v, want %+v", seed, started, err, afresh)
		}
		cold, warm = cold+afresh.SimplexIterations, warm+started.SimplexIterations
	}
	if 4*warm > cold {
		t.Errorf("%d iterations from the old basis, and %d from none", warm, cold)
	}
}
