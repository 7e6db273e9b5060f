// Package observer is where a search tells of each step that removes points.
// The debug solution listens here, and so could a writer of proofs.
package observer

import (
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
)

// Observer hears one search. A nil node is the root. Slices are good only during the call.
type Observer interface {
	// Cut is a new cut, which holds at every node.
	Cut(cut *relax.Cut, origin string)
	// Nogood is a set of bounds that cannot all hold.
	Nogood(bounds []domain.Bound)
	// Tightened says that the bounds at a node have changed. An observer reads them in one batch from the domain's trail.
	Tightened(at *tree.Node, reason string)
	// Excluded is a branch that strong branching has removed from a node, with the bound that it proved there.
	Excluded(at *tree.Node, branch domain.Bound, bound float64)
	// Branched is a node and the children that replace it.
	Branched(n *tree.Node, children []*tree.Node)
	// Pruned is a node that is closed on its bound, which is +Inf if it is infeasible.
	Pruned(n *tree.Node)
}

// None is the observer of a search that nobody listens to.
type None struct{}

// Cut does nothing.
func (None) Cut(*relax.Cut, string) {}

// Nogood does nothing.
func (None) Nogood([]domain.Bound) {}

// Tightened does nothing.
func (None) Tightened(*tree.Node, string) {}

// Excluded does nothing.
func (None) Excluded(*tree.Node, domain.Bound, float64) {}

// Branched does nothing.
func (None) Branched(*tree.Node, []*tree.Node) {}

// Pruned does nothing.
func (None) Pruned(*tree.Node) {}
