package parallel

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// An epoch lasts at least epochSolves LP solves, since a worker can wait only between two.
	epochSolves = 20
	// It is shorter by idleFactor while a worker has no node.
	idleFactor = 8
)

// barrier runs while every worker waits. It ends the pool's work, or prepares the next epoch.
func (p *Pool) barrier() {
	main := p.main()
	p.exchange()
	p.countWaiting()
	bound, open, bytes := p.survey()
	main.Tree.Away.Bytes = bytes - main.Tree.Bytes()
	p.over = open == 0 || main.Infeasible() || main.Limit() != mip.Unknown || main.Memory.Tight()
	if !p.over {
		main.ConsiderRestart()
		p.over = main.RestartDue
	}
	if p.over {
		return
	}
	balance(p.workers)
	p.planEpoch()
	for _, w := range p.workers {
		if w.wasScout {
			bound = max(bound, w.Store.Bound)
		}
	}
	// A worker may have closed nodes on an incumbent that the main one has yet to take in.
	if received := main.mailbox.Received.Best; received.Values != nil {
		bound = min(bound, received.Objective)
	}
	main.Incumbent.RaiseBound(bound)
	for _, w := range p.workers {
		w.Store.Bound = main.Store.Bound
		w.Tree.Away.Count, w.Tree.Away.Bytes = open-w.Tree.Size(), bytes-w.Tree.Bytes()
		w.Tree.Away.Done = main.Tree.Done - w.Tree.Done
	}
	main.Monitor.Poll()
}

// countWaiting makes the main worker's elapsed work grow by that of the epoch's busiest worker.
func (p *Pool) countWaiting() {
	main, longest := p.main(), int64(0)
	own := main.due - main.epochStart
	for _, w := range p.workers {
		longest, w.epochStart = max(longest, w.due-w.epochStart), w.due
	}
	main.Budget.Waited += longest - own
}

// survey returns the least bound, the number and the size of all open nodes.
func (p *Pool) survey() (bound float64, open int, bytes int64) {
	bound = math.Inf(1)
	for _, w := range p.workers {
		bound, open, bytes = min(bound, w.Tree.Bound()), open+w.Tree.Size(), bytes+w.Tree.Bytes()
		if n := w.Current(); n != nil {
			bound, open = min(bound, n.Bound), open+1
		}
	}
	return bound, open, bytes
}

// exchange passes each worker's updates to the others, and its spending and bounds to the main one.
func (p *Pool) exchange() {
	for _, w := range p.workers {
		sent := w.Outbox()
		for _, other := range p.workers {
			if other != w {
				other.mailbox.Received.Add(sent)
			}
		}
		sent.Clear()
		if w != p.main() {
			w.reportTo(p.main())
		}
	}
}

func (w *worker) reportTo(main *worker) {
	spent := w.Budget.Spent()
	main.Budget.Elsewhere, w.counted = main.Budget.Elsewhere.Plus(spent.Minus(w.counted)), spent
	main.Tree.Done, w.Tree.Done = main.Tree.Done+w.Tree.Done, 0
	main.Store.Conceded, main.Store.Lost = min(main.Store.Conceded, w.Store.Conceded), min(main.Store.Lost, w.Store.Lost)
	main.Budget.Fail(w.Budget.Err())
	if w.Infeasible() {
		main.SetInfeasible()
	}
}

// planEpoch sets when each worker waits next, and shares out what is left of the limits on work and nodes.
func (p *Pool) planEpoch() {
	main := p.main()
	lpWork, solves := main.LPEffort()
	epoch := max(main.Params.Threads.EpochWork, epochSolves*lpWork/max(solves, 1))
	busy := slices.DeleteFunc(slices.Clone(p.workers), (*worker).idle)
	if len(busy) < len(p.workers) {
		epoch /= idleFactor
	}
	if limit := main.Budget.WorkLimit; limit > 0 {
		left := work.Left(limit, main.due+main.Budget.Waited)
		for _, w := range p.workers[1:] {
			w.Budget.WorkLimit = w.due + left
		}
	}
	for _, w := range p.workers {
		w.due, w.lastNode = w.due+epoch, math.MaxInt64
	}
	if main.Budget.NodeLimit == 0 {
		return
	}
	left := main.Budget.NodeLimit - main.Budget.TotalNodes()
	for k, w := range busy {
		share := (left + int64(len(busy)-k-1)) / int64(len(busy)-k)
		w.lastNode, left = w.Budget.Own.Nodes+share, left-share
	}
}

func (w *worker) idle() bool { return w.Current() == nil && w.Tree.Size() == 0 }
