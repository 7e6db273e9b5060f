package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// refusalError is a failure of the searcher, which trying again would not mend.
type refusalError struct{ error }

// shift is a worker's time on one job.
type shift struct {
	job
	searcher Searcher

	updates      <-chan jetstream.KeyValueEntry
	stopWatching func()
	incumbent    []byte

	searches int
	busy     time.Duration
}

func (s *shift) begin(ctx context.Context, load func([]byte) (Searcher, error)) error {
	if err := s.attach(ctx); err != nil {
		return err
	}
	model, err := s.download(ctx, modelObject)
	if err != nil {
		return err
	}
	if s.searcher, err = load(model); err != nil {
		return refusalError{err}
	}
	return s.watchIncumbent(ctx)
}

// watchIncumbent subscribes to the incumbent, and waits for the present one.
func (s *shift) watchIncumbent(ctx context.Context) error {
	// The watch lasts as long as its context, so only its start may be timed.
	watching, stop := context.WithCancel(ctx)
	var first jetstream.KeyValueEntry
	err := s.attempt(ctx, transferTimeout(int(s.conn.MaxPayload())), func(ctx context.Context) error {
		defer context.AfterFunc(ctx, stop)()
		watcher, err := s.incumbents.Watch(watching, incumbentKey)
		if err != nil {
			return err
		}
		s.updates = watcher.Updates()
		select {
		case first = <-s.updates:
		case <-ctx.Done():
		}
		return ctx.Err()
	})
	if err != nil {
		stop()
		return err
	}
	s.stopWatching = stop
	s.refreshIncumbent(ctx, first)
	return nil
}

// refreshIncumbent takes the newest of latest and the updates. If that cannot be had, an older one only prunes less.
func (s *shift) refreshIncumbent(ctx context.Context, latest jetstream.KeyValueEntry) {
	for len(s.updates) > 0 {
		if update := <-s.updates; update != nil {
			latest = update
		}
	}
	if latest == nil || latest.Operation() != jetstream.KeyValuePut {
		return
	}
	if incumbent, err := s.unpack(ctx, latest.Value()); err == nil {
		s.incumbent = incumbent
	}
}

// serveOne searches the next subtree, if one comes in time.
func (s *shift) serveOne(ctx context.Context) (searched bool, err error) {
	batch, err := s.subtrees.Fetch(1, jetstream.FetchMaxWait(idleWait))
	if err != nil {
		return false, err
	}
	message, err := nextOf(ctx, batch)
	if message == nil {
		return false, err
	}
	stop := every(ctx, workingInterval, func(context.Context) { _ = message.InProgress() })
	err = s.answer(ctx, message)
	stop()
	// Whatever of these is lost, the server delivers the subtree again.
	switch {
	case errors.Is(err, jetstream.ErrObjectNotFound):
		// Another worker has answered it.
		return true, message.Ack()
	case err != nil:
		_ = message.Nak()
		return false, err
	}
	_ = message.Ack()
	s.discard(ctx, message.Data())
	return true, nil
}

// answer returns once the server has stored the subtree's report.
func (s *shift) answer(ctx context.Context, message jetstream.Msg) error {
	subtree, err := s.unpack(ctx, message.Data())
	if err != nil {
		return err
	}
	s.refreshIncumbent(ctx, nil)
	started := time.Now()
	report, err := s.searcher.Search(ctx, subtree, s.incumbent)
	if err != nil {
		return refusalError{err}
	}
	s.searches, s.busy = s.searches+1, s.busy+time.Since(started)
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = farewell(ctx)
		defer cancel()
	}
	var gone error
	err = s.retry(ctx, func() error {
		err := s.post(ctx, reportLane, ticketHeader, message.Headers().Get(ticketHeader), report)
		if isGone(err) {
			gone, err = err, nil
		}
		return err
	})
	return errors.Join(err, gone)
}
