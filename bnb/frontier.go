package bnb

import (
	"math"
	"slices"
)

// frontier holds the open nodes: those of the running plunge on a stack, the rest in two orders.
type frontier struct {
	stack               []*node
	byBound, byEstimate nodeSet
	bytes               int64
}

func newFrontier() frontier {
	return frontier{
		byBound:    newNodeSet(func(n *node) float64 { return n.bound }),
		byEstimate: newNodeSet(func(n *node) float64 { return n.bound + n.estimate }),
	}
}

func (f *frontier) size() int { return len(f.stack) + f.waiting() }

// waiting returns the number of nodes outside the plunge.
func (f *frontier) waiting() int { return f.byBound.size() }

func (f *frontier) push(n *node) {
	f.stack = append(f.stack, n)
	f.bytes += n.bytes()
}

func (f *frontier) top() *node { return f.stack[len(f.stack)-1] }

func (f *frontier) pop() *node {
	n := f.top()
	f.stack[len(f.stack)-1] = nil
	f.stack = f.stack[:len(f.stack)-1]
	f.bytes -= n.bytes()
	return n
}

// shelve moves the top of the stack to the waiting nodes.
func (f *frontier) shelve() { f.put(f.pop()) }

// shelveOlderHalf does so with the bottom of the stack, where the subtrees are largest.
func (f *frontier) shelveOlderHalf() {
	half := len(f.stack) / 2
	for _, n := range f.stack[:half] {
		f.bytes -= n.bytes()
		f.put(n)
	}
	f.stack = slices.Delete(f.stack, 0, half)
}

// put adds a waiting node.
func (f *frontier) put(n *node) {
	f.bytes += n.bytes()
	f.byBound.add(n)
	f.byEstimate.add(n)
}

// take removes a waiting node.
func (f *frontier) take(n *node) *node {
	f.byBound.remove(n)
	f.byEstimate.remove(n)
	f.bytes -= n.bytes()
	return n
}

// bound returns the least bound of any open node.
func (f *frontier) bound() float64 {
	least := math.Inf(1)
	if f.waiting() > 0 {
		least = f.byBound.first().bound
	}
	for _, n := range f.stack {
		least = min(least, n.bound)
	}
	return least
}

func (f *frontier) all() []*node { return append(f.byBound.leading(f.waiting()), f.stack...) }

// drain empties the frontier, and returns what it held.
func (f *frontier) drain() []*node {
	nodes := f.all()
	*f = newFrontier()
	return nodes
}
