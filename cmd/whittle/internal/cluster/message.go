package cluster

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Content that is more than the server takes at once is cut into chunks. The first is the message
// itself, and each names the next by its sequence number in the stream. They are stored from the
// last to the first, so a message that can be seen is complete.
const nextChunkHeader = "Whittle-Next"

const (
	// maxChunk is the server's default max_payload. Larger messages hold up its other clients.
	maxChunk = 1 << 20
	// headerRoom is kept free in a chunk for our headers and the server's.
	headerRoom = 512
	// slowestTransfer, in bytes a second, turns a size into a timeout.
	slowestTransfer = 100_000
)

func transferTimeout(size int) time.Duration {
	return requestTimeout + time.Duration(size/slowestTransfer)*time.Second
}

// chunkSize allows for the base64 in which the server returns a stored message.
func (j *job) chunkSize() int {
	return int(max(min(j.conn.MaxPayload(), maxChunk)*3/4-headerRoom, headerRoom))
}

// store returns once the server has all of the content, with the sequence numbers of its chunks.
func (j *job) store(ctx context.Context, subject string, header nats.Header, content []byte) (sequences []uint64, err error) {
	size := j.chunkSize()
	for start := max(len(content)-1, 0) / size * size; start >= 0; start -= size {
		chunk := nats.NewMsg(j.subject(chunkSubject))
		chunk.Data = content[start:min(start+size, len(content))]
		if start == 0 {
			chunk.Subject = j.subject(subject)
			maps.Copy(chunk.Header, header)
		}
		if len(sequences) > 0 {
			chunk.Header.Set(nextChunkHeader, strconv.FormatUint(sequences[len(sequences)-1], 10))
		}
		sequence, err := j.publish(ctx, chunk)
		if err != nil {
			// After any failure but a refusal the message may be stored all the same, and need its chunks.
			if start > 0 || isRefusal(err) {
				j.discard(ctx, sequences)
			}
			return nil, err
		}
		sequences = append(sequences, sequence)
	}
	return sequences, nil
}

func (j *job) publish(ctx context.Context, message *nats.Msg) (sequence uint64, err error) {
	err = j.attempt(ctx, transferTimeout(len(message.Data)), func(ctx context.Context) error {
		ack, err := j.js.PublishMsg(ctx, message)
		if err == nil {
			sequence = ack.Sequence
		}
		return err
	})
	return sequence, err
}

// assemble returns the content of a message, and the sequence numbers of its further chunks.
// The error is [jetstream.ErrMsgNotFound] if they have been discarded.
func (j *job) assemble(ctx context.Context, header nats.Header, first []byte) (content []byte, sequences []uint64, err error) {
	content = slices.Clip(first)
	for header.Get(nextChunkHeader) != "" {
		sequence, err := strconv.ParseUint(header.Get(nextChunkHeader), 10, 64)
		if err != nil || len(sequences) > 0 && sequence >= sequences[len(sequences)-1] {
			return nil, nil, errLost
		}
		chunk, err := j.get(ctx, sequence)
		if err != nil {
			return nil, nil, err
		}
		content, sequences, header = append(content, chunk.Data...), append(sequences, sequence), chunk.Header
	}
	return content, sequences, nil
}

// readAfter returns the content and the sequence number of a subject's first message after a given one.
func (j *job) readAfter(ctx context.Context, subject string, after uint64) (content []byte, sequence uint64, err error) {
	message, err := j.get(ctx, after+1, jetstream.WithGetMsgSubject(j.subject(subject)))
	if err != nil {
		return nil, 0, err
	}
	content, _, err = j.assemble(ctx, message.Header, message.Data)
	return content, message.Sequence, err
}

// get is no direct get, which a deleted stream would leave unanswered.
func (j *job) get(ctx context.Context, sequence uint64, options ...jetstream.GetMsgOpt) (message *jetstream.RawStreamMsg, err error) {
	err = j.attempt(ctx, transferTimeout(j.chunkSize()), func(ctx context.Context) (err error) {
		message, err = j.stream.GetMsg(ctx, sequence, options...)
		return err
	})
	return message, err
}

// discard frees chunks. Those that stay go with the job.
func (j *job) discard(ctx context.Context, sequences []uint64) {
	for _, sequence := range sequences {
		if j.attempt(ctx, requestTimeout, func(ctx context.Context) error { return j.stream.DeleteMsg(ctx, sequence) }) != nil {
			return
		}
	}
}
