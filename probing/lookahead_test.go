package probing_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"testing"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

// conflicts has binaries that exclude or imply a few others, and rows with inexact sums.
func conflicts(t *testing.T, seed uint64) *mip.Model {
	t.Helper()
	const n = 3000
	random := rand.New(rand.NewPCG(seed, 0))
	var b mip.Builder
	x := make([]mip.Var, n)
	for j := range x {
		if j%10 == 0 {
			x[j] = b.Continuous("", 0, 1, 0)
		} else {
			x[j] = b.Binary("", 0)
		}
	}
	for i := range 2 * n {
		var terms []mip.Term
		for j := random.IntN(n); len(terms) < 8; j = (j + 1 + random.IntN(n/10)) % n {
			terms = append(terms, x[j].Times(0.7+0.3*random.Float64()))
		}
		if i%4 == 0 {
			b.AtMost("", 0, terms[0], x[random.IntN(n)].Times(-1))
		} else {
			b.AtMost("", 1, terms...)
		}
	}
	return build(t, &b)
}

func TestThreadsFindTheSame(t *testing.T) {
	for seed := range uint64(2) {
		m := conflicts(t, seed)
		alone := run(t, m, probing.Options{Effort: 4})
		if reflect.DeepEqual(alone.Upper, m.ColUpper) {
			t.Fatalf("seed %d: no bound moves, so no bet is lost", seed)
		}
		for _, threads := range []int{2, 5} {
			if got := run(t, m, probing.Options{Effort: 4, Threads: threads}); !reflect.DeepEqual(got, alone) {
				t.Errorf("seed %d: %d threads find something else than one", seed, threads)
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
	m := conflicts(t, 0)
	caught := guard.Catch(func() {
		_, _ = probing.Run(panickingContext{t.Context()}, m, probing.Options{Effort: 4, Threads: 5})
	})
	if caught == nil || caught.Cause != "on another goroutine" {
		t.Errorf("caught %v", caught)
	}
}
