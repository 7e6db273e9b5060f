package cluster

import (
	"context"
	"sync"
	"time"
)

// censusInterval is how soon a new worker is given its share.
const censusInterval = time.Second

// census counts the workers that can serve a job, and tells the user of each change.
type census struct {
	*link
	mutex sync.Mutex
	// able is -1 before the first count.
	able int
	// unable has the workers of another version, and those that refused the job.
	unable map[string]bool
}

func newCensus(l *link) *census { return &census{link: l, able: -1, unable: map[string]bool{}} }

func (c *census) workers() int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return max(c.able, 0)
}

// take keeps the last count if the server gives none.
func (c *census) take(ctx context.Context) {
	workers, err := c.list(ctx, workerKind)
	if err != nil {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	able := 0
	for _, worker := range workers {
		switch {
		case c.unable[worker.id]:
		case worker.version != c.version():
			c.unable[worker.id] = true
			c.sayf("worker %s is left out: it is version %q, and this is %q", worker.id, worker.version, c.version())
		default:
			able++
		}
	}
	switch able {
	case c.able:
	case 0:
		c.sayf("no workers; waiting for one. Start it with: whittle worker --cluster %s", c.address)
	default:
		c.sayf("workers: %d", able)
	}
	c.able = able
}

func (c *census) refused(worker, reason string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.unable[worker] {
		c.unable[worker] = true
		c.sayf("worker %s is left out: %s", worker, reason)
	}
}
