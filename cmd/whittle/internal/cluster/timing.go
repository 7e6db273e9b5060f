package cluster

import (
	"context"
	"sync"
	"time"
)

// cleanupTimeout bounds the work of leaving in good order after an interrupt.
const cleanupTimeout = 3 * time.Second

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// every calls do at intervals, in a goroutine that stop ends and waits for.
func every(ctx context.Context, interval time.Duration, do func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() {
		for pause(ctx, interval); ctx.Err() == nil; pause(ctx, interval) {
			do(ctx)
		}
	})
	return func() {
		cancel()
		running.Wait()
	}
}

// cleanupContext returns a short context for tidying up after ctx has ended.
func cleanupContext(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
}
