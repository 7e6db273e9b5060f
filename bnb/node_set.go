package bnb

import (
	"cmp"

	"github.com/tidwall/btree"
)

// nodeSet orders nodes by a key. Ties go to the newer node, which lies nearer to the last one solved.
type nodeSet struct {
	tree *btree.BTreeG[rankedNode]
	key  func(*node) float64
}

// rankedNode repeats what orders a node, so that a comparison need not fetch it.
type rankedNode struct {
	key    float64
	serial int64
	node   *node
}

func newNodeSet(key func(*node) float64) nodeSet {
	before := func(a, b rankedNode) bool {
		if order := cmp.Compare(a.key, b.key); order != 0 {
			return order < 0
		}
		return a.serial > b.serial
	}
	return nodeSet{btree.NewBTreeGOptions(before, btree.Options{NoLocks: true}), key}
}

func (s nodeSet) size() int      { return s.tree.Len() }
func (s nodeSet) add(n *node)    { s.tree.Set(rankedNode{s.key(n), n.serial, n}) }
func (s nodeSet) remove(n *node) { s.tree.Delete(rankedNode{s.key(n), n.serial, n}) }

func (s nodeSet) first() *node {
	ranked, _ := s.tree.Min()
	return ranked.node
}

func (s nodeSet) last() *node {
	ranked, _ := s.tree.Max()
	return ranked.node
}

// leading returns the first nodes, at most count of them.
func (s nodeSet) leading(count int) []*node {
	var nodes []*node
	s.tree.Scan(func(ranked rankedNode) bool {
		if len(nodes) < count {
			nodes = append(nodes, ranked.node)
		}
		return len(nodes) < count
	})
	return nodes
}
