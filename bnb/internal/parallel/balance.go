package parallel

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/seq"
)

const (
	// nodesPerPlunge is how many nodes a worker gets for each plunge that it is expected to start.
	nodesPerPlunge = 2
	// The first few nodes are spread evenly. Later a worker may hold one in unevenness more than another, which saves moves.
	unevenness = 8
)

// balance gives each worker enough nodes for the next epoch, judged by how many plunges were made in the
// last one. It spreads the nodes that are next in line, so that they are taken in about the order of one thread.
func balance(workers []*worker) {
	plunges := 0
	for _, w := range workers {
		plunges, w.plunges = max(plunges, w.Tree.Plunges()-w.plunges), w.Tree.Plunges()
	}
	queues := seq.Map(workers, func(w *worker) *tree.Queue { return w.Tree.Queue })
	if slices.ContainsFunc(queues, func(q *tree.Queue) bool { return q.Waiting() == 0 }) {
		for _, q := range queues {
			q.ShortenPlunge()
		}
	}
	each := nodesPerPlunge * (plunges + 1)
	spread(queues, tree.ByEstimate, each)
	spread(queues, tree.ByBound, each/workers[0].Params.Tree.BestBoundEvery+1)
}

// spread evens out the first nodes of an order, so many for each queue. It moves no more than it must.
func spread(queues []*tree.Queue, order tree.Order, each int) {
	type holding struct {
		node   *tree.Node
		holder int
	}
	var first []holding
	count := each * len(queues)
	for k, q := range queues {
		for _, n := range q.Leading(order, count) {
			first = append(first, holding{n, k})
		}
	}
	slices.SortStableFunc(first, func(a, b holding) int { return cmp.Compare(order.Key(a.node), order.Key(b.node)) })
	held := make([]int, len(queues))
	for _, h := range first[:min(count, len(first))] {
		least := slices.Min(held)
		if held[h.holder] > least+least/unevenness {
			poorest := slices.Index(held, least)
			queues[poorest].Add(queues[h.holder].Take(h.node))
			h.holder = poorest
		}
		held[h.holder]++
	}
}
