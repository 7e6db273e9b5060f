package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// joinedJob is a worker's end of a job.
type joinedJob struct {
	job
	worker   string
	subtrees jetstream.Consumer
	searcher Searcher
	// declined is set once the worker cannot serve the job.
	declined bool

	incumbent         []byte
	incumbentSequence uint64

	searches int
	busy     time.Duration
}

// open finds the stream that a coordinator made, and loads its model.
func (j *joinedJob) open(ctx context.Context, load Loader) error {
	err := j.attempt(ctx, requestTimeout, func(ctx context.Context) (err error) {
		if j.stream, err = j.js.Stream(ctx, streamName(j.id)); err == nil {
			j.subtrees, err = j.stream.Consumer(ctx, subtreeQueue)
		}
		return err
	})
	if err != nil {
		return err
	}
	model, _, err := j.readAfter(ctx, modelSubject, 0)
	if err != nil {
		return err
	}
	if j.searcher, err = load(model); err != nil {
		return j.decline(ctx, nats.Header{}, err)
	}
	return nil
}

// serveOne answers the next subtree, if one comes in time.
func (j *joinedJob) serveOne(ctx context.Context) (served bool, err error) {
	batch, err := j.subtrees.Fetch(1, jetstream.FetchMaxWait(idleWait))
	if err != nil {
		return false, err
	}
	message, err := nextOf(ctx, batch)
	if message == nil {
		return false, err
	}
	defer every(ctx, workingInterval, func(context.Context) { _ = message.InProgress() })()
	subtree, chunks, err := j.assemble(ctx, message.Headers(), message.Data())
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		// Another worker has answered it.
		return true, message.Ack()
	}
	if err == nil {
		err = j.answer(ctx, message, subtree)
	}
	// Whichever of these two is lost, the server delivers the subtree again.
	if err != nil {
		_ = message.Nak()
		return false, err
	}
	_ = message.Ack()
	j.discard(ctx, chunks)
	return true, nil
}

// answer returns once the server has stored the subtree's report, or the reason why there is none.
func (j *joinedJob) answer(ctx context.Context, message jetstream.Msg, subtree []byte) error {
	header := nats.Header{subtreeHeader: {message.Headers().Get(subtreeHeader)}}
	metadata, err := message.Metadata()
	if err != nil {
		return err
	}
	// The server's own bound on deliveries would stop in silence.
	if metadata.NumDelivered > maxDeliveries {
		return j.replyFailure(ctx, header, fmt.Errorf("it was delivered %d times and never answered, so it may crash workers", maxDeliveries))
	}
	j.refreshIncumbent(ctx)
	started := time.Now()
	report, err := j.searcher.Search(ctx, subtree, j.incumbent)
	if err != nil {
		return j.decline(ctx, header, err)
	}
	j.searches, j.busy = j.searches+1, j.busy+time.Since(started)
	return j.reply(ctx, header, report)
}

// refreshIncumbent takes the newest. If that cannot be had, an older one only prunes less.
func (j *joinedJob) refreshIncumbent(ctx context.Context) {
	for {
		incumbent, sequence, err := j.readAfter(ctx, incumbentSubject, j.incumbentSequence)
		switch {
		case err == nil:
			j.incumbent = incumbent
		case sequence == 0 || !errors.Is(err, jetstream.ErrMsgNotFound):
			return
		}
		// One whose chunks are missing has been replaced.
		j.incumbentSequence = sequence
	}
}

// decline gives up the job for good, since a searcher that has failed cannot be trusted, and tells the coordinator why.
func (j *joinedJob) decline(ctx context.Context, header nats.Header, reason error) error {
	j.declined = true
	j.logf("cannot serve job %s: %v", j.id, reason)
	header.Set(declinedHeader, j.worker)
	return j.replyFailure(ctx, header, reason)
}

func (j *joinedJob) replyFailure(ctx context.Context, header nats.Header, reason error) error {
	header.Set(failureHeader, "true")
	return j.reply(ctx, header, []byte(reason.Error()))
}

// reply stores a message in the report queue, even if ctx has ended. If the server refuses, it tells the coordinator.
func (j *joinedJob) reply(ctx context.Context, header nats.Header, content []byte) error {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = cleanupContext(ctx)
		defer cancel()
	}
	var gone error
	err := j.retry(ctx, func() error {
		_, err := j.store(ctx, reportQueue, header, content)
		switch {
		case isGone(err):
			gone = err
		case err != nil:
			return fmt.Errorf("storing a report of %d bytes: %w", len(content), err)
		}
		return nil
	})
	// A denial concerns this worker's user alone, and ends the worker.
	if isRefusal(err) && j.denial() == nil {
		j.logf("%v", err)
		return errors.Join(errRefusalSent, j.conn.Publish(j.refusalSubject(), fmt.Appendf(nil, "worker %s: %v", j.worker, err)))
	}
	return errors.Join(err, gone)
}

var errRefusalSent = errors.New("the job cannot go on")
