package tree

import (
	"cmp"

	"github.com/emirpasic/gods/v2/trees/redblacktree"
)

// Order is a way to rank open nodes. The least comes first.
type Order int

// The orders.
const (
	ByBound Order = iota
	// ByEstimate weighs the estimate and the bound equally.
	ByEstimate
)

// Key returns what the order ranks a node by.
func (o Order) Key(n *Node) float64 {
	if o == ByBound {
		return n.Bound
	}
	return n.Bound + n.Estimate
}

// rank repeats what orders a node, so that a comparison need not fetch it.
type rank struct {
	key    float64
	serial int64
}

// compareRanks gives a tie to the newer node, which lies nearer to the last one solved.
func compareRanks(a, b rank) int {
	if order := cmp.Compare(a.key, b.key); order != 0 {
		return order
	}
	return cmp.Compare(b.serial, a.serial)
}

// ranking is a set of nodes in one order.
type ranking struct {
	order Order
	nodes *redblacktree.Tree[rank, *Node]
}

func newRanking(order Order) ranking {
	return ranking{order, redblacktree.NewWith[rank, *Node](compareRanks)}
}

func (r ranking) add(n *Node)    { r.nodes.Put(rank{r.order.Key(n), n.serial}, n) }
func (r ranking) remove(n *Node) { r.nodes.Remove(rank{r.order.Key(n), n.serial}) }
func (r ranking) first() *Node   { return r.nodes.Left().Value }
func (r ranking) last() *Node    { return r.nodes.Right().Value }

// leading returns the first nodes, at most count of them.
func (r ranking) leading(count int) []*Node {
	var nodes []*Node
	for each := r.nodes.Iterator(); len(nodes) < count && each.Next(); {
		nodes = append(nodes, each.Value())
	}
	return nodes
}
