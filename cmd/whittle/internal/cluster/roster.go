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
	// protocol numbers the layout of a job. The roster's own layout is fixed, so that any two versions can name each other.
	protocol = 1

	rosterStream  = "whittle-roster"
	rosterSubject = "whittle.roster."
	// wakeSubject tells idle workers to read the roster now.
	wakeSubject = "whittle.wake"

	// An entry outlives several missed renewals.
	renewInterval, entryLifetime = 2 * time.Second, 10 * time.Second
)

// The kinds of entry.
const jobKind, workerKind = "job", "worker"

// entry is a job or a worker. All of it is in its subject, so that one request lists the roster.
type entry struct{ kind, id, version string }

// newEntry returns an entry whose id sorts after those of earlier ones.
func (l *link) newEntry(kind string) entry {
	id := fmt.Sprintf("%011x%s", time.Now().UnixMilli(), strings.ToLower(rand.Text()[:8]))
	return entry{kind, id, l.version()}
}

func (l *link) version() string { return fmt.Sprintf("%s (protocol %d)", l.Version, protocol) }

func (e entry) subject() string {
	return rosterSubject + e.kind + "." + e.id + "." + hex.EncodeToString([]byte(e.version))
}

func (l *link) createRoster(ctx context.Context) error {
	_, err := l.js.Stream(ctx, rosterStream)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		_, err = l.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: rosterStream, Subjects: []string{rosterSubject + ">"}, MaxMsgsPerSubject: 1, MaxAge: entryLifetime,
		})
	}
	return err
}

// enrol adds or renews an entry, and makes the roster anew if the server has lost it.
func (l *link) enrol(ctx context.Context, e entry) error {
	return l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		_, err := l.js.Publish(ctx, e.subject(), nil, jetstream.WithRetryAttempts(0))
		if errors.Is(err, jetstream.ErrNoStreamResponse) {
			if err = l.createRoster(ctx); err == nil {
				_, err = l.js.Publish(ctx, e.subject(), nil)
			}
		}
		return err
	})
}

func (l *link) withdraw(ctx context.Context, e entry) error {
	return l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		roster, err := l.js.Stream(ctx, rosterStream)
		if err != nil {
			return err
		}
		return roster.Purge(ctx, jetstream.WithPurgeSubject(e.subject()))
	})
}

// list returns the entries of a kind, the oldest first.
func (l *link) list(ctx context.Context, kind string) (entries []entry, err error) {
	prefix := rosterSubject + kind + "."
	err = l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		roster, err := l.js.Stream(ctx, rosterStream)
		if err != nil {
			return err
		}
		info, err := roster.Info(ctx, jetstream.WithSubjectFilter(prefix+">"))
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

// sweep removes what the jobs of dead coordinators left behind. A job is
// enrolled before it stores anything, so the stores are listed first.
func (l *link) sweep(ctx context.Context) error {
	var stored []string
	err := l.attempt(ctx, requestTimeout, func(ctx context.Context) error {
		names := l.js.StreamNames(ctx)
		for name := range names.Name() {
			if id, ours := jobOfStream(name); ours && !slices.Contains(stored, id) {
				stored = append(stored, id)
			}
		}
		return names.Err()
	})
	if err != nil || len(stored) == 0 {
		return err
	}
	running, err := l.list(ctx, jobKind)
	if err != nil {
		return err
	}
	for _, id := range stored {
		if !hasEntry(running, id) {
			err = errors.Join(err, l.removeJob(ctx, id))
		}
	}
	return err
}
