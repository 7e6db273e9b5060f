package cluster

import (
	"context"
	"sync"
	"time"
)

// countInterval is how soon a new worker is given its share.
const countInterval = time.Second

// workerCount counts the workers that can serve a job, and tells the user of each change.
type workerCount struct {
	*client
	mutex sync.Mutex
	// able is -1 before the first count.
	able int
	// excluded has the workers of another version, and those that declined the job.
	excluded map[string]bool
}

func newWorkerCount(c *client) *workerCount {
	return &workerCount{client: c, able: -1, excluded: map[string]bool{}}
}

func (w *workerCount) count() int {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return max(w.able, 0)
}

// update keeps the last count if the server gives none.
func (w *workerCount) update(ctx context.Context) error {
	workers, err := w.list(ctx, workerKind)
	if err != nil {
		return err
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	able := 0
	for _, worker := range workers {
		switch {
		case w.excluded[worker.id]:
		case worker.version != w.version():
			w.excluded[worker.id] = true
			w.logf("worker %s is left out: it is version %q, and this is %q", worker.id, worker.version, w.version())
		default:
			able++
		}
	}
	switch able {
	case w.able:
	case 0:
		w.logf("no workers; waiting for one. Start it with: whittle worker --cluster %s", w.address)
	default:
		w.logf("workers: %d", able)
	}
	w.able = able
	return nil
}

func (w *workerCount) exclude(worker, reason string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.excluded[worker] {
		w.excluded[worker] = true
		w.logf("worker %s is left out: %s", worker, reason)
	}
}
