package probing

import (
	"context"
	"slices"
	"sync"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/guard"
)

// Most probes tighten nothing. So spare threads propagate the next candidates on
// the bet that the bounds stay as they are, and the prober replays what they found,
// in its own order and at the same counted work. A lost bet costs only time: the
// result is the same on any number of threads.

const (
	// A bet is as large as the work since a bound last moved, within these limits.
	// A smaller one would not repay waking the threads, and a larger one holds too many trails.
	leastBet, largestBet = 100_000, 4_000_000
)

// forecast is the outcome of both values of a column. If up fails, down is not tried.
type forecast struct{ up, down domain.Outcome }

// lookahead holds the copies of the domain, and what they have found.
type lookahead struct {
	threads   int
	forks     []*domain.Trials
	missed    [][]domain.Bound // the tightenings that the forks have yet to make, probe by probe
	calmSince int64            // the work at which a bound last moved
	forecasts map[int32]*forecast
}

// invalidate notes that bounds were imposed at depth 0.
func (a *lookahead) invalidate(bounds []domain.Bound, work int64) {
	a.calmSince = work
	clear(a.forecasts)
	if a.forks != nil {
		a.missed = append(a.missed, slices.Clone(bounds))
	}
}

// forecast returns the outcome of probing j, or nil if the prober is to find it itself.
func (p *prober) forecast(j int32, rest *agenda, workLeft int64) *forecast {
	a := &p.ahead
	if bet := min(p.domain.Work-a.calmSince, workLeft, largestBet); a.threads > 1 && bet >= leastBet && a.forecasts[j] == nil {
		p.lookAhead(&bets{prober: p, first: j, agenda: rest.clone(), workLeft: bet})
	}
	f := a.forecasts[j]
	delete(a.forecasts, j)
	return f
}

func (p *prober) lookAhead(b *bets) {
	a := &p.ahead
	if a.forks == nil {
		a.forecasts = map[int32]*forecast{}
		for range a.threads - 1 {
			a.forks = append(a.forks, p.domain.Fork())
		}
	}
	var group sync.WaitGroup
	var relay guard.Relay
	for _, fork := range a.forks {
		group.Go(func() {
			relay.Run(func() {
				for _, bounds := range a.missed {
					impose(p.context, fork, bounds)
				}
				b.place(fork)
			})
		})
	}
	work := p.domain.Work
	relay.Run(func() { b.place(p.domain) })
	group.Wait()
	relay.Raise()
	p.domain.Work, a.missed = work, a.missed[:0]
	if p.context.Err() != nil {
		clear(a.forecasts) // a fork may have stopped short of the prober's bounds
	}
}

// bets deals out the candidates that come next if none of them pays.
type bets struct {
	prober *prober
	first  int32

	mutex    sync.Mutex
	begun    bool
	agenda   agenda
	workLeft int64
}

// place probes candidates on d until the bet is used up.
func (b *bets) place(d *domain.Trials) {
	ctx := b.prober.context
	for j, ok := b.next(d); ok && ctx.Err() == nil; j, ok = b.next(d) {
		f := &forecast{up: try(ctx, d, clique.Of(j, true))}
		if !f.up.Failed() {
			f.down = try(ctx, d, clique.Of(j, false))
		}
		b.settle(j, f)
	}
}

func try(ctx context.Context, d *domain.Trials, l clique.Literal) domain.Outcome {
	since := d.Work
	d.Decide(boundOf(l))
	propagate(ctx, d.Domain)
	return d.Keep(since)
}

func (b *bets) next(d *domain.Trials) (int32, bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.begun {
		b.begun = true
		return b.first, true
	}
	for b.workLeft > 0 {
		b.agenda.report(false)
		j, ok := b.agenda.next()
		if !ok || !d.Fixed(j) && !b.prober.replaced[j] && b.prober.ahead.forecasts[j] == nil {
			return j, ok
		}
	}
	return 0, false
}

func (b *bets) settle(j int32, f *forecast) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.prober.ahead.forecasts[j] = f
	b.workLeft -= f.up.Work + f.down.Work
	if f.up.Failed() || f.down.Failed() {
		b.workLeft = 0 // a bound will move
	}
}
