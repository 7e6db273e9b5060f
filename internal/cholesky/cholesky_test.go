package cholesky

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
)

type system struct {
	a                     sparse.Matrix
	weight, diagonal, rhs []float64
}

// randomSystem has sparse columns of up to length entries, then dense ones.
func randomSystem(seed uint64, rows, cols, length, dense int) *system {
	r := rand.New(rand.NewPCG(seed, 7))
	s := &system{}
	for j := range cols + dense {
		count := r.IntN(min(length, rows) + 1)
		if j >= cols {
			count = rows * 3 / 4
		}
		for _, i := range r.Perm(rows)[:count] {
			s.a.Push(int32(i), r.NormFloat64())
		}
		s.a.EndLine()
		s.weight = append(s.weight, float64(r.IntN(5)))
	}
	for range rows {
		s.diagonal, s.rhs = append(s.diagonal, 0.1+r.Float64()), append(s.rhs, r.NormFloat64())
	}
	return s
}

func (s *system) factor(t testing.TB, threads int) *Normal {
	t.Helper()
	plan, err := Analyze(t.Context(), &s.a, len(s.rhs), new(work.Meter))
	if err != nil {
		t.Fatal(err)
	}
	n, err := NewNormal(t.Context(), plan, threads)
	if err != nil {
		t.Fatal(err)
	}
	if err := n.Compute(t.Context(), s.weight, s.diagonal); err != nil {
		t.Fatal(err)
	}
	return n
}

func (s *system) solve(n *Normal) (x []float64, residual float64) {
	x = slices.Clone(s.rhs)
	n.Solve(x, make([]float64, len(n.border)))
	product := floats.MulTo(make([]float64, len(x)), s.diagonal, x)
	for j, w := range s.weight {
		index, value := s.a.Line(j)
		factor := w * s.a.Dot(j, x)
		for p, i := range index {
			product[i] += factor * value[p]
		}
	}
	return x, floats.Distance(product, s.rhs, 2)
}

func TestSolvesRandomSystems(t *testing.T) {
	for seed := range 150 {
		rows := seed * 3
		s := randomSystem(uint64(seed), rows, rows*(1+seed%4)/2, 2+seed%5, seed%3)
		if _, residual := s.solve(s.factor(t, 1)); !(residual < 1e-9) {
			t.Fatalf("seed %d: residual %g", seed, residual)
		}
	}
}

func TestDenseColumnsDoNotFillTheFactor(t *testing.T) {
	const rows = 600
	s := randomSystem(1, rows, rows/2, 2, 5)
	n := s.factor(t, 1)
	if len(n.border) != 5 || n.Nonzeros() > 10*rows {
		t.Errorf("%d dense columns and %d nonzeros", len(n.border), n.Nonzeros())
	}
}

func TestThreadsGiveTheSameBits(t *testing.T) {
	s := randomSystem(2, 1500, 3000, 5, 2)
	want, residual := s.solve(s.factor(t, 1))
	if !(residual < 1e-9) {
		t.Fatalf("residual %g", residual)
	}
	for _, threads := range []int{2, 3, 8} {
		n := s.factor(t, threads)
		if len(n.factor.workers) != threads {
			t.Fatalf("%d workers for %d threads", len(n.factor.workers), threads)
		}
		if got, _ := s.solve(n); !slices.Equal(got, want) {
			t.Errorf("%d threads change the result", threads)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if err := n.Compute(ended, s.weight, s.diagonal); !errors.Is(err, context.Canceled) {
			t.Errorf("after cancelling: %v", err)
		}
	}
}

func TestRefactoringAllocatesNothing(t *testing.T) {
	s := randomSystem(3, 400, 800, 5, 2)
	n, ctx := s.factor(t, 1), t.Context()
	dense := make([]float64, len(n.border))
	allocations := testing.AllocsPerRun(3, func() {
		if err := n.Compute(ctx, s.weight, s.diagonal); err != nil {
			t.Fatal(err)
		}
		n.Solve(s.rhs, dense)
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestDependentRowsKeepTheSolutionFinite(t *testing.T) {
	s := &system{weight: []float64{1e8, 3}, diagonal: []float64{1e-30, 1e-30, 1e-30}, rhs: []float64{1, 2, 3}}
	s.a.Append([]int32{0, 2}, []float64{1, 1})
	s.a.Append([]int32{1, 2}, []float64{1, 1})
	if x, residual := s.solve(s.factor(t, 1)); !(residual < 1e-5) || math.IsInf(floats.Norm(x, 1), 0) {
		t.Errorf("solution %v, residual %g", x, residual)
	}
}

func BenchmarkCompute(b *testing.B) {
	s := randomSystem(4, 4000, 8000, 5, 0)
	for name, threads := range map[string]int{"one thread": 1, "eight threads": 8} {
		b.Run(name, func(b *testing.B) {
			n := s.factor(b, threads)
			for b.Loop() {
				if err := n.Compute(b.Context(), s.weight, s.diagonal); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(2*n.tree.Multiplications()*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}
