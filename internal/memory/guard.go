// Package memory keeps a solve within a limit on the memory of the whole process.
//
// A [Guard] watches the heap from a goroutine of its own, and ends the solve's context at the limit.
// That is too late for a step that takes much at once, so such a step first asks whether it [Guard.Fits].
package memory

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/whittle/whittle/internal/halt"
)

const (
	// The search saves memory once what is live passes tightShare of the limit. It stops at
	// fullShare, which leaves the collector room to work, and the last steps room to end.
	tightShare, fullShare = 0.6, 0.85
	// executableBytes is what the program's code takes beside the memory that Go counts.
	executableBytes = 12 << 20
	// The heap is looked at again before it could be full at this many bytes a second, within these limits.
	fastestGrowth            = 4 << 30
	minInterval, maxInterval = 2 * time.Millisecond, time.Second
)

// Guard holds a limit. A nil Guard has none.
type Guard struct {
	limit  int64
	cancel context.CancelCauseFunc
	tight  atomic.Bool
	// reserve is what must stay free for the work after a stop.
	reserve atomic.Int64
}

type key struct{}

// From returns the context's guard, or nil.
func From(ctx context.Context) *Guard {
	g, _ := ctx.Value(key{}).(*Guard)
	return g
}

// HeapLimit returns the soft limit that Go's collector should have in a process with this limit.
func HeapLimit(limit int64) int64 { return max(limit-limit/20-executableBytes, limit/2) }

// Watch returns a context that ends with the cause halt.ErrMemory when the process
// comes to a limit in bytes. Call stop when the work is done.
func Watch(ctx context.Context, limit int64) (watched context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	g := &Guard{limit: limit, cancel: cancel}
	var watcher sync.WaitGroup
	watcher.Go(func() { g.watch(ctx) })
	return context.WithValue(ctx, key{}, g), func() {
		cancel(nil)
		watcher.Wait()
	}
}

func (g *Guard) watch(ctx context.Context) {
	for {
		room := g.check()
		interval := time.Duration(min(float64(room)/fastestGrowth, maxInterval.Seconds()) * float64(time.Second))
		select {
		case <-ctx.Done():
			return
		case <-time.After(max(interval, minInterval)):
		}
	}
}

// check acts on the memory in use, and returns by how much that may grow before anything is due.
func (g *Guard) check() (room int64) {
	held, live := usage()
	reserve := g.reserve.Load()
	if held > g.limit || live+reserve > g.share(fullShare) {
		live = collect()
	}
	if live+reserve > g.share(tightShare) {
		g.tight.Store(true)
	}
	if live+reserve > g.share(fullShare) {
		g.cancel(halt.ErrMemory)
	}
	return g.share(tightShare) - held - reserve
}

func (g *Guard) share(share float64) int64 { return int64(share * float64(g.limit)) }

// Tight reports whether memory has come near the limit. It stays set.
func (g *Guard) Tight() bool { return g != nil && g.tight.Load() }

// Reserve keeps so many bytes free, in place of the last such amount, for the work after a stop.
func (g *Guard) Reserve(bytes int64) {
	if g != nil {
		g.reserve.Store(bytes)
	}
}

// Fits reports whether a step that the solve can do without may take so many bytes.
func (g *Guard) Fits(bytes int64) bool {
	if g == nil {
		return true
	}
	most := g.share(fullShare) - g.reserve.Load() - bytes
	if held, _ := usage(); held <= most {
		return true
	}
	return most > 0 && collect() <= most
}

// Require is Fits for a step that the solve needs. If there is no room, it ends the context.
func (g *Guard) Require(bytes int64) bool {
	fits := g.Fits(bytes)
	if !fits {
		g.cancel(halt.ErrMemory)
	}
	return fits
}

// usage returns the memory that the process holds, and what would be left of it if only the heap that was live at the last collection stayed.
func usage() (held, live int64) {
	samples := [...]metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples[:])
	bytes := func(k int) int64 { return int64(samples[k].Value.Uint64()) }
	held = executableBytes + bytes(0) - bytes(1)
	return held, held - bytes(2) - bytes(3) + bytes(4)
}

// collect frees the garbage, and returns the memory that is then live.
func collect() int64 {
	debug.FreeOSMemory()
	_, live := usage()
	return live
}
