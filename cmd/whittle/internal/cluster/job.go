package cluster

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// A worker says every workingInterval that it is still at a subtree. After
	// redeliveryWait of silence the server gives the subtree to another.
	workingInterval, redeliveryWait = time.Second, 4 * time.Second
	// maxWorkers replaces the server's limit of 512 waiting readers.
	maxWorkers = 1 << 16
)

// Each lane is a subject of the job's work queue, with a consumer of the same name.
const subtreeLane, reportLane = "subtrees", "reports"

const (
	modelObject, incumbentKey = "model", "incumbent"
	// ticketHeader numbers a subtree, and its report.
	ticketHeader = "Whittle-Ticket"
	// refusalHeader names a worker that cannot serve the job. The body says why.
	refusalHeader = "Whittle-Refusal"
)

// job is the server's stores for one search.
type job struct {
	*link
	id         string
	objects    jetstream.ObjectStore
	incumbents jetstream.KeyValue
	// subtrees and reports read the two lanes.
	subtrees, reports jetstream.Consumer
}

// storeName names all three stores. JetStream puts OBJ_ and KV_ before the streams of two.
func storeName(id string) string { return "whittle-job-" + id }

var jobStream = regexp.MustCompile(`^(?:OBJ_|KV_)?whittle-job-([0-9a-z]{19})$`)

func jobOfStream(name string) (id string, ours bool) {
	if match := jobStream.FindStringSubmatch(name); match != nil {
		return match[1], true
	}
	return "", false
}

func (j *job) subject(lane string) string { return "whittle.job." + j.id + "." + lane }

// create makes the stores, with the model in them.
func (j *job) create(ctx context.Context, model []byte) error {
	name := storeName(j.id)
	return j.attempt(ctx, transferTimeout(len(model)), func(ctx context.Context) (err error) {
		if j.objects, err = j.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: name}); err != nil {
			return err
		}
		if _, err = j.objects.PutBytes(ctx, modelObject, model); err != nil {
			return err
		}
		if j.incumbents, err = j.js.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: name}); err != nil {
			return err
		}
		queue, err := j.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: name, Subjects: []string{j.subject("*")}, Retention: jetstream.WorkQueuePolicy,
		})
		if err != nil {
			return err
		}
		if j.reports, err = queue.CreateConsumer(ctx, j.laneConfig(reportLane)); err != nil {
			return err
		}
		j.subtrees, err = queue.CreateConsumer(ctx, j.laneConfig(subtreeLane))
		return err
	})
}

func (j *job) laneConfig(lane string) jetstream.ConsumerConfig {
	return jetstream.ConsumerConfig{
		Durable: lane, FilterSubject: j.subject(lane), AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: redeliveryWait, MaxAckPending: -1, MaxWaiting: maxWorkers,
	}
}

// attach finds the stores that a coordinator made.
func (j *job) attach(ctx context.Context) error {
	name := storeName(j.id)
	return j.attempt(ctx, requestTimeout, func(ctx context.Context) (err error) {
		if j.subtrees, err = j.js.Consumer(ctx, name, subtreeLane); err != nil {
			return err
		}
		if j.objects, err = j.js.ObjectStore(ctx, name); err != nil {
			return err
		}
		j.incumbents, err = j.js.KeyValue(ctx, name)
		return err
	})
}

// removeJob deletes the queue first: a coordinator that is alive after all then sees the loss.
func (l *link) removeJob(ctx context.Context, id string) error {
	name := storeName(id)
	return l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		for _, remove := range []func(context.Context, string) error{l.js.DeleteStream, l.js.DeleteObjectStore, l.js.DeleteKeyValue} {
			if err := remove(ctx, name); err != nil && !isGone(err) {
				return err
			}
		}
		return nil
	})
}

// backlog returns how many messages of a lane are waiting or being worked on.
func (l *link) backlog(ctx context.Context, id, lane string) (count uint64, err error) {
	err = l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		consumer, err := l.js.Consumer(ctx, storeName(id), lane)
		if err == nil {
			info := consumer.CachedInfo()
			count = info.NumPending + uint64(max(info.NumAckPending, 0))
		}
		return err
	})
	return count, err
}

var errLost = errors.New("subtrees are missing from the queue")

// isGone reports whether an error means that the server no longer has what was asked for.
func isGone(err error) bool {
	return slices.ContainsFunc([]error{
		errLost, jetstream.ErrStreamNotFound, jetstream.ErrConsumerNotFound, jetstream.ErrConsumerDeleted,
		jetstream.ErrBucketNotFound, jetstream.ErrObjectNotFound, jetstream.ErrNoStreamResponse, nats.ErrNoResponders,
	}, func(gone error) bool { return errors.Is(err, gone) })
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
