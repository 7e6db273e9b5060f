package cholesky

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/whittle/whittle/internal/guard"
)

const (
	// Each thread must have this many multiplications to be worth starting.
	workPerThread = 2e6
	// Subtrees are dealt out whole once this many would fit in a thread's share.
	subtreesPerThread = 8
)

// schedule deals panels to threads. Tasks are taken in order, and a task waits
// for each panel as it needs it. So separate subtrees run side by side, and the
// panels of one large supernode overlap like a pipeline.
type schedule struct {
	workers []*worker
	lent    *atomic.Bool // may be nil
	tasks   []task
	next    atomic.Int32
	done    []atomic.Bool // nil on one thread
	lock    sync.Mutex
	changed sync.Cond
}

// task is a range of panels.
type task struct {
	first, end int32
	urgency    float64 // the work on the way from its start to the root
}

func (f *Factor) plan(parent []int32, threads int) {
	own, total := make([]float64, len(parent)), 0.0
	for s, p := range f.panels {
		own[s] = float64(p.width) * float64(p.height) * float64(p.height) / 2
		total += own[s]
	}
	threads = max(1, min(threads, int(total/workPerThread)))
	for range threads {
		f.workers = append(f.workers, newWorker(len(f.diagonal)))
	}
	if threads == 1 {
		f.tasks = []task{{end: int32(len(parent))}}
		return
	}
	f.done, f.changed.L = make([]atomic.Bool, len(parent)), &f.lock
	f.tasks = cutTree(parent, own, total/float64(threads*subtreesPerThread))
}

// cutTree makes tasks of neighbouring subtrees with no more work than grain,
// and of each panel above them. Every task comes after those that it needs.
func cutTree(parent []int32, own []float64, grain float64) []task {
	subtree, path := slices.Clone(own), slices.Clone(own)
	for s, p := range parent {
		if p >= 0 {
			subtree[p] += subtree[s]
		}
	}
	for s, p := range slices.Backward(parent) {
		if p >= 0 {
			path[s] += path[p]
		}
	}
	var leaves, top []task
	first, work := int32(0), 0.0
	closeAt := func(end int32) {
		if end > first {
			leaves = append(leaves, task{first, end, work})
		}
		first, work = end, 0
	}
	for s := range int32(len(parent)) {
		if subtree[s] > grain {
			closeAt(s)
			top, first = append(top, task{s, s + 1, path[s]}), s+1
			continue
		}
		work += own[s]
		if root := parent[s] < 0 || subtree[parent[s]] > grain; root && work >= grain/2 {
			closeAt(s + 1)
		}
	}
	closeAt(int32(len(parent)))
	urgentFirst := func(a, b task) int { return cmp.Compare(b.urgency, a.urgency) }
	slices.SortStableFunc(leaves, urgentFirst)
	slices.SortStableFunc(top, urgentFirst)
	return append(leaves, top...)
}

// Compute factors m, whose pattern must lie within the analysed one. On one
// thread it allocates nothing. The only error is that of the context.
func (f *Factor) Compute(ctx context.Context, m Matrix) error {
	f.next.Store(0)
	if f.done == nil {
		f.runTasks(ctx, f.workers[0], m)
		return ctx.Err()
	}
	return f.computeInParallel(ctx, m)
}

func (f *Factor) computeInParallel(ctx context.Context, m Matrix) error {
	clear(f.done)
	var group sync.WaitGroup
	workers := f.workers
	if f.lent != nil && f.lent.Load() {
		workers = workers[1:]
	}
	var relay guard.Relay
	for _, w := range workers {
		group.Go(func() {
			if !relay.Run(func() { f.runTasks(ctx, w, m) }) {
				f.next.Store(int32(len(f.tasks)))
				f.finish(task{end: int32(len(f.done))}) // or the others would wait for ever
			}
		})
	}
	group.Wait()
	relay.Raise()
	return ctx.Err()
}

func (f *Factor) runTasks(ctx context.Context, w *worker, m Matrix) {
	for k := int(f.next.Add(1)) - 1; k < len(f.tasks); k = int(f.next.Add(1)) - 1 {
		t := f.tasks[k]
		for s := t.first; s < t.end && ctx.Err() == nil; s++ {
			f.computePanel(ctx, w, &f.panels[s], m)
			if f.done != nil {
				f.done[s].Store(true)
			}
		}
		f.finish(t)
	}
}

// finish wakes whoever waits for a panel of t, even if t was given up.
func (s *schedule) finish(t task) {
	if s.done == nil {
		return
	}
	s.lock.Lock()
	for k := t.first; k < t.end; k++ {
		s.done[k].Store(true)
	}
	s.lock.Unlock()
	s.changed.Broadcast()
}

func (s *schedule) await(panel int32) {
	if s.done != nil && !s.done[panel].Load() {
		s.sleep(panel)
	}
}

func (s *schedule) sleep(panel int32) {
	s.lock.Lock()
	for !s.done[panel].Load() {
		s.changed.Wait()
	}
	s.lock.Unlock()
}
