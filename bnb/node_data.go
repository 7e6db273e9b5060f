package bnb

import (
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/internal/domain"
)

// savedNodes lists open nodes with their ancestors, each once. Warm starts are left behind.
func savedNodes(open []*node) []saved.Node {
	var list []saved.Node
	var missing []*node
	place := make(map[*node]int32, 2*len(open))
	for _, leaf := range open {
		parent := int32(-1)
		for n := leaf; n != nil; n = n.parent {
			if at, listed := place[n]; listed {
				parent = at
				break
			}
			missing = append(missing, n)
		}
		for ; len(missing) > 0; missing = missing[:len(missing)-1] {
			n := missing[len(missing)-1]
			list = append(list, saved.Node{
				Parent: parent, Open: n == leaf, Branch: saved.Bound(n.branch), Deduced: savedBounds(n.deduced),
				Bound: n.bound, Estimate: n.estimate, Objective: n.objective, Distance: n.distance,
			})
			parent = int32(len(list) - 1)
			place[n] = parent
		}
	}
	return list
}

// loadedNodes returns the open nodes of a valid list.
func loadedNodes(list []saved.Node) (open []*node) {
	nodes := make([]*node, len(list))
	for k, in := range list {
		n := &node{bound: in.Bound, estimate: in.Estimate, objective: in.Objective}
		if in.Parent >= 0 {
			n.parent, n.depth = nodes[in.Parent], nodes[in.Parent].depth+1
			n.branch, n.deduced, n.distance = domain.Bound(in.Branch), loadedBounds(in.Deduced), in.Distance
		}
		if nodes[k] = n; in.Open {
			open = append(open, n)
		}
	}
	return open
}

func savedBounds(bounds []domain.Bound) []saved.Bound {
	return convert(bounds, func(b domain.Bound) saved.Bound { return saved.Bound(b) })
}

func loadedBounds(bounds []saved.Bound) []domain.Bound {
	return convert(bounds, func(b saved.Bound) domain.Bound { return domain.Bound(b) })
}

func convert[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for k, v := range from {
		to[k] = f(v)
	}
	return to
}
