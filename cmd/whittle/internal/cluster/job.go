package cluster

import (
	"context"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// A worker says every workingInterval that it is still at a subtree. After
	// redeliveryWait of silence the server gives the subtree to another.
	workingInterval, redeliveryWait = time.Second, 4 * time.Second
	// maxDeliveries bounds the workers that one subtree can crash. A single death may be chance.
	maxDeliveries = 2
	// maxWorkers replaces the server's limit of 512 waiting readers.
	maxWorkers = 1 << 16
)

// These end the subjects of a job's stream. Each queue has a consumer of the same name; the rest is read in place.
const (
	subtreeQueue, reportQueue = "subtrees", "reports"

	modelSubject, incumbentSubject, chunkSubject = "model", "incumbent", "chunks"
)

const (
	// subtreeHeader numbers a subtree, and the answer to it.
	subtreeHeader = "Whittle-Subtree"
	// failureHeader marks an answer whose body is no report, but the reason why there is none.
	failureHeader = "Whittle-Failure"
	// declinedHeader names a worker that gives up the job after that failure.
	declinedHeader = "Whittle-Declined"
)

// job is the stream of one search.
type job struct {
	*client
	id     string
	stream jetstream.Stream
}

func streamName(id string) string { return "whittle-job-" + id }

func (j *job) subject(end string) string { return "whittle.job." + j.id + "." + end }

// refusalSubject tells the coordinator that the server will not store a worker's message. It is outside the stream, which may be full.
func (j *job) refusalSubject() string { return "whittle.refused." + j.id }

// backlog returns how many messages of a queue are waiting or being worked on.
func (c *client) backlog(ctx context.Context, id, queue string) (count uint64, err error) {
	err = c.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		consumer, err := c.js.Consumer(ctx, streamName(id), queue)
		if err == nil {
			info := consumer.CachedInfo()
			count = info.NumPending + uint64(max(info.NumAckPending, 0))
		}
		return err
	})
	return count, err
}

// nextOf returns nil at the end of a batch.
func nextOf(ctx context.Context, batch jetstream.MessageBatch) (jetstream.Msg, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case message := <-batch.Messages():
		if message == nil {
			return nil, batch.Error()
		}
		return message, nil
	}
}
