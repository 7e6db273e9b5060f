package lpcore

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/internal/lpcore/fold"
	"github.com/whittle/whittle/mip"
)

// circulant returns a covering program whose columns and rows come in rings, and that any turn of the rings keeps.
func circulant(t *testing.T, random *rand.Rand) *mip.Model {
	t.Helper()
	const rings, length = 4, 7
	var b mip.Builder
	for range rings {
		upper, cost := float64(2+random.IntN(3)), float64(random.IntN(9)-1)
		for range length {
			b.Continuous("", 0, upper, cost)
		}
	}
	for range rings {
		side, pattern := float64(1+random.IntN(4)), random.Perm(rings * length)[:5]
		for turn := range length {
			var terms []mip.Term
			for k, j := range pattern {
				terms = append(terms, mip.Var(j/length*length+(j+turn)%length).Times(float64(1+k%3)))
			}
			b.Between("", side, side+20, terms...)
		}
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestFoldingHasTheOptimumOfTheWhole(t *testing.T) {
	for seed := range uint64(40) {
		m := circulant(t, rand.New(rand.NewPCG(seed, 7)))
		solver := func(m *mip.Model) *Solver {
			s, err := New(t.Context(), m, Options{})
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		plain, whole := solver(m), solver(m)
		in := whole.interiorMethod()
		in.load()
		folded := fold.New(t.Context(), in.problem).Model
		if folded == nil || folded.NumCols() > 4 {
			t.Fatalf("seed %d: the program does not fold to its rings", seed)
		}
		small := solver(folded)
		for _, status := range []mip.Status{plain.Solve(t.Context(), Limits{}), small.Solve(t.Context(), Limits{}), in.solveFolded(t.Context(), Limits{})} {
			if status != mip.Optimal {
				t.Fatalf("seed %d: the status is %v", seed, status)
			}
		}
		if want := plain.Objective(); math.Abs(small.Objective()-want) > 1e-7 || math.Abs(whole.Objective()-want) > 1e-7 || !whole.HasBasis() {
			t.Errorf("seed %d: the optimum is %v folded and %v unfolded, want %v", seed, small.Objective(), whole.Objective(), want)
		}
	}
}

func TestForgetSolvesColdToTheSameOptimum(t *testing.T) {
	s, err := New(t.Context(), circulant(t, rand.New(rand.NewPCG(1, 7))), Options{})
	if err != nil {
		t.Fatal(err)
	}
	s.Solve(t.Context(), Limits{})
	want, iterations := s.Objective(), s.Iterations()
	s.Forget()
	if status := s.Solve(t.Context(), Limits{}); status != mip.Optimal || math.Abs(s.Objective()-want) > 1e-7 || s.Iterations() == iterations {
		t.Errorf("got %v at %v after %d more iterations, want %v", status, s.Objective(), s.Iterations()-iterations, want)
	}
}
