package cluster

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// protocol numbers the layout of a job. The registry's own names and layout are fixed, so that any two versions can name each other.
	protocol = 2

	registryStream  = "whittle-roster"
	registrySubject = "whittle.roster."
	// wakeSubject tells idle workers to read the registry now.
	wakeSubject = "whittle.wake"

	// An entry outlives several missed renewals.
	renewInterval, entryLifetime = 2 * time.Second, 10 * time.Second
	// registryReservation holds some thousands of entries, where a stream must have a size.
	registryReservation = 1 << 20
)

// The kinds of entry.
const jobKind, workerKind = "job", "worker"

// entry is a job or a worker. All of it is in its subject, so that one request lists the registry.
type entry struct{ kind, id, version string }

// newEntry returns an entry whose id sorts after those of earlier ones.
func (c *client) newEntry(kind string) entry {
	id := fmt.Sprintf("%011x%s", time.Now().UnixMilli(), strings.ToLower(rand.Text()[:8]))
	return entry{kind, id, c.version()}
}

func (c *client) version() string { return fmt.Sprintf("%s (protocol %d)", c.Version, protocol) }

func (e entry) subject() string {
	return registrySubject + e.kind + "." + e.id + "." + hex.EncodeToString([]byte(e.version))
}

func (c *client) createRegistry(ctx context.Context) error {
	_, err := c.js.Stream(ctx, registryStream)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return err
	}
	config := jetstream.StreamConfig{Name: registryStream, Subjects: []string{registrySubject + ">"}, MaxMsgsPerSubject: 1, MaxAge: entryLifetime}
	if _, err = c.createStream(ctx, config, 0, registryReservation); err == nil {
		return nil
	}
	// Another client may have made it meanwhile.
	if _, missing := c.js.Stream(ctx, registryStream); missing == nil {
		return nil
	}
	return fmt.Errorf("creating the stream %s: %w", registryStream, err)
}

// register adds or renews an entry, and makes the registry anew if the server has lost it.
func (c *client) register(ctx context.Context, e entry) error {
	return c.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		_, err := c.js.Publish(ctx, e.subject(), nil, jetstream.WithRetryAttempts(0))
		if errors.Is(err, jetstream.ErrNoStreamResponse) {
			if err = c.createRegistry(ctx); err == nil {
				_, err = c.js.Publish(ctx, e.subject(), nil)
			}
		}
		return err
	})
}

func (c *client) deregister(ctx context.Context, e entry) error {
	return c.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		registry, err := c.js.Stream(ctx, registryStream)
		if err != nil {
			return err
		}
		return registry.Purge(ctx, jetstream.WithPurgeSubject(e.subject()))
	})
}

// list returns the entries of a kind, the oldest first.
func (c *client) list(ctx context.Context, kind string) (entries []entry, err error) {
	prefix := registrySubject + kind + "."
	err = c.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		registry, err := c.js.Stream(ctx, registryStream)
		if err != nil {
			return err
		}
		info, err := registry.Info(ctx, jetstream.WithSubjectFilter(prefix+">"))
		if err != nil {
			return err
		}
		for subject := range info.State.Subjects {
			id, coded, _ := strings.Cut(strings.TrimPrefix(subject, prefix), ".")
			if version, err := hex.DecodeString(coded); err == nil {
				entries = append(entries, entry{kind, id, string(version)})
			}
		}
		return nil
	})
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.id, b.id) })
	return entries, err
}

func hasEntry(entries []entry, id string) bool {
	return slices.ContainsFunc(entries, func(e entry) bool { return e.id == id })
}
