// Package tree holds the nodes of a branch-and-bound tree: the open ones, the
// order in which they are taken, and the path to the one in hand.
package tree

import (
	"unsafe"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
)

// Node is a subproblem as plain data: its parent's bounds, a branching, and what was deduced there.
type Node struct {
	Parent *Node
	Branch domain.Bound
	// Bounds hold throughout the node. The first Decided of them belong to its branching, and the rest were deduced.
	Bounds []domain.Bound
	// Bound is an objective that nothing here beats. Estimate guesses the best solution's.
	Bound, Estimate float64
	// Objective is that of the node's LP once it has branched.
	Objective float64
	// Distance is how far the branching moved the parent's solution, until the pseudocosts have been told.
	Distance float64
	// Start is the parent's warm start, or nil.
	Start          *relax.Start
	Depth, Decided int32
	// serial breaks ties in the queue.
	serial int64
}

// Child returns a node below n, branched on by one bound or more.
func (n *Node) Child(branch domain.Bound, more ...domain.Bound) *Node {
	return &Node{
		Parent: n, Depth: n.Depth + 1, Branch: branch, Bounds: append([]domain.Bound(nil), more...), Decided: int32(len(more)),
		Bound: n.Bound, Estimate: n.Estimate,
	}
}

// Raise notes another objective that nothing in the node beats.
func (n *Node) Raise(bound float64) { n.Bound = max(n.Bound, bound) }

// Admits reports whether x meets the branchings down to n, give or take a tolerance. A nil node is the root.
func (n *Node) Admits(x []float64, tolerance float64) bool {
	for ; n != nil && n.Depth > 0; n = n.Parent {
		if !n.Branch.Admits(x, tolerance) {
			return false
		}
		for _, b := range n.Bounds[:n.Decided] {
			if !b.Admits(x, tolerance) {
				return false
			}
		}
	}
	return true
}

// bytes returns the memory that an open node keeps alive: itself, its places in the queue, and about one ancestor.
func (n *Node) bytes() int64 {
	const queueEntries = 128
	size := 2*int(unsafe.Sizeof(*n)) + queueEntries + n.Start.Bytes() + int(n.Decided)*int(unsafe.Sizeof(n.Branch))
	if n.Parent != nil {
		size += cap(n.Parent.Bounds) * int(unsafe.Sizeof(n.Branch))
	}
	return int64(size)
}
