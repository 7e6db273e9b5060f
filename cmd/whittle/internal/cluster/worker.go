package cluster

import (
	"context"
	"errors"
	"maps"
	"math"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// idleWait is how long a worker waits for a subtree, or for a job, before it reads the registry again.
	idleWait = time.Second
	forever  = time.Duration(math.MaxInt64)
)

// Searcher searches the subtrees of one job: a *bnb.Worker.
type Searcher interface {
	// Search returns a valid report even if ctx ends. The incumbent may be nil.
	Search(ctx context.Context, subtree, incumbent []byte) (report []byte, err error)
}

// Loader returns the searcher for what a job's coordinator passed to [Coordinator.Open].
type Loader func(model []byte) (Searcher, error)

// worker serves one job for as long as that has subtrees, and then the oldest other that has.
type worker struct {
	*client
	entry entry
	load  Loader
	wake  chan *nats.Msg

	// job is nil between two jobs.
	job *joinedJob
	// declined has the running jobs that this worker cannot serve.
	declined    map[string]bool
	lastCleanup time.Time
}

// Serve works for one job after another until ctx ends, and then hands back what it holds.
// Once connected, it waits for a lost server without limit, but not for one that refuses it.
func Serve(ctx context.Context, config Config, load Loader) error {
	c, err := connect(ctx, config, workerKind)
	if err != nil {
		return err
	}
	defer c.conn.Close()
	w := &worker{client: c, entry: c.newEntry(workerKind), load: load, wake: make(chan *nats.Msg, 1), declined: map[string]bool{}}
	if _, err := c.conn.ChanSubscribe(wakeSubject, w.wake); err != nil {
		return err
	}
	if err := c.retry(ctx, func() error { return c.register(ctx, w.entry) }); err != nil {
		return err
	}
	defer w.leave(ctx)
	faults := faultLog{client: c}
	defer every(ctx, renewInterval, func(ctx context.Context) { faults.note(ctx, c.register(ctx, w.entry)) })()
	c.logf("worker %s is ready at %s", w.entry.id, c.address)
	return w.run(ctx)
}

func (w *worker) run(ctx context.Context) error {
	for {
		err := w.retryFor(ctx, forever, func() error { return w.step(ctx) })
		if ctx.Err() != nil {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// step answers one subtree if the job has one, and else looks for other work.
func (w *worker) step(ctx context.Context) error {
	if w.job != nil {
		served, err := w.job.serveOne(ctx)
		if w.job.declined {
			w.declined[w.job.id] = true
		}
		if w.job.declined || hasEnded(err) {
			w.leaveJob()
		} else if err != nil || served {
			return err
		}
	}
	if err := w.chooseJob(ctx); err != nil && !hasEnded(err) || w.job != nil {
		return err
	}
	select {
	case <-ctx.Done():
	case <-w.wake:
	case <-time.After(idleWait):
	}
	return nil
}

// hasEnded reports whether an error means only that a job is over, or soon will be.
func hasEnded(err error) bool { return isGone(err) || errors.Is(err, errRefusalSent) }

// chooseJob moves to the oldest other job that has subtrees, if there is one.
func (w *worker) chooseJob(ctx context.Context) error {
	jobs, err := w.list(ctx, jobKind)
	if err != nil {
		return err
	}
	w.forgetAllBut(ctx, jobs)
	for _, e := range jobs {
		if w.declined[e.id] || w.job != nil && w.job.id == e.id {
			continue
		}
		if e.version != w.version() {
			w.declined[e.id] = true
			w.logf("cannot serve job %s: it is of version %q, and this worker of %q", e.id, e.version, w.version())
			continue
		}
		// A job that is being made or removed has no queue.
		if count, err := w.backlog(ctx, e.id, subtreeQueue); err == nil && count > 0 {
			return w.join(ctx, e.id)
		}
	}
	return nil
}

// forgetAllBut lets go of the jobs that have ended, here and, now and then, on the server.
func (w *worker) forgetAllBut(ctx context.Context, running []entry) {
	maps.DeleteFunc(w.declined, func(id string, _ bool) bool { return !hasEntry(running, id) })
	if w.job != nil && !hasEntry(running, w.job.id) {
		w.leaveJob()
	}
	if time.Since(w.lastCleanup) > entryLifetime {
		w.lastCleanup = time.Now()
		_ = w.removeDeadJobs(ctx) // The next cleanup tries again.
	}
}

func (w *worker) join(ctx context.Context, id string) error {
	w.leaveJob()
	j := &joinedJob{job: job{client: w.client, id: id}, worker: w.entry.id}
	err := j.open(ctx, w.load)
	if j.declined {
		w.declined[id] = true
	} else if err == nil {
		w.job = j
		w.logf("joined job %s", id)
	}
	return err
}

func (w *worker) leaveJob() {
	if j := w.job; j != nil {
		w.job = nil
		w.logf("left job %s after %d subtrees and %.1f s of search", j.id, j.searches, j.busy.Seconds())
	}
}

func (w *worker) leave(ctx context.Context) {
	w.leaveJob()
	ctx, cancel := cleanupContext(ctx)
	defer cancel()
	_ = w.deregister(ctx, w.entry) // Else the entry expires.
}
