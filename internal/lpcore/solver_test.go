package lpcore_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/lpcore/lptest"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func newSolver(tb testing.TB, m *mip.Model, options lpcore.Options) *lpcore.Solver {
	tb.Helper()
	s, err := lpcore.New(tb.Context(), m, options)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func solutionOf(s *lpcore.Solver) *mip.Solution {
	return &mip.Solution{Objective: s.Objective(), Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: s.Basis()}
}

func TestSolverAgreesWithTheOracle(t *testing.T) {
	for _, method := range []lpcore.Method{lpcore.Dual, lpcore.Primal} {
		for seed := range uint64(3000) {
			m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP})
			s := newSolver(t, m, lpcore.Options{Method: method, Seed: seed})
			status := s.Solve(t.Context(), lpcore.Limits{})
			if err := lptest.Verify(m, status, solutionOf(s), s.DualRay(), s.PrimalRay()); err != nil {
				t.Fatalf("%v, seed %d: %v\n%s", method, seed, err, testmodel.Text(m))
			}
		}
	}
}

// editor makes the same random changes to a solver and to a model.
type editor struct {
	*testing.T
	random *rand.Rand
	model  *mip.Model
	solver *lpcore.Solver
}

func newEditor(t *testing.T, m *mip.Model, seed uint64) *editor {
	t.Helper()
	m = m.Relaxation().Clone()
	m.RowNames = nil
	return &editor{t, rand.New(rand.NewPCG(seed, 7)), m, newSolver(t, m, lpcore.Options{Seed: seed})}
}

func (e *editor) interval() (lower, upper float64) {
	lower = float64(e.random.IntN(4) - 3)
	upper = lower + float64(e.random.IntN(8))
	if e.random.IntN(4) == 0 {
		lower = math.Inf(-1)
	}
	if e.random.IntN(3) == 0 {
		upper = math.Inf(1)
	}
	return lower, upper
}

func (e *editor) changeBounds() {
	m := e.model
	lower, upper := e.interval()
	if k := e.random.IntN(m.NumCols() + m.NumRows()); k < m.NumCols() {
		m.ColLower[k], m.ColUpper[k] = lower, upper
		e.solver.SetColumnBounds(k, lower, upper)
	} else {
		i := k - m.NumCols()
		m.RowLower[i], m.RowUpper[i] = lower, upper
		e.solver.SetRowBounds(i, lower, upper)
	}
}

func (e *editor) rows() sparse.Matrix {
	return (*sparse.Matrix)(&e.model.Matrix).Transpose(e.model.NumRows())
}

func (e *editor) addRow() {
	m := e.model
	var row sparse.Matrix
	for j := range int32(m.NumCols()) {
		if e.random.IntN(3) == 0 {
			row.Push(j, float64(e.random.IntN(17)-8))
		}
	}
	row.EndLine()
	lower, upper := e.interval()
	if err := e.solver.AddRows(mip.Matrix(row), []float64{lower}, []float64{upper}); err != nil {
		e.Fatal(err)
	}
	rows := e.rows()
	rows.Append(row.Line(0))
	m.Matrix, m.RowLower, m.RowUpper = mip.Matrix(rows.Transpose(m.NumCols())), append(m.RowLower, lower), append(m.RowUpper, upper)
}

func (e *editor) removeRows() {
	m, rows, drop := e.model, e.rows(), make([]bool, e.model.NumRows())
	var kept sparse.Matrix
	for i := range drop {
		if drop[i] = e.random.IntN(4) == 0; !drop[i] {
			m.RowLower[kept.Lines()], m.RowUpper[kept.Lines()] = m.RowLower[i], m.RowUpper[i]
			kept.Append(rows.Line(i))
		}
	}
	m.Matrix, m.RowLower, m.RowUpper = mip.Matrix(kept.Transpose(m.NumCols())), m.RowLower[:kept.Lines()], m.RowUpper[:kept.Lines()]
	e.solver.RemoveRows(drop)
}

func (e *editor) spoilBasis() {
	b := e.solver.Basis()
	for _, statuses := range [][]mip.BasisStatus{b.Cols, b.Rows} {
		for k := range statuses {
			if e.random.IntN(3) == 0 {
				statuses[k] = mip.BasisStatus(e.random.IntN(4))
			}
		}
	}
	if err := e.solver.SetBasis(b); err != nil {
		e.Fatal(err)
	}
}

func (e *editor) probe() {
	saved := e.model.Clone()
	e.solver.Save()
	for range 2 {
		e.changeBounds()
		e.solver.Solve(e.Context(), lpcore.Limits{Iterations: e.random.IntN(3)})
		e.solver.Restore()
	}
	e.model = saved
}

func (e *editor) edit() {
	switch e.random.IntN(8) {
	case 0:
		e.addRow()
	case 1:
		e.removeRows()
	case 2:
		e.spoilBasis()
	case 3:
		e.probe()
	case 4:
		e.model.Cost[e.random.IntN(e.model.NumCols())] = float64(e.random.IntN(7) - 3)
		e.solver.SetCosts(e.model.Cost)
	case 5:
		e.solver.Solve(e.Context(), lpcore.Limits{Iterations: 1})
	default:
		e.changeBounds()
	}
}

