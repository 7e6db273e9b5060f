package presolve_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// sparseFindsShape has long stretches in which the costly rules find nothing, and a find now and then.
func sparseFindsShape(b *mip.Builder, n int, random *rand.Rand) {
	x := make([]mip.Var, n)
	for j := range x {
		x[j] = b.Binary("", cost(random))
	}
	for i := range n / 2 {
		var terms []mip.Term
		for _, j := range random.Perm(n)[:30] {
			terms = append(terms, x[j].Times(float64(1+random.IntN(5))))
		}
		if i%3 == 0 {
			b.Equal("", 37, terms...)
		} else {
			b.AtLeast("", 37, terms...)
		}
		if random.IntN(60) == 0 {
			b.AtLeast("", 36, append(terms, b.Binary("", -1).Times(-1), x[i].Times(1))...)
		}
	}
}

func TestThreadsGiveTheSameReducedModel(t *testing.T) {
	for _, s := range append([]shape{{"sparse-finds", sparseFindsShape}}, shapes...) {
		m := s.model(t, 2000)
		alone := run(t, m, presolve.Options{})
		for _, threads := range []int{2, 5} {
			got := run(t, m, presolve.Options{Threads: threads})
			if !reflect.DeepEqual(got.Model, alone.Model) || !reflect.DeepEqual(got.Cliques, alone.Cliques) {
				t.Errorf("%s: %d threads give another model than one", s.name, threads)
			}
		}
	}
}
