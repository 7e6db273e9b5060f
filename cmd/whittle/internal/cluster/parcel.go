package cluster

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// headerRoom is kept free in a message for its headers.
	headerRoom = 1024
	// slowestTransfer, in bytes a second, turns a size into a timeout.
	slowestTransfer = 100_000
)

// A parcel is the body of a message or of a key: inline and the content, or,
// if that is more than the server takes at once, stored and an object's name.
type parcel []byte

const inline, stored = 'i', 's'

func transferTimeout(size int) time.Duration {
	return requestTimeout + time.Duration(size/slowestTransfer)*time.Second
}

func (p parcel) object() (name string, isStored bool) {
	if len(p) == 0 || p[0] != stored {
		return "", false
	}
	return string(p[1:]), true
}

func (j *job) pack(ctx context.Context, content []byte) (parcel, error) {
	if int64(len(content)) < j.conn.MaxPayload()-headerRoom {
		return append(parcel{inline}, content...), nil
	}
	name := rand.Text()
	return append(parcel{stored}, name...), j.attempt(ctx, transferTimeout(len(content)), func(ctx context.Context) error {
		_, err := j.objects.PutBytes(ctx, name, content)
		return err
	})
}

func (j *job) unpack(ctx context.Context, p parcel) ([]byte, error) {
	if name, isStored := p.object(); isStored {
		return j.download(ctx, name)
	}
	return p[min(1, len(p)):], nil
}

func (j *job) download(ctx context.Context, name string) (content []byte, err error) {
	size := 0
	err = j.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		info, err := j.objects.GetInfo(ctx, name)
		if err == nil {
			size = int(info.Size) //nolint:gosec // It only sets a timeout.
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	err = j.attempt(ctx, transferTimeout(size), func(ctx context.Context) (err error) {
		content, err = j.objects.GetBytes(ctx, name)
		return err
	})
	return content, err
}

// discard frees a parcel's object. One that stays goes with the job.
func (j *job) discard(ctx context.Context, p parcel) {
	if name, isStored := p.object(); isStored {
		_ = j.attempt(ctx, requestTimeout, func(ctx context.Context) error { return j.objects.Delete(ctx, name) })
	}
}

// post returns once the server has stored the content in a lane, with one header.
func (j *job) post(ctx context.Context, lane, header, value string, content []byte) error {
	p, err := j.pack(ctx, content)
	if err != nil {
		return err
	}
	return j.attempt(ctx, transferTimeout(len(p)), func(ctx context.Context) error {
		_, err := j.js.PublishMsg(ctx, &nats.Msg{Subject: j.subject(lane), Header: nats.Header{header: {value}}, Data: p})
		return err
	})
}
