package tree

import (
	"slices"

	"github.com/whittle/whittle/internal/domain"
)

// A replay propagates only one in propagatedEvery of the depths above a node's parent. Each pass reads much the same rows.
const propagatedEvery = 5

// Propagator tightens the bounds of a domain. Its methods report whether any point is left.
type Propagator interface {
	Propagate() bool
	// RootIsStale reports whether something learnt waits for the domain to be at depth 0.
	RootIsStale() bool
	// RefreshRoot imposes that.
	RefreshRoot() bool
}

// Path leads from below the root to the node whose bounds a domain has.
type Path struct {
	domain        *domain.Domain
	propagator    Propagator
	nodes, replay []*Node
	// propagated says, for each node of the path, whether the domain was propagated at its depth.
	propagated []bool
}

// NewPath returns the path to the root.
func NewPath(d *domain.Domain, propagator Propagator) *Path {
	return &Path{domain: d, propagator: propagator}
}

// Nodes lists the path, deepest last.
func (p *Path) Nodes() []*Node { return p.nodes }

// Last returns the deepest node, or nil at the root.
func (p *Path) Last() *Node {
	if len(p.nodes) == 0 {
		return nil
	}
	return p.nodes[len(p.nodes)-1]
}

// MoveTo gives the domain the bounds of node n. It undoes the path up to the ancestor that n shares with
// the last node, and replays from there. It reports whether any point is left, and how many bounds followed from n's own.
func (p *Path) MoveTo(n *Node) (inferences int, feasible bool) {
	d, stale := p.domain, p.propagator.RootIsStale()
	shared := n
	p.replay = p.replay[:0]
	for shared.Depth > 0 && (stale || int(shared.Depth) > len(p.nodes) || p.nodes[shared.Depth-1] != shared || !p.propagated[shared.Depth-1]) {
		p.replay, shared = append(p.replay, shared), shared.Parent
	}
	d.Backtrack(int(shared.Depth))
	p.nodes, p.propagated = p.nodes[:shared.Depth], p.propagated[:shared.Depth]
	feasible = !stale || p.propagator.RefreshRoot()
	feasible = feasible && p.propagator.Propagate()
	for _, step := range slices.Backward(p.replay) {
		if !feasible {
			break
		}
		propagate := step.Depth >= n.Depth-1 || step.Depth%propagatedEvery == 0
		p.nodes, p.propagated = append(p.nodes, step), append(p.propagated, propagate)
		before := len(d.Trail())
		d.Decide(step.Branch)
		for _, b := range step.Bounds {
			d.Tighten(b)
		}
		if propagate || d.Failed() {
			feasible = p.propagator.Propagate()
		}
		inferences = len(d.Trail()) - before - 1
	}
	return inferences, feasible
}

// Replayed reports whether the last move had to impose the bounds of its node.
func (p *Path) Replayed() bool { return len(p.replay) > 0 }

// Impose adds bounds that hold throughout the deepest node.
func (p *Path) Impose(bounds ...domain.Bound) {
	if n := p.Last(); n != nil {
		n.Bounds = append(n.Bounds, bounds...)
	}
	for _, b := range bounds {
		p.domain.Tighten(b)
	}
}
