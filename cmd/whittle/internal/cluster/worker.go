package cluster

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/nats-io/nats.go"
)

// idleWait is how long a worker waits for a subtree, or for a job, before it reads the roster again.
const idleWait = time.Second

// Searcher searches the subtrees of one job: a *bnb.Worker.
type Searcher interface {
	// Search returns a valid report even if ctx ends. The incumbent may be nil.
	Search(ctx context.Context, subtree, incumbent []byte) (report []byte, err error)
}

// worker serves one job for as long as that has subtrees, and then the oldest other that has.
type worker struct {
	*link
	entry entry
	load  func(model []byte) (Searcher, error)
	wake  chan *nats.Msg

	shift *shift
	// declined has the running jobs that this worker cannot serve.
	declined  map[string]bool
	lastSweep time.Time
}

// Serve works for one job after another until ctx ends, and then hands back
// what it holds. Once connected, it waits for a lost server without limit.
// It calls load with what each job's coordinator passed to [Coordinator.Open].
func Serve(ctx context.Context, config Config, load func(model []byte) (Searcher, error)) error {
	l, err := connect(ctx, config, workerKind)
	if err != nil {
		return err
	}
	defer l.conn.Close()
	w := &worker{link: l, entry: l.newEntry(workerKind), load: load, wake: make(chan *nats.Msg, 1), declined: map[string]bool{}}
	if _, err := l.conn.ChanSubscribe(wakeSubject, w.wake); err != nil {
		return err
	}
	if err := l.retry(ctx, func() error { return l.enrol(ctx, w.entry) }); err != nil {
		return err
	}
	defer w.leave(ctx)
	defer every(ctx, renewInterval, func(ctx context.Context) { _ = l.enrol(ctx, w.entry) })()
	l.sayf("worker %s is ready at %s", w.entry.id, l.address)
	return w.run(ctx)
}

func (w *worker) run(ctx context.Context) error {
	for told := ""; ctx.Err() == nil; {
		err := w.step(ctx)
		switch {
		case err == nil:
			told = ""
			continue
		case w.conn.IsClosed():
			return w.closedError()
		case w.conn.IsConnected() && ctx.Err() == nil && !isGone(err) && err.Error() != told:
			told = err.Error()
			w.sayf("%v; trying again", err)
		}
		pause(ctx, retryPause)
	}
	return nil
}

// step searches one subtree if the job has one, and else looks for other work.
func (w *worker) step(ctx context.Context) error {
	if w.shift != nil {
		searched, err := w.shift.serveOne(ctx)
		switch refusal, refused := errors.AsType[refusalError](err); {
		case refused:
			defer w.endShift()
			return w.decline(ctx, &w.shift.job, refusal)
		case isGone(err):
			w.endShift()
		case err != nil || searched:
			return err
		}
	}
	if err := w.chooseJob(ctx); err != nil || w.shift != nil {
		return err
	}
	select {
	case <-ctx.Done():
	case <-w.wake:
	case <-time.After(idleWait):
	}
	return nil
}

// chooseJob moves to the oldest other job that has subtrees, if there is one.
func (w *worker) chooseJob(ctx context.Context) error {
	jobs, err := w.list(ctx, jobKind)
	if err != nil {
		return err
	}
	w.forgetAllBut(ctx, jobs)
	for _, e := range jobs {
		if w.declined[e.id] || w.shift != nil && w.shift.id == e.id {
			continue
		}
		if e.version != w.version() {
			w.declined[e.id] = true
			w.sayf("cannot serve job %s: it is of version %q, and this worker of %q", e.id, e.version, w.version())
			continue
		}
		// A job that is being made or removed has no lane.
		if count, err := w.backlog(ctx, e.id, subtreeLane); err == nil && count > 0 {
			return w.join(ctx, e.id)
		}
	}
	return nil
}

// forgetAllBut lets go of the jobs that have ended, here and, now and then, on the server.
func (w *worker) forgetAllBut(ctx context.Context, running []entry) {
	maps.DeleteFunc(w.declined, func(id string, _ bool) bool { return !hasEntry(running, id) })
	if w.shift != nil && !hasEntry(running, w.shift.id) {
		w.endShift()
	}
	if time.Since(w.lastSweep) > entryLifetime {
		w.lastSweep = time.Now()
		_ = w.sweep(ctx) // The next sweep tries again.
	}
}

func (w *worker) join(ctx context.Context, id string) error {
	w.endShift()
	s := &shift{job: job{link: w.link, id: id}}
	err := s.begin(ctx, w.load)
	if refusal, refused := errors.AsType[refusalError](err); refused {
		return w.decline(ctx, &s.job, refusal)
	}
	if err == nil {
		w.shift = s
		w.sayf("joined job %s", id)
	}
	return err
}

// decline gives up a job for good, and tells its coordinator why.
func (w *worker) decline(ctx context.Context, j *job, reason error) error {
	w.declined[j.id] = true
	w.sayf("cannot serve job %s: %v", j.id, reason)
	return j.post(ctx, reportLane, refusalHeader, w.entry.id, []byte(reason.Error()))
}

func (w *worker) endShift() {
	if s := w.shift; s != nil {
		w.shift = nil
		s.stopWatching()
		w.sayf("left job %s after %d subtrees and %.1f s of search", s.id, s.searches, s.busy.Seconds())
	}
}

func (w *worker) leave(ctx context.Context) {
	w.endShift()
	ctx, cancel := farewell(ctx)
	defer cancel()
	_ = w.withdraw(ctx, w.entry) // Else the entry expires.
}
