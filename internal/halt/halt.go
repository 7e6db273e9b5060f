package halt

import (
	"context"
	"errors"

	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// ErrMemory is the cause of a context that was cancelled because memory ran out.
var ErrMemory = errors.New("the limit on memory is reached")

// Status returns mip.TimeLimit if ctx passed its deadline, mip.MemoryLimit or
// mip.Interrupted if it was cancelled, and mip.Unknown while it is live.
func Status(ctx context.Context) mip.Status {
	switch err := ctx.Err(); {
	case err == nil:
		return mip.Unknown
	case errors.Is(err, context.DeadlineExceeded):
		return mip.TimeLimit
	case errors.Is(context.Cause(ctx), ErrMemory):
		return mip.MemoryLimit
	default:
		return mip.Interrupted
	}
}

// StatusOf is Status after a step has ended with an error, which may also be work.ErrLimit.
func StatusOf(ctx context.Context, err error) mip.Status {
	if errors.Is(err, work.ErrLimit) {
		return mip.WorkLimit
	}
	return Status(ctx)
}

// CutShort reports whether a solve with this status was stopped by its context or its limit on work.
func CutShort(status mip.Status) bool {
	return status == mip.TimeLimit || status == mip.Interrupted || status == mip.MemoryLimit || status == mip.WorkLimit
}
