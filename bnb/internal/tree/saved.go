package tree

import (
	"iter"
	"slices"

	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/seq"
)

// Save lists open nodes with their ancestors, each once. Warm starts are left behind.
func Save(open []*Node) []saved.Node { return slices.Collect(Saved(open)) }

// Saved yields what Save lists.
func Saved(open []*Node) iter.Seq[saved.Node] {
	return func(yield func(saved.Node) bool) {
		var missing []*Node
		place, count := make(map[*Node]int32, len(open)), int32(0)
		for _, leaf := range open {
			parent := int32(-1)
			missing = missing[:0]
			for n := leaf; n != nil; n = n.Parent {
				if at, listed := place[n]; listed {
					parent = at
					break
				}
				missing = append(missing, n)
			}
			for _, n := range slices.Backward(missing) {
				if !yield(n.saved(parent, n == leaf)) {
					return
				}
				place[n], parent = count, count
				count++
			}
		}
	}
}

func (n *Node) saved(parent int32, open bool) saved.Node {
	return saved.Node{
		Parent: parent, Open: open, Branch: saved.Bound(n.Branch), Deduced: SaveBounds(n.Bounds),
		Bound: n.Bound, Estimate: n.Estimate, Objective: n.Objective, Distance: n.Distance, Decided: n.Decided,
	}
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
