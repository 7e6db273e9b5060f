package cluster

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// receiveWait is how long the search may go without looking at its limits.
	receiveWait = 200 * time.Millisecond
	// reportBatch reports come for one request.
	reportBatch = 64
	// After silenceLimit without a report, the coordinator asks whether the server still has the subtrees.
	silenceLimit = 2 * time.Second
)

// Coordinator is a search's end of a cluster: a bnb.Cluster. It is not safe for concurrent use.
//
// It keeps the slices that it has sent and not heard of. If the server loses any of
// that, the coordinator opens the job again under a new name.
type Coordinator struct {
	*link
	model, incumbent []byte
	unanswered       map[string][]byte // subtrees by ticket
	tickets          int64

	// posted is nil until Open, and after a loss.
	posted    *posting
	lastHeard time.Time
}

// Connect fails at once if no server with JetStream answers. Nothing is stored before [Coordinator.Open].
func Connect(ctx context.Context, config Config) (*Coordinator, error) {
	l, err := connect(ctx, config, "coordinator")
	if err != nil {
		return nil, err
	}
	return &Coordinator{link: l}, nil
}

// Open offers the workers a job, of which model is all that they need beside a subtree.
// It replaces any earlier job of this coordinator.
func (c *Coordinator) Open(ctx context.Context, model []byte) error {
	// What these two leave behind, a worker's sweep takes.
	_, _ = c.takeDown(ctx), c.sweep(ctx)
	c.model, c.incumbent, c.unanswered = model, nil, map[string][]byte{}
	return c.persist(ctx, func() error { return nil })
}

// Workers returns how many workers could serve the job at the last count.
func (c *Coordinator) Workers() int {
	if c.posted == nil {
		return 0
	}
	return c.posted.census.workers()
}

// Send queues a subtree.
func (c *Coordinator) Send(ctx context.Context, subtree []byte) error {
	c.tickets++
	ticket := strconv.FormatInt(c.tickets, 10)
	err := c.persist(ctx, func() error { return c.posted.send(ctx, ticket, subtree) })
	if err == nil {
		c.unanswered[ticket] = subtree
	}
	return err
}

// Share makes a solution the workers' incumbent.
func (c *Coordinator) Share(ctx context.Context, incumbent []byte) error {
	c.incumbent = incumbent
	return c.persist(ctx, func() error { return c.posted.share(ctx, incumbent) })
}

// Receive returns the next report, or nil after a short wait. A report may come more than once.
func (c *Coordinator) Receive(ctx context.Context) (report []byte, err error) {
	err = c.persist(ctx, func() error {
		message, err := c.posted.next(ctx)
		switch {
		case err != nil:
			return err
		case message == nil:
			return c.checkSilence(ctx)
		}
		report, err = c.take(ctx, message)
		return err
	})
	return report, err
}

// Close removes the job from the server, even if ctx has ended, and disconnects.
func (c *Coordinator) Close(ctx context.Context) error {
	defer c.conn.Close()
	if c.model == nil {
		return nil
	}
	ctx, cancel := farewell(ctx)
	defer cancel()
	return errors.Join(c.takeDown(ctx), c.sweep(ctx))
}

// persist repeats a step until it succeeds, on a job that it posts as often as it is lost.
func (c *Coordinator) persist(ctx context.Context, step func() error) error {
	return c.retry(ctx, func() error {
		if c.posted == nil {
			if err := c.putUp(ctx); err != nil {
				_ = c.takeDown(ctx) // A sweep takes what stays.
				return err
			}
		}
		err := step()
		if isGone(err) {
			c.sayf("the server at %s has lost the job; sending it again", c.address)
			_ = c.takeDown(ctx)
		}
		return err
	})
}

func (c *Coordinator) putUp(ctx context.Context) error {
	e := c.newEntry(jobKind)
	if err := c.enrol(ctx, e); err != nil {
		return err
	}
	p := &posting{job: job{link: c.link, id: e.id}, entry: e, census: newCensus(c.link)}
	p.stop = every(context.WithoutCancel(ctx), censusInterval, func(ctx context.Context) {
		if c.enrol(ctx, e) == nil {
			p.census.take(ctx)
		}
	})
	c.posted, c.lastHeard = p, time.Now()
	if err := p.create(ctx, c.model); err != nil {
		return err
	}
	p.census.take(ctx)
	if c.incumbent != nil {
		if err := p.share(ctx, c.incumbent); err != nil {
			return err
		}
	}
	for _, ticket := range slices.Sorted(maps.Keys(c.unanswered)) {
		if err := p.send(ctx, ticket, c.unanswered[ticket]); err != nil {
			return err
		}
	}
	return nil
}

func (c *Coordinator) takeDown(ctx context.Context) error {
	p := c.posted
	if p == nil {
		return nil
	}
	c.posted = nil
	p.stop()
	ctx, cancel := farewell(ctx)
	defer cancel()
	if err := c.withdraw(ctx, p.entry); err != nil && !isGone(err) {
		return err
	}
	return c.removeJob(ctx, p.id)
}

// take opens a message of the report lane. It returns nil for one that holds no report.
func (c *Coordinator) take(ctx context.Context, message jetstream.Msg) ([]byte, error) {
	p := c.posted
	c.lastHeard = time.Now()
	content, err := p.unpack(ctx, message.Data())
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		// It was taken before, and the acknowledgement was lost.
		return nil, message.Ack()
	}
	if err != nil {
		return nil, err
	}
	_ = message.Ack() // At worst it comes again.
	p.discard(ctx, message.Data())
	if worker := message.Headers().Get(refusalHeader); worker != "" {
		p.census.refused(worker, string(content))
		return nil, nil
	}
	delete(c.unanswered, message.Headers().Get(ticketHeader))
	return content, nil
}

// checkSilence returns errLost if no report can come any more. A report is
// stored before its subtree is acknowledged, so the subtrees are counted first.
func (c *Coordinator) checkSilence(ctx context.Context) error {
	if len(c.unanswered) == 0 || time.Since(c.lastHeard) < silenceLimit {
		return nil
	}
	for _, lane := range []string{subtreeLane, reportLane} {
		count, err := c.backlog(ctx, c.posted.id, lane)
		if err != nil {
			return err
		}
		if count > 0 {
			c.lastHeard = time.Now()
			return nil
		}
	}
	return errLost
}
