package cluster

import (
	"cmp"
	"context"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// reportBatch reports come for one request, if the server allows so many.
	reportBatch = 64
	// jobReservation is the room asked for beside the model where a stream must have a size: a megabyte for each of many workers.
	jobReservation = 1 << 30
)

// hostedJob is the coordinator's end of a job that is on the server.
type hostedJob struct {
	job
	entry        entry
	workers      *workerCount
	stopRenewing func()

	reports jetstream.Consumer
	batch   jetstream.MessageBatch
	// refusals brings what workers publish on the job's refusalSubject.
	refusals     chan *nats.Msg
	subscription *nats.Subscription
	// incumbent has the sequence numbers of the one that is stored.
	incumbent []uint64
	// ready is whether all that the coordinator holds has been stored, and woken whether the workers were told of a subtree.
	ready, woken bool
}

// newHostedJob returns a job that is not on the server yet. Its caller must call close.
func newHostedJob(ctx context.Context, c *client) *hostedJob {
	e := c.newEntry(jobKind)
	h := &hostedJob{job: job{client: c, id: e.id}, entry: e, workers: newWorkerCount(c), refusals: make(chan *nats.Msg, 1)}
	faults := faultLog{client: c}
	h.stopRenewing = every(context.WithoutCancel(ctx), countInterval, func(ctx context.Context) { faults.note(ctx, h.renew(ctx)) })
	return h
}

func (h *hostedJob) renew(ctx context.Context) error {
	if err := h.register(ctx, h.entry); err != nil {
		return err
	}
	return h.workers.update(ctx)
}

// create registers the job, and makes its stream with the model in it.
func (h *hostedJob) create(ctx context.Context, model []byte) (err error) {
	if err := h.register(ctx, h.entry); err != nil {
		return err
	}
	if h.subscription, err = h.conn.ChanSubscribe(h.refusalSubject(), h.refusals); err != nil {
		return err
	}
	err = h.attempt(ctx, requestTimeout, func(ctx context.Context) (err error) {
		config := jetstream.StreamConfig{
			Name: streamName(h.id), Subjects: []string{h.subject("*")}, Retention: jetstream.WorkQueuePolicy,
			Discard: jetstream.DiscardNew, // or a full stream would drop what it holds
		}
		if h.stream, err = h.createStream(ctx, config, int64(len(model)), jobReservation); err != nil {
			return err
		}
		if h.reports, err = h.createQueue(ctx, reportQueue); err != nil {
			return err
		}
		_, err = h.createQueue(ctx, subtreeQueue)
		return err
	})
	if err != nil {
		return fmt.Errorf("creating the job's stream: %w", err)
	}
	if _, err := h.store(ctx, modelSubject, nil, model); err != nil {
		return fmt.Errorf("storing the model of %d bytes: %w", len(model), err)
	}
	return h.workers.update(ctx)
}

func (h *hostedJob) createQueue(ctx context.Context, queue string) (jetstream.Consumer, error) {
	return h.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: queue, FilterSubject: h.subject(queue), AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: redeliveryWait, MaxAckPending: -1, MaxWaiting: maxWorkers,
	})
}

// close takes the job off the server, even if ctx has ended. It may be called again after a failure.
func (h *hostedJob) close(ctx context.Context) error {
	h.ready = false
	h.stopRenewing()
	_ = h.subscription.Unsubscribe() // It fails only if there is none.
	ctx, cancel := cleanupContext(ctx)
	defer cancel()
	if err := h.deregister(ctx, h.entry); err != nil && !isGone(err) {
		return err
	}
	return h.removeStream(ctx, streamName(h.id))
}

func (h *hostedJob) send(ctx context.Context, number string, subtree []byte) error {
	if _, err := h.store(ctx, subtreeQueue, nats.Header{subtreeHeader: {number}}, subtree); err != nil {
		return fmt.Errorf("storing a subtree of %d bytes: %w", len(subtree), err)
	}
	h.woken = h.woken || h.conn.Publish(wakeSubject, nil) == nil
	return nil
}

func (h *hostedJob) share(ctx context.Context, incumbent []byte) error {
	sequences, err := h.store(ctx, incumbentSubject, nil, incumbent)
	if err != nil {
		return fmt.Errorf("storing the incumbent of %d bytes: %w", len(incumbent), err)
	}
	h.discard(ctx, h.incumbent)
	h.incumbent = sequences
	return nil
}

// next returns a message of the report queue, or nil if none came in time.
func (h *hostedJob) next(ctx context.Context) (message jetstream.Msg, err error) {
	if h.batch == nil {
		size := min(cmp.Or(h.reports.CachedInfo().Config.MaxRequestBatch, reportBatch), reportBatch)
		if h.batch, err = h.reports.Fetch(size, jetstream.FetchMaxWait(receiveWait)); err != nil {
			return nil, err
		}
	}
	if message, err = nextOf(ctx, h.batch); message == nil {
		h.batch = nil
	}
	return message, err
}

// checkAnswerable returns errLost if no report can come any more.
func (h *hostedJob) checkAnswerable(ctx context.Context) error {
	// The model is stored first, and a worker that joins needs it.
	if _, err := h.get(ctx, 1); err != nil {
		return err
	}
	// A report is stored before its subtree is acknowledged, so the subtrees are counted first.
	for _, queue := range []string{subtreeQueue, reportQueue} {
		if count, err := h.backlog(ctx, h.id, queue); err != nil || count > 0 {
			return err
		}
	}
	return errLost
}
