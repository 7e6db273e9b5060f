package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/whittle/whittle/internal/sparse"
)

// fixture is a random matrix [A I] and a factorised basis of it.
type fixture struct {
	*testing.T
	random *rand.Rand
	a      Columns
	rows   int
	basis  []int32
	factor Factor
}

func newFixture(t *testing.T, seed uint64) *fixture {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	f := &fixture{T: t, random: random, rows: 1 + random.IntN(90)}
	length := 1 + random.IntN(1+f.rows>>random.IntN(5))
	var a sparse.Matrix
	for range 2 * f.rows {
		for _, i := range random.Perm(f.rows)[:min(f.rows, random.IntN(length+2))] {
			a.Push(int32(i), []float64{1, -1, 1, 2, -0.5, 3}[random.IntN(6)])
		}
		a.EndLine()
	}
	f.a = ColumnsOf(&a)
	for _, j := range random.Perm((2 + random.IntN(2)) * f.rows)[:f.rows] {
		f.basis = append(f.basis, int32(j))
	}
	return f
}

func (f *fixture) column(j int32) (v Vector) {
	v.Resize(f.rows)
	if int(j) >= len(f.a.Start) {
		v.Add(j-int32(len(f.a.Start)), 1)
		return v
	}
	rows, values := f.a.Column(j)
	for p, i := range rows {
		v.Add(i, values[p])
	}
	return v
}

func (f *fixture) dense() *mat.Dense {
	b := mat.NewDense(f.rows, len(f.basis), nil)
	for k, j := range f.basis {
		b.SetCol(k, f.column(j).Value)
	}
	return b
}

func (f *fixture) rank() int {
	var svd mat.SVD
	svd.Factorize(f.dense(), mat.SVDNone)
	return svd.Rank(1e-13)
}

func (f *fixture) factorizeAndRepair() {
	dependent, uncovered := f.factor.Factorize(&f.a, f.rows, f.basis)
	for k, position := range dependent {
		f.basis[position] = int32(len(f.a.Start)) + uncovered[k]
	}
}

// compareSolves checks both solves, by both methods, against gonum's.
func (f *fixture) compareSolves() {
	f.Helper()
	var reference mat.LU
	reference.Factorize(f.dense())
	for trial := range 4 {
		transposed := trial&1 == 1
		v := f.column(int32(f.random.IntN(len(f.a.Start) + f.rows)))
		v.expected = float64(trial / 2 * f.rows)
		var want mat.VecDense
		if err := reference.SolveVecTo(&want, transposed, mat.NewVecDense(f.rows, slices.Clone(v.Value))); err != nil {
			f.Fatal(err)
		}
		if transposed {
			f.factor.SolveTransposed(&v)
		} else {
			f.factor.Solve(&v)
		}
		for i, got := range v.Value {
			if math.Abs(got-want.AtVec(i)) > 1e-11*reference.Cond() || (got != 0) != slices.Contains(v.Index, int32(i)) {
				f.Fatalf("trial %d: entry %d is %v, want %v", trial, i, got, want.AtVec(i))
			}
		}
	}
}

func (f *fixture) replaceColumn() {
	j := int32(f.random.IntN(len(f.a.Start) + f.rows))
	v := f.column(j)
	v.expected = f.random.Float64() * 2 * sparseShare * float64(f.rows)
	f.factor.SolveEntering(&v)
	for _, position := range v.Index {
		if pivot := v.Value[position]; pivot*pivot > 0.01*max(1, v.SquaredNorm()) {
			f.factor.SolveLeaving(position, &v)
			f.factor.Update(position, pivot)
			f.basis[position] = j
			return
		}
	}
}

func TestSolvesMatchGonumThroughUpdatesAndRewinds(t *testing.T) {
	for seed := range uint64(150) {
		f := newFixture(t, seed)
		f.factorizeAndRepair()
		f.compareSolves()
		for range 3 {
			for range 10 {
				f.replaceColumn()
			}
			f.compareSolves()
			checkpoint, basis := f.factor.Checkpoint(), slices.Clone(f.basis)
			for range 10 {
				f.replaceColumn()
			}
			f.factor.Rewind(checkpoint)
			f.basis = basis
			f.compareSolves()
		}
		if dependent, _ := f.factor.Factorize(&f.a, f.rows, f.basis); len(dependent) > 0 {
			t.Fatalf("seed %d: a regular basis has dependent positions %v", seed, dependent)
		}
		f.compareSolves()
	}
}

func TestRankOfAnyShapeMatchesGonum(t *testing.T) {
	for seed := range uint64(200) {
		f := newFixture(t, seed)
		f.basis = f.basis[:1+f.random.IntN(f.rows)]
		for range f.random.IntN(f.rows) {
			f.basis = append(f.basis, int32(f.random.IntN(3*f.rows)))
		}
		dependent, uncovered := f.factor.Factorize(&f.a, f.rows, f.basis)
		if rank := f.rank(); len(f.basis)-len(dependent) != rank || f.rows-len(uncovered) != rank {
			t.Fatalf("seed %d: %d×%d of rank %d has %d dependent columns and %d uncovered rows",
				seed, f.rows, len(f.basis), rank, len(dependent), len(uncovered))
		}
	}
}

