package bnb_test

import (
	"context"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// fuse is a context that ends once it has been looked at so many times.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	looks  atomic.Int64
}

func (f *fuse) Err() error {
	if f.looks.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestSearchGoesOnFromAnyInterrupt(t *testing.T) {
	for seed := range *models / 50 {
		m := likeBins(t, seed)
		if seed%2 == 1 {
			m = branchy(t, seed, 12)
		}
		optimum := mustSolve(t, m, bnb.Options{Tolerances: exact()}).Solution.Objective
		random := rand.New(rand.NewPCG(seed, 5))
		options := bnb.Options{Tolerances: exact(), Threads: int(seed % 3), Skip: withoutHeuristics()}
		options.Checkpoint = func(state []byte) { options.Resume = state }
		for run, status := int64(1), mip.Interrupted; status == mip.Interrupted; run++ {
			if seed%5 == 0 {
				options.Cluster = &rough{random: random}
			}
			ctx := new(fuse)
			ctx.Context, ctx.cancel = context.WithCancel(t.Context())
			ctx.looks.Store(random.Int64N(4 * run * run))
			result, err := bnb.Solve(ctx, m, options)
			if err != nil {
				t.Fatalf("seed %d, run %d: %v", seed, run, err)
			}
			status = result.Status
			solved := status == mip.Optimal && testmodel.Near(result.Solution.Objective, optimum)
			if !solved && (status != mip.Interrupted || result.Bound < optimum-1e-6) {
				t.Fatalf("seed %d, run %d: %v with the bound %v; the optimum is %v", seed, run, status, result.Bound, optimum)
			}
		}
	}
}
