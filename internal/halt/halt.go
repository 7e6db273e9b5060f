package halt

import (
	"context"
	"errors"

	"github.com/whittle/whittle/mip"
)

// Status returns mip.TimeLimit if ctx passed its deadline, mip.Interrupted if
// it was cancelled, and mip.Unknown while it is live.
func Status(ctx context.Context) mip.Status {
	switch err := ctx.Err(); {
	case err == nil:
		return mip.Unknown
	case errors.Is(err, context.DeadlineExceeded):
		return mip.TimeLimit
	default:
		return mip.Interrupted
	}
}
