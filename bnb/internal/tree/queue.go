package tree

import (
	"math"
	"slices"
)

// Queue holds one thread's open nodes. Those of the running plunge are on a stack, and the rest wait in both orders.
type Queue struct {
	stack    []*Node
	rankings [2]ranking
	bytes    int64
	serial   int64
}

// NewQueue returns an empty queue.
func NewQueue() *Queue {
	return &Queue{rankings: [...]ranking{newRanking(ByBound), newRanking(ByEstimate)}}
}

// Size returns the number of nodes.
func (q *Queue) Size() int { return len(q.stack) + q.Waiting() }

// Waiting returns the number of nodes outside the plunge.
func (q *Queue) Waiting() int { return q.rankings[ByBound].nodes.Size() }

// Bytes returns the memory that the nodes keep alive.
func (q *Queue) Bytes() int64 { return q.bytes }

// Push adds a node to the plunge, where it is next in line.
func (q *Queue) Push(n *Node) {
	q.serial++
	n.serial = q.serial
	q.stack = append(q.stack, n)
	q.bytes += n.bytes()
}

// Add adds waiting nodes, which may come from another queue.
func (q *Queue) Add(nodes ...*Node) {
	for _, n := range nodes {
		q.serial++
		n.serial = q.serial
		q.bytes += n.bytes()
		q.rank(n)
	}
}

func (q *Queue) rank(n *Node) {
	for _, r := range q.rankings {
		r.add(n)
	}
}

// First returns the first waiting node of an order. There must be one.
func (q *Queue) First(order Order) *Node { return q.rankings[order].first() }

// Leading returns the first waiting nodes of an order, at most count of them.
func (q *Queue) Leading(order Order, count int) []*Node { return q.rankings[order].leading(count) }

// Take removes a waiting node, and returns it.
func (q *Queue) Take(n *Node) *Node {
	for _, r := range q.rankings {
		r.remove(n)
	}
	q.bytes -= n.bytes()
	return n
}

// top returns the next node of the plunge, or nil.
func (q *Queue) top() *Node {
	if len(q.stack) == 0 {
		return nil
	}
	return q.stack[len(q.stack)-1]
}

func (q *Queue) pop() *Node {
	n := q.top()
	q.stack[len(q.stack)-1] = nil
	q.stack = q.stack[:len(q.stack)-1]
	q.bytes -= n.bytes()
	return n
}

// shelve makes the next node of the plunge a waiting one.
func (q *Queue) shelve() {
	n := q.pop()
	q.bytes += n.bytes()
	q.rank(n)
}

// EndPlunge makes all nodes waiting ones.
func (q *Queue) EndPlunge() {
	for len(q.stack) > 0 {
		q.shelve()
	}
}

// ShortenPlunge makes the older half of the plunge wait. Its subtrees are the largest.
func (q *Queue) ShortenPlunge() {
	half := len(q.stack) / 2
	for _, n := range q.stack[:half] {
		q.rank(n)
	}
	q.stack = slices.Delete(q.stack, 0, half)
}

// Prune removes the nodes whose bound is above the cutoff, and calls pruned with each.
// Those deep in the plunge stay until they come up.
func (q *Queue) Prune(cutoff float64, pruned func(*Node)) {
	for len(q.stack) > 0 && q.top().Bound > cutoff {
		pruned(q.pop())
	}
	for q.Waiting() > 0 && q.rankings[ByBound].last().Bound > cutoff {
		pruned(q.Take(q.rankings[ByBound].last()))
	}
}

// Bound returns the least bound of any node.
func (q *Queue) Bound() float64 {
	least := math.Inf(1)
	if q.Waiting() > 0 {
		least = q.First(ByBound).Bound
	}
	for _, n := range q.stack {
		least = min(least, n.Bound)
	}
	return least
}

func (q *Queue) dropWarmStarts() {
	for _, n := range q.All() {
		q.bytes -= int64(n.Start.Bytes())
		n.Start = nil
	}
}

// All lists the nodes.
func (q *Queue) All() []*Node { return append(q.Leading(ByBound, q.Waiting()), q.stack...) }

// Drain empties the queue, and returns what it held.
func (q *Queue) Drain() []*Node {
	nodes := q.All()
	*q = *NewQueue()
	return nodes
}
