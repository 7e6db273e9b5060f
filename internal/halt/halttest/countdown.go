// Package halttest serves tests of cancellation with a context that ends by count, not by the clock.
package halttest

import (
	"context"
	"sync/atomic"
)

// Countdown is a context that is cancelled once its Err has been called so many times.
type Countdown struct {
	context.Context //nolint:containedctx // It is a context itself.
	cancel          context.CancelFunc
	left            atomic.Int64
}

// After returns a context whose Err is nil for the given number of calls.
func After(polls int) *Countdown {
	c := &Countdown{}
	c.Context, c.cancel = context.WithCancel(context.Background())
	c.left.Store(int64(polls))
	return c
}

// Err counts the call.
func (c *Countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Late returns the number of calls of Err that found the context ended.
func (c *Countdown) Late() int { return int(max(-c.left.Load(), 0)) }
