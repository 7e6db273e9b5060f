package tree

import (
	"math"

	"github.com/whittle/whittle/internal/params"
)

// Tree is one thread's part of a search tree, with its rule for node selection: plunges that start at
// the best estimate, and now and then at the best bound (Achterberg, "Constraint Integer Programming", 2007).
type Tree struct {
	*Queue
	// Done is the share of the tree that is closed, counting each child as half of its parent.
	Done float64
	// Away is what other threads or processes hold of the same tree.
	Away Away
	// Solved is the node whose LP the solver last held.
	Solved *Node

	params      *params.Set
	memoryLimit int64
	// frugal is set once the memory of the whole process is short.
	frugal      bool
	plunges     int
	plungeNodes int
}

// Away describes open nodes that are not in a queue.
type Away struct {
	// Nodes lists them. It is nil if there are none.
	Nodes func() []*Node
	Count int
	Bytes int64
	// Done is the share of the tree that is counted as closed elsewhere.
	Done float64
}

// Selection says why a node was taken.
type Selection int

// The selections.
const (
	Plunge Selection = iota
	BestEstimate
	BestBound
)

// New returns a tree with no nodes. A memory limit of 0 is none.
func New(p *params.Set, memoryLimit int64) *Tree {
	return &Tree{Queue: NewQueue(), params: p, memoryLimit: memoryLimit}
}

// Select takes the next node from the queue, which must have one. It goes on with the plunge while its
// nodes are promising, and otherwise starts another. bound and cutoff are those of the whole search.
func (t *Tree) Select(bound, cutoff float64) (*Node, Selection) {
	for t.top() != nil {
		if t.worthPlunging(t.top(), bound, cutoff) {
			t.plungeNodes++
			return t.pop(), Plunge
		}
		t.shelve()
	}
	t.plunges++
	t.plungeNodes = 0
	if t.fromBestBound() {
		return t.Take(t.First(ByBound)), BestBound
	}
	return t.Take(t.First(ByEstimate)), BestEstimate
}

func (t *Tree) fromBestBound() bool { return t.plunges%t.params.Tree.BestBoundEvery == 0 }

func (t *Tree) worthPlunging(n *Node, bound, cutoff float64) bool {
	p := &t.params.Tree
	switch {
	case t.frugal || t.memoryPast(p.DepthFirstShare):
		return true
	case n.Parent == nil:
		return false
	case n.Parent == t.Solved && !t.fromBestBound():
		return true
	}
	return t.plungeNodes < p.MaxPlunge && n.Bound <= bound+p.PlungeShare*(cutoff-bound)
}

// Plunges returns how many plunges have started.
func (t *Tree) Plunges() int { return t.plunges }

// StartsPlunge reports whether the last node selected is the first of its plunge.
func (t *Tree) StartsPlunge() bool { return t.plungeNodes == 0 }

// MarkDone counts a closed node's subtree as done.
func (t *Tree) MarkDone(n *Node) { t.Done += math.Ldexp(1, -int(n.Depth)) }

// KeepsWarmStarts reports whether there is room for new nodes to keep their parent's basis.
func (t *Tree) KeepsWarmStarts() bool { return !t.frugal && t.Bytes() < t.params.Tree.WarmStartBytes }

// SaveMemory drops the warm starts, and makes the search depth-first from now on. It reports whether that is new.
func (t *Tree) SaveMemory() bool {
	if t.frugal {
		return false
	}
	t.frugal = true
	t.dropWarmStarts()
	return true
}

// OutOfMemory reports whether the open nodes take more than their limit.
func (t *Tree) OutOfMemory() bool { return t.memoryPast(1) }

func (t *Tree) memoryPast(share float64) bool {
	return t.memoryLimit > 0 && float64(t.Bytes()+t.Away.Bytes) > share*float64(t.memoryLimit)
}

// Open lists the open nodes, wherever they are.
func (t *Tree) Open() []*Node {
	if t.Away.Nodes == nil {
		return t.All()
	}
	return append(t.All(), t.Away.Nodes()...)
}
