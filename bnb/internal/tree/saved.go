package tree

import (
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/seq"
)

// Save lists open nodes with their ancestors, each once. Warm starts are left behind.
func Save(open []*Node) []saved.Node {
	var list []saved.Node
	var missing []*Node
	place := make(map[*Node]int32, 2*len(open))
	for _, leaf := range open {
		parent := int32(-1)
		for n := leaf; n != nil; n = n.Parent {
			if at, listed := place[n]; listed {
				parent = at
				break
			}
			missing = append(missing, n)
		}
		for ; len(missing) > 0; missing = missing[:len(missing)-1] {
			n := missing[len(missing)-1]
			list = append(list, saved.Node{
				Parent: parent, Open: n == leaf, Branch: saved.Bound(n.Branch), Deduced: SaveBounds(n.Bounds),
				Bound: n.Bound, Estimate: n.Estimate, Objective: n.Objective, Distance: n.Distance, Decided: n.Decided,
			})
			parent = int32(len(list) - 1)
			place[n] = parent
		}
	}
	return list
}

// Load returns the open nodes of a valid list.
func Load(list []saved.Node) (open []*Node) {
	nodes := make([]*Node, len(list))
	for k, in := range list {
		n := &Node{Bound: in.Bound, Estimate: in.Estimate, Objective: in.Objective}
		if in.Parent >= 0 {
			n.Parent, n.Depth = nodes[in.Parent], nodes[in.Parent].Depth+1
			n.Branch, n.Bounds, n.Distance = domain.Bound(in.Branch), LoadBounds(in.Deduced), in.Distance
			n.Decided = in.Decided
		}
		nodes[k] = n
		if in.Open {
			open = append(open, n)
		}
	}
	return open
}

// SaveBounds returns bounds as plain data.
func SaveBounds(bounds []domain.Bound) []saved.Bound {
	return seq.Map(bounds, func(b domain.Bound) saved.Bound { return saved.Bound(b) })
}

// LoadBounds undoes SaveBounds.
func LoadBounds(bounds []saved.Bound) []domain.Bound {
	return seq.Map(bounds, func(b saved.Bound) domain.Bound { return domain.Bound(b) })
}
