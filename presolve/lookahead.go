package presolve

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/whittle/whittle/internal/guard"
)

// A costly rule searches line after line and mostly finds nothing. So spare threads
// search the next lines, on views of the problem that they only read. The rule then
// passes over the lines that gave nothing, is charged their work, and searches the others
// itself. An edit voids what was found ahead. The reduced model is thus the same
// on any number of threads.

const (
	// A look ahead is as long as the work since the last edit, within these limits.
	// A shorter one would not repay waking the threads.
	leastLook, longestLook = 50_000, 4_000_000
	// Threads take lines in runs of this many.
	linesPerClaim = 16
)

// lineSearch is a rule's search of one row, or one column, at a time.
type lineSearch interface {
	isDue(line int32) bool
	// searchLine asks mayEdit before it changes anything but its own scratch space.
	searchLine(line int32)
	// fork returns the same search on a view, with scratch space of its own.
	fork(view *problem) lineSearch
}

// outlook is a problem's part in looking ahead.
type outlook struct {
	isView bool
	edited bool // or, on a view, would have
}

// mayEdit announces an edit, which a view must leave to the problem itself.
func (o *outlook) mayEdit() bool {
	o.edited = true
	return !o.isView
}

// searchLines searches those of n lines that are due, in order, until the rule must stop.
// Unless nil, begin is called before each.
func (p *problem) searchLines(n int32, search lineSearch, begin func(line int32)) {
	ahead, calmSince := lookahead{problem: p, search: search, lines: n}, p.work
	// Which lines are passed over depends on the threads' timing, so nothing but their paid work may
	// show: in the count, in when the next poll comes, or in where the run's limit on work stops it.
	unpaid, parallel := p.unpaid, p.threads > 1 && !p.mayReachMaxTicks()
	defer func() { p.unpaid, p.nextPoll = unpaid, 0 }()
	for line := range n {
		if !search.isDue(line) {
			continue
		}
		if p.stopped() {
			return
		}
		if work := min(p.work-calmSince, p.limit-p.work, longestLook); parallel && work >= leastLook && line >= ahead.end {
			ahead.look(line, work)
		}
		if begin != nil {
			begin(line)
		}
		if line < ahead.end && ahead.idleWork[line] <= p.limit-p.work {
			p.spend(ahead.idleWork[line])
			continue
		}
		p.edited = false
		search.searchLine(line)
		p.unpaid = unpaid
		if p.edited {
			ahead.end, calmSince = 0, p.work
		}
	}
}

// lookahead holds the views of one sweep, and what they have found.
type lookahead struct {
	problem *problem
	search  lineSearch
	lines   int32
	views   []*problem
	forks   []lineSearch
	// idleWork has, for the due lines before end, the work of finding nothing, or fruitful.
	idleWork []int
	end      int32

	claimed  atomic.Int32
	workLeft atomic.Int64
}

const fruitful = math.MaxInt

// look searches the lines from first on, for about so much work in all.
func (a *lookahead) look(first int32, work int) {
	p := a.problem
	if a.views == nil {
		a.idleWork = make([]int, a.lines)
		for range p.threads {
			view := *p
			a.views, a.forks = append(a.views, &view), append(a.forks, a.search.fork(&view))
		}
	}
	a.claimed.Store(first)
	a.workLeft.Store(int64(work))
	var group sync.WaitGroup
	var relay guard.Relay
	for k, view := range a.views {
		*view = *p
		view.outlook, view.atRest, view.crossings = outlook{isView: true}, nil, nil
		group.Go(func() { relay.Run(func() { a.serve(view, a.forks[k]) }) })
	}
	group.Wait()
	relay.Raise()
	a.end = min(a.claimed.Load(), a.lines)
}

func (a *lookahead) serve(view *problem, search lineSearch) {
	for a.workLeft.Load() > 0 {
		to := a.claimed.Add(linesPerClaim)
		from, start := to-linesPerClaim, view.work
		for line := from; line < min(to, a.lines); line++ {
			a.idleWork[line] = fruitful
			if !search.isDue(line) || view.edited || view.spent() {
				continue
			}
			before := view.work
			if search.searchLine(line); !view.edited && view.work <= view.limit && !view.ended {
				a.idleWork[line] = view.work - before
			}
		}
		if a.workLeft.Add(int64(start - view.work)); to >= a.lines || view.edited || view.ended {
			a.workLeft.Store(0)
		}
	}
}
