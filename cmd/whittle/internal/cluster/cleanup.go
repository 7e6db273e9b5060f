package cluster

import (
	"context"
	"errors"
	"regexp"
)

// jobStream also matches the two further streams of a job of protocol 1.
var jobStream = regexp.MustCompile(`^(?:OBJ_|KV_)?whittle-job-([0-9a-z]{19})$`)

// removeDeadJobs removes what dead coordinators left behind. A job is
// registered before it has a stream, so the streams are listed first.
func (c *client) removeDeadJobs(ctx context.Context) error {
	jobOfStream := map[string]string{}
	err := c.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		names := c.js.StreamNames(ctx)
		for name := range names.Name() {
			if match := jobStream.FindStringSubmatch(name); match != nil {
				jobOfStream[name] = match[1]
			}
		}
		return names.Err()
	})
	if err != nil || len(jobOfStream) == 0 {
		return err
	}
	running, err := c.list(ctx, jobKind)
	if err != nil {
		return err
	}
	for name, id := range jobOfStream {
		if !hasEntry(running, id) {
			err = errors.Join(err, c.removeStream(ctx, name))
		}
	}
	return err
}

func (c *client) removeStream(ctx context.Context, name string) error {
	err := c.attempt(ctx, requestTimeout, func(ctx context.Context) error { return c.js.DeleteStream(ctx, name) })
	if isGone(err) {
		return nil
	}
	return err
}