func TestFactorizeReusesItsStorage(t *testing.T) {
	f := newFixture(t, 3)
	f.factorizeAndRepair()
	if n := testing.AllocsPerRun(5, func() { f.factor.Factorize(&f.a, f.rows, f.basis) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAStoppedFactorisationEndsAtOnceAndStaysSound(t *testing.T) {
	const rows = 600
	for _, length := range []int{12, rows} { // stops in the sparse part, and in the dense
		f := &fixture{T: t, random: rand.New(rand.NewPCG(1, 1)), rows: rows}
		var a sparse.Matrix
		for j := range int32(rows) {
			for _, i := range f.random.Perm(rows)[:length] {
				a.Push(int32(i), f.random.NormFloat64())
			}
			a.EndLine()
			f.basis = append(f.basis, j)
		}
		f.a = ColumnsOf(&a)
		f.factor.Factorize(&f.a, rows, f.basis)
		whole, polls := f.factor.Work, 0
		f.factor.Work, f.factor.Stop = 0, func() bool { polls++; return true }
		dependent, uncovered := f.factor.Factorize(&f.a, rows, f.basis)
		if !f.factor.Stopped || polls != 1 || len(dependent) == 0 || f.factor.Work > whole/2 {
			t.Fatalf("length %d: %d polls, %d columns left, work %d of %d", length, polls, len(dependent), f.factor.Work, whole)
		}
		for k, position := range dependent {
			f.basis[position] = rows + uncovered[k]
		}
		for _, position := range []int32{0, rows / 2, dependent[0]} {
			v := f.column(f.basis[position])
			if f.factor.Solve(&v); math.Abs(v.Value[position]-1) > 1e-8 {
				t.Errorf("length %d: the basis's own column %d solves to %v", length, position, v.Value[position])
			}
		}
	}
}

// addRow appends a random row, whose unit column becomes basic.
func (f *fixture) addRow() {
	var a sparse.Matrix
	var c Vector
	c.Resize(f.rows)
	for j := range int32(len(f.a.Start)) {
		rows, values := f.a.Column(j)
		for p, i := range rows {
			a.Push(i, values[p])
		}
		if value := float64(f.random.IntN(7) - 3); value != 0 && f.random.IntN(3) == 0 {
			a.Push(int32(f.rows), value)
			if position := slices.Index(f.basis, j); position >= 0 {
				c.Add(int32(position), value)
			}
		}
		a.EndLine()
	}
	f.factor.AddRow(&c)
	f.a, f.basis = ColumnsOf(&a), append(f.basis, int32(a.Lines()+f.rows))
	f.rows++
}

// removeRow takes out the row of a basic unit column, if there is one.
func (f *fixture) removeRow() {
	columns := int32(len(f.a.Start))
	position := slices.IndexFunc(f.basis, func(j int32) bool { return j >= columns })
	if position < 0 || f.rows == 1 {
		return
	}
	row := f.basis[position] - columns
	var a sparse.Matrix
	for j := range columns {
		rows, values := f.a.Column(j)
		for p, i := range rows {
			if i < row {
				a.Push(i, values[p])
			} else if i > row {
				a.Push(i-1, values[p])
			}
		}
		a.EndLine()
	}
	dropRow, dropPosition := make([]bool, f.rows), make([]bool, f.rows)
	dropRow[row], dropPosition[position] = true, true
	f.factor.RemoveRows(dropRow, dropPosition)
	f.a, f.basis, f.rows = ColumnsOf(&a), slices.Delete(f.basis, position, position+1), f.rows-1
	for k, j := range f.basis {
		if j > columns+row {
			f.basis[k]--
		}
	}
}

func TestSolvesMatchGonumAsRowsComeAndGo(t *testing.T) {
	for seed := range uint64(60) {
		f := newFixture(t, seed)
		f.factorizeAndRepair()
		for range 12 {
			[]func(){f.addRow, f.removeRow, f.replaceColumn}[f.random.IntN(3)]()
			f.replaceColumn()
			f.compareSolves()
		}
	}
}

func TestLongColumnsArePivotedLast(t *testing.T) {
	const rows, long = 120, 3
	for seed := range uint64(10) {
		f := &fixture{T: t, random: rand.New(rand.NewPCG(seed, 2)), rows: rows}
		var a sparse.Matrix
		for j := range int32(rows) {
			for i := range int32(rows) {
				if j < long || i == j || i == (j+1)%rows || i == (j+7)%rows {
					a.Push(i, 1+f.random.Float64())
				}
			}
			a.EndLine()
			f.basis = append(f.basis, j)
		}
		f.a, f.basis[0] = ColumnsOf(&a), int32(seed%2) // a repeated long column is dependent
		dependent, _ := f.factor.Factorize(&f.a, rows, f.basis)
		if len(f.factor.long.positions) != long || len(dependent) != int(seed%2) {
			t.Fatalf("seed %d: %v are long and %v dependent", seed, f.factor.long.positions, dependent)
		}
		f.factorizeAndRepair()
		f.compareSolves()
	}
}
