package cluster

import (
	"cmp"
	"context"

	"github.com/nats-io/nats.go/jetstream"
)

// minReservation is the least room that a stream needs beside its first content.
const minReservation = 64 << 10

// createStream makes a stream on disk, or in memory if the disk has no room. If the account
// requires a size, it reserves content bytes and as much of spare as is to be had.
func (c *client) createStream(ctx context.Context, config jetstream.StreamConfig, content, spare int64) (jetstream.Stream, error) {
	var full error
	for _, config.Storage = range []jetstream.StorageType{jetstream.FileStorage, jetstream.MemoryStorage} {
		config.MaxBytes = 0
		stream, err := c.js.CreateStream(ctx, config)
		if hasCode(err, codeMaxBytesRequired) {
			stream, err = c.createSized(ctx, config, content, spare)
		}
		if !lacksRoom(err) {
			return stream, err
		}
		full = cmp.Or(full, err)
	}
	return nil, full
}

// createSized finds a size by halving, since a client cannot ask what the server has free.
func (c *client) createSized(ctx context.Context, config jetstream.StreamConfig, content, spare int64) (jetstream.Stream, error) {
	for ; ; spare /= 2 {
		config.MaxBytes = content + spare
		stream, err := c.js.CreateStream(ctx, config)
		if !lacksRoom(err) || spare <= minReservation {
			return stream, err
		}
	}
}

// lacksRoom allows for a cluster of servers, which answers that none of them suits.
func lacksRoom(err error) bool { return isFull(err) || hasCode(err, codeNoSuitableServer) }
