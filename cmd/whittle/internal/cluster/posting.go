package cluster

import (
	"context"

	"github.com/nats-io/nats.go/jetstream"
)

// posting is a job while it is on the server.
type posting struct {
	job
	entry  entry
	census *census
	stop   func()
	batch  jetstream.MessageBatch
	shared parcel
	woken  bool
}

func (p *posting) send(ctx context.Context, ticket string, subtree []byte) error {
	err := p.post(ctx, subtreeLane, ticketHeader, ticket, subtree)
	if err == nil && !p.woken {
		p.woken = p.conn.Publish(wakeSubject, nil) == nil
	}
	return err
}

func (p *posting) share(ctx context.Context, incumbent []byte) error {
	packed, err := p.pack(ctx, incumbent)
	if err != nil {
		return err
	}
	err = p.attempt(ctx, transferTimeout(len(packed)), func(ctx context.Context) error {
		_, err := p.incumbents.Put(ctx, incumbentKey, packed)
		return err
	})
	if err == nil {
		p.discard(ctx, p.shared)
		p.shared = packed
	}
	return err
}

// next returns a message of the report lane, or nil if none came in time.
func (p *posting) next(ctx context.Context) (message jetstream.Msg, err error) {
	if p.batch == nil {
		if p.batch, err = p.reports.Fetch(reportBatch, jetstream.FetchMaxWait(receiveWait)); err != nil {
			return nil, err
		}
	}
	if message, err = nextOf(ctx, p.batch); message == nil {
		p.batch = nil
	}
	return message, err
}
