package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// receiveWait is how long the search may go without looking at its limits.
	receiveWait = 200 * time.Millisecond
	// After silenceLimit without a report, the coordinator asks whether the server still has the subtrees.
	silenceLimit = 2 * time.Second
)

// Coordinator is a search's end of a cluster: a bnb.Cluster. It is not safe for concurrent use.
//
// It keeps the slices that it has sent and not heard of. If the server loses any of
// that, the coordinator opens the job again under a new name.
type Coordinator struct {
	*client
	model, incumbent []byte
	unanswered       map[string][]byte // subtrees by number
	sent             int64

	// job is nil until Open.
	job       *hostedJob
	lastHeard time.Time

	load Loader
	// searcher is nil until a worker fails on a subtree.
	searcher Searcher
}

// answer is a message of the report queue.
type answer struct {
	header  nats.Header
	content []byte
}

// Connect fails at once if no server with JetStream answers. Nothing is stored before [Coordinator.Open].
// The coordinator calls load only to search a subtree on which workers have failed.
func Connect(ctx context.Context, config Config, load Loader) (*Coordinator, error) {
	client, err := connect(ctx, config, "coordinator")
	if err != nil {
		return nil, err
	}
	return &Coordinator{client: client, load: load}, nil
}

// Open offers the workers a job, of which model is all that they need beside a subtree.
// It replaces any earlier job of this coordinator.
func (c *Coordinator) Open(ctx context.Context, model []byte) error {
	if c.job != nil {
		c.job.ready = false
	}
	c.model, c.incumbent, c.unanswered, c.searcher = model, nil, map[string][]byte{}, nil
	return c.withJob(ctx, func() error { return nil })
}

// Workers returns how many workers could serve the job at the last count.
func (c *Coordinator) Workers() int {
	if c.job == nil {
		return 0
	}
	return c.job.workers.count()
}

// Send queues a subtree.
func (c *Coordinator) Send(ctx context.Context, subtree []byte) error {
	c.sent++
	number := strconv.FormatInt(c.sent, 10)
	err := c.withJob(ctx, func() error { return c.job.send(ctx, number, subtree) })
	if err == nil {
		c.unanswered[number] = subtree
	}
	return err
}

// Share makes a solution the workers' incumbent.
func (c *Coordinator) Share(ctx context.Context, incumbent []byte) error {
	c.incumbent = incumbent
	return c.withJob(ctx, func() error { return c.job.share(ctx, incumbent) })
}

// Receive returns the next report, or nil after a short wait. A report may come more than once.
func (c *Coordinator) Receive(ctx context.Context) (report []byte, err error) {
	if err := c.refusalAtWorker(); err != nil {
		return nil, err
	}
	var next *answer
	err = c.withJob(ctx, func() (err error) {
		next, err = c.nextAnswer(ctx)
		return err
	})
	switch {
	case err != nil || next == nil:
		return nil, err
	case next.header.Get(failureHeader) != "":
		return c.takeFailure(ctx, next)
	}
	delete(c.unanswered, next.header.Get(subtreeHeader))
	return next.content, nil
}

// Close removes the job from the server, even if ctx has ended, and disconnects.
func (c *Coordinator) Close(ctx context.Context) error {
	defer c.conn.Close()
	if c.job == nil {
		return nil
	}
	ctx, cancel := cleanupContext(ctx)
	defer cancel()
	if err := c.job.close(ctx); err != nil {
		return err
	}
	_ = c.removeDeadJobs(ctx) // The workers try too.
	return nil
}

// withJob repeats a step until it succeeds, on a job that it opens again as often as it is lost.
func (c *Coordinator) withJob(ctx context.Context, step func() error) error {
	return c.retry(ctx, func() error {
		if c.job == nil || !c.job.ready {
			if err := c.host(ctx); err != nil {
				return err
			}
		}
		err := step()
		if isGone(err) {
			c.job.ready = false
			return fmt.Errorf("the server at %s has lost the job: %w", c.address, err)
		}
		return err
	})
}

// host puts all that the coordinator holds on the server. It first removes old jobs, which count against the limits.
func (c *Coordinator) host(ctx context.Context) error {
	if c.job != nil {
		if err := c.job.close(ctx); err != nil {
			return err
		}
	}
	_ = c.removeDeadJobs(ctx) // If they are in the way, create says so.
	c.job, c.lastHeard = newHostedJob(ctx, c.client), time.Now()
	if err := c.job.create(ctx, c.model); err != nil {
		return err
	}
	if c.incumbent != nil {
		if err := c.job.share(ctx, c.incumbent); err != nil {
			return err
		}
	}
	for _, number := range slices.Sorted(maps.Keys(c.unanswered)) {
		if err := c.job.send(ctx, number, c.unanswered[number]); err != nil {
			return err
		}
	}
	c.job.ready = true
	return nil
}

// nextAnswer takes a message off the report queue. It returns nil if none comes in time.
func (c *Coordinator) nextAnswer(ctx context.Context) (*answer, error) {
	message, err := c.job.next(ctx)
	if err != nil {
		return nil, err
	}
	if message == nil {
		return nil, c.checkSilence(ctx)
	}
	c.lastHeard = time.Now()
	content, chunks, err := c.job.assemble(ctx, message.Headers(), message.Data())
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		// It was taken before, and the acknowledgement was lost.
		return nil, message.Ack()
	}
	if err != nil {
		return nil, err
	}
	_ = message.Ack() // At worst it comes again.
	c.job.discard(ctx, chunks)
	return &answer{message.Headers(), content}, nil
}

func (c *Coordinator) checkSilence(ctx context.Context) error {
	if len(c.unanswered) == 0 || time.Since(c.lastHeard) < silenceLimit {
		return nil
	}
	err := c.job.checkAnswerable(ctx)
	if err == nil {
		c.lastHeard = time.Now()
	}
	return err
}

// refusalAtWorker returns an error if the server has refused a worker's message for good.
func (c *Coordinator) refusalAtWorker() error {
	if c.job == nil || len(c.job.refusals) == 0 {
		return nil
	}
	return errors.New(string((<-c.job.refusals).Data))
}

// takeFailure searches the subtree that came back without a report, if there is one, so that it harms no more workers.
func (c *Coordinator) takeFailure(ctx context.Context, failure *answer) (report []byte, err error) {
	if worker := failure.header.Get(declinedHeader); worker != "" {
		c.job.workers.exclude(worker, string(failure.content))
	}
	number := failure.header.Get(subtreeHeader)
	subtree, open := c.unanswered[number]
	if !open {
		return nil, nil
	}
	reason, _, _ := strings.Cut(string(failure.content), "\n")
	c.logf("subtree %s came back unsearched (%s); searching it here", number, reason)
	if report, err = c.search(ctx, subtree); err != nil {
		return nil, fmt.Errorf("subtree %s failed on the workers (%s), and here: %w", number, reason, err)
	}
	delete(c.unanswered, number)
	return report, nil
}

func (c *Coordinator) search(ctx context.Context, subtree []byte) ([]byte, error) {
	if c.searcher == nil {
		searcher, err := c.load(c.model)
		if err != nil {
			return nil, err
		}
		c.searcher = searcher
	}
	return c.searcher.Search(ctx, subtree, c.incumbent)
}
