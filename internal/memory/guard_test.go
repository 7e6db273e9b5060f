package memory

import (
	"context"
	"math"
	"runtime"
	"testing"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/mip"
)

func TestTheGuardGoesFromRoomToTightToFull(t *testing.T) {
	const room = 256 << 20
	limit := collect() + room
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	g := &Guard{limit: limit, cancel: cancel}
	if g.check(); g.Tight() || !g.Fits(room/2) || g.Fits(room) || ctx.Err() != nil {
		t.Fatal("an empty heap has no room, or too much")
	}
	block := make([]byte, g.share(0.7)-collect())
	runtime.GC()
	if g.check(); !g.Tight() || ctx.Err() != nil {
		t.Fatalf("at 70%%: tight %v, %v", g.Tight(), ctx.Err())
	}
	g.Reserve(g.share(0.2))
	if g.check(); halt.Status(ctx) != mip.MemoryLimit {
		t.Errorf("with 20%% more reserved the status is %v", halt.Status(ctx))
	}
	runtime.KeepAlive(block)
}

func TestTheWatcherEndsTheContext(t *testing.T) {
	ctx, stop := Watch(t.Context(), 1)
	defer stop()
	if <-ctx.Done(); halt.Status(ctx) != mip.MemoryLimit {
		t.Errorf("the status is %v", halt.Status(ctx))
	}
}

func TestNoGuardHasNoLimit(t *testing.T) {
	if g := From(t.Context()); g.Tight() || !g.Require(math.MaxInt64) {
		t.Error("it has one")
	}
}
