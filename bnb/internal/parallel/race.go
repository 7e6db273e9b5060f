package parallel

import (
	"context"
	"math"
	"sync"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/params"
)

// MinRaceSize is the count of nonzeros and columns below which a model is through its root too soon for a race.
const MinRaceSize = 5000

// Race runs short solves with other strategies on spare threads, for solutions while the root is worked on.
// The root takes only what a racer has found within half of the work that the root has itself done.
// That is fixed by counted work, so a run repeats, and a racer has almost always got so far.
type Race struct {
	Racers int
	// Prepare returns the k-th racing solve. That tells progress its clock, and each solution that it finds or else nil.
	Prepare func(ctx context.Context, k int, progress func(clock int64, x []float64)) (solve func())
	Budget  *budget.Budget
	Stats   *stats.Statistics

	racers []*racer
	// started is the root's work when they set out.
	started int64
	stop    func()
}

// Start sends the racers off. The function that it returns ends them, and repeats a panic of theirs.
func (r *Race) Start() (stop func()) {
	ctx, cancel := context.WithCancel(heartbeat.With(r.Budget.Context, nil))
	var running sync.WaitGroup
	var panics guard.Relay
	r.started = r.Budget.Work()
	for k := range r.Racers {
		one := newRacer()
		r.racers = append(r.racers, one)
		solve := r.Prepare(ctx, k, one.advance)
		running.Go(func() {
			panics.Run(solve)
			one.advance(math.MaxInt64, nil)
		})
	}
	r.stop = sync.OnceFunc(func() {
		cancel()
		running.Wait()
	})
	return func() {
		r.stop()
		panics.Raise()
	}
}

// Collect offers the racers' solutions, and reports whether there is a new incumbent.
func (r *Race) Collect(offer func(x []float64) bool) (improved bool) {
	return r.collect((r.Budget.Work()-r.started)/2, offer)
}

// CollectAll ends the racers, and offers all that they have found.
func (r *Race) CollectAll(offer func(x []float64) bool) {
	r.stop()
	r.collect(math.MaxInt64, offer)
}

// collect offers what the racers have found within so much work.
func (r *Race) collect(horizon int64, offer func(x []float64) bool) (improved bool) {
	timer := r.Stats.Timer(params.Racing)
	defer r.Stats.Resume(r.Stats.Start(timer))
	for _, one := range r.racers {
		x := one.bestBefore(horizon)
		if x != nil && offer(x) {
			timer.Found++
			improved = true
		}
	}
	return improved
}

// racer is what one racing solve has found so far.
type racer struct {
	mu    sync.Mutex
	moved *sync.Cond
	// clock is the work that it has done, or the largest value once it has ended.
	clock int64
	finds []find
}

type find struct {
	clock int64
	x     []float64
}

func newRacer() *racer {
	r := &racer{}
	r.moved = sync.NewCond(&r.mu)
	return r
}

func (r *racer) advance(clock int64, found []float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.clock = max(r.clock, clock)
	if found != nil {
		r.finds = append(r.finds, find{r.clock, found})
	}
	r.moved.Signal()
}

// bestBefore waits until the racer has done so much work, and returns its best new point from before that, or nil.
func (r *racer) bestBefore(clock int64) []float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.clock < clock {
		r.moved.Wait()
	}
	var best []float64
	for len(r.finds) > 0 && r.finds[0].clock < clock {
		best, r.finds = r.finds[0].x, r.finds[1:]
	}
	return best
}
