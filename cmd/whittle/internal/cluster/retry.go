package cluster

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// defaultRetryTimeout outlasts the restart of a server or of its machine.
	defaultRetryTimeout = 2 * time.Minute
	// retryPause is short because a whole search may be waiting.
	retryPause = 200 * time.Millisecond
	// A refusal is permanent once it has come refusalTries times in a row.
	// A server that is shutting down also refuses for a moment, and so does a full queue that is being read.
	refusalTries = 5
)

// retry repeats a step until it succeeds, the server refuses it for good, ctx ends or the time for retries runs out.
func (c *client) retry(ctx context.Context, step func() error) error {
	return c.retryFor(ctx, cmp.Or(c.RetryTimeout, defaultRetryTimeout), step)
}

func (c *client) retryFor(ctx context.Context, timeout time.Duration, step func() error) error {
	started, refusals, faults := time.Now(), 0, faultLog{client: c}
	for c.denial() == nil {
		err := step()
		refusals++
		if !isRefusal(err) {
			refusals = 0
		}
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case c.conn.IsClosed():
			// It will not be made again, as after a change of password.
			return fmt.Errorf("the NATS server at %s closed the connection: %w", c.address, cmp.Or(c.conn.LastError(), nats.ErrConnectionClosed))
		case refusals == refusalTries:
			return c.refusalError(err)
		case time.Since(started) > timeout:
			return fmt.Errorf("gave up on the NATS server at %s after %v: %w", c.address, timeout, err)
		}
		faults.note(ctx, err)
		pause(ctx, retryPause)
	}
	return c.refusalError(c.denial())
}

// faultLog tells the user of the failures of a step that is repeated, once for each run of the same error.
type faultLog struct {
	*client
	last string
}

// note takes the outcome of one try. A lost connection and a denial have messages of their own.
func (f *faultLog) note(ctx context.Context, err error) {
	switch {
	case err == nil:
		f.last = ""
	case ctx.Err() == nil && f.conn.IsConnected() && f.denial() == nil && err.Error() != f.last:
		f.last = err.Error()
		f.logf("%v; trying again", err)
	}
}
