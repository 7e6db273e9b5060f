package presolve_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"testing"

	"github.com/whittle/whittle/internal/guard"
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
			limit := alone.Work / 2
			stopped := run(t, m, presolve.Options{Threads: threads, WorkLimit: limit})
			if got.Work != alone.Work || stopped.Work != run(t, m, presolve.Options{WorkLimit: limit}).Work {
				t.Errorf("%s: %d threads count other work than one", s.name, threads)
			}
		}
	}
}

// panickingContext panics when a goroutine other than the test's asks it.
type panickingContext struct{ context.Context }

func (panickingContext) Err() error {
	if !bytes.Contains(debug.Stack(), []byte("testing.tRunner")) {
		panic("on another goroutine")
	}
	return nil
}

func TestPanicsReachTheCaller(t *testing.T) {
	for rule, m := range map[string]*mip.Model{
		"dominated-rows": shape{"sparse-finds", sparseFindsShape}.model(t, 6000), // looks ahead
		"probing":        shapes[2].model(t, 120_000),                            // runs apart
	} {
		caught := guard.Catch(func() {
			_, _ = presolve.Run(panickingContext{t.Context()}, m, presolve.Options{Only: []string{rule}, Threads: 2})
		})
		if caught == nil || caught.Cause != "on another goroutine" {
			t.Errorf("%s: caught %v", rule, caught)
		}
	}
}