func TestResolvesAfterAnyEditsAgreeWithTheOracle(t *testing.T) {
	for seed := range uint64(1500) {
		e := newEditor(t, testmodel.Random(seed, testmodel.Options{Kind: testmodel.LP, Feasible: true}), seed)
		for step := range 10 {
			for range 1 + e.random.IntN(3) {
				e.edit()
			}
			s := e.solver
			status := s.Solve(t.Context(), lpcore.Limits{})
			if err := lptest.Verify(e.model, status, solutionOf(s), s.DualRay(), s.PrimalRay()); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, testmodel.Text(e.model))
			}
		}
	}
}

func TestBoundHoldsAtEveryLimit(t *testing.T) {
	cutOff := 0
	for seed := range uint64(120) {
		m := testmodel.Medium(seed)
		s, sign := newSolver(t, m, lpcore.Options{}), m.Sense.Sign()
		s.Solve(t.Context(), lpcore.Limits{})
		optimum := s.Objective()
		for _, margin := range []float64{-1, -1e-5, 1e-5} {
			s = newSolver(t, m, lpcore.Options{Seed: seed})
			limits := lpcore.Limits{Iterations: 3, Cutoff: optimum + sign*margin, HasCutoff: true}
			status := mip.IterationLimit
			for status == mip.IterationLimit {
				if status = s.Solve(t.Context(), limits); sign*(s.Bound()-optimum) > 1e-7 {
					t.Fatalf("seed %d: the bound %v is past the optimum %v", seed, s.Bound(), optimum)
				}
			}
			if status == mip.ObjectiveLimit && sign*(s.Bound()-limits.Cutoff) > 0 {
				cutOff++
			} else if status != mip.Optimal {
				t.Fatalf("seed %d: %v with bound %v and cutoff %v", seed, status, s.Bound(), limits.Cutoff)
			}
		}
	}
	if cutOff == 0 {
		t.Error("no solve was cut off")
	}
}

// The one pivot of a covering knapsack flips a bound for each item that it takes, past as many breakpoints.
func TestALongStepPassesBreakpointsInOrder(t *testing.T) {
	const items, taken = 3000, 1000
	var b mip.Builder
	var load []mip.Term
	for k := range items {
		load = append(load, b.Continuous("", 0, 1, float64(items+k*7%items)).Times(1))
	}
	b.AtLeast("", taken+0.5, load...)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	s := newSolver(t, m, lpcore.Options{Method: lpcore.Dual})
	const want = items*taken + taken*(taken-1)/2 + (items+taken)/2
	if status := s.Solve(t.Context(), lpcore.Limits{}); status != mip.Optimal || !testmodel.Near(s.Objective(), want) || s.Iterations() > 2 {
		t.Errorf("%v at %v after %d iterations", status, s.Objective(), s.Iterations())
	}
}

func TestTableauRowsAreSumsOfRows(t *testing.T) {
	for seed := range uint64(30) {
		m := testmodel.Medium(seed)
		s, n := newSolver(t, m, lpcore.Options{}), m.NumCols()
		s.Solve(t.Context(), lpcore.Limits{})
		for k, basic := range s.BasicVariables() {
			y, sum := make([]float64, m.NumRows()), make([]float64, n+m.NumRows())
			rows, weights := s.InverseRow(k)
			for p, i := range rows {
				y[i], sum[n+int(i)] = weights[p], -weights[p]
			}
			for j := range n {
				rows, values := m.Column(j)
				sum[j] = sparse.Dot(rows, values, y)
			}
			sum[basic]--
			variables, coefficients := s.TableauRow(k)
			for p, j := range variables {
				sum[j] -= coefficients[p]
			}
			if slices.Max(sum) > 1e-8 || slices.Min(sum) < -1e-8 {
				t.Fatalf("seed %d, position %d: the difference is %v", seed, k, sum)
			}
		}
	}
}

func TestResolvesDoNotAllocate(t *testing.T) {
	m := testmodel.SetCover(1)
	s := newSolver(t, m, lpcore.Options{})
	s.Solve(t.Context(), lpcore.Limits{})
	root := s.Basis()
	sweep := func() {
		s.Save()
		for j := range m.NumCols() {
			s.SetColumnBounds(j, 0, 0)
			s.Solve(t.Context(), lpcore.Limits{})
			s.Values()
			if j%8 == 7 {
				s.Restore()
			}
		}
		s.Restore()
		if err := s.SetBasis(root); err != nil {
			t.Fatal(err)
		}
	}
	sweep()
	sweep()
	before := s.Iterations()
	if n := testing.AllocsPerRun(10, sweep); n != 0 || s.Iterations() < before+100 {
		t.Errorf("%v allocations in %d iterations", n, s.Iterations()-before)
	}
}
