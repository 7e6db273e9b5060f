package observer

import (
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// margin is how far the debug solution, itself only feasible within the tolerance, may violate a deduction.
const margin = 1e-4

// DebugSolution watches over a known optimum. Until the incumbent is as good, no step may exclude it.
type DebugSolution struct {
	Point  []float64
	Model  *mip.Model
	Domain *domain.Domain
	// Wanted reports whether a solution with this objective is still searched for.
	Wanted func(objective float64) bool
	// Lost is told the step that excluded the point.
	Lost func(step string)
}

// Live reports whether the point must still be kept.
func (s *DebugSolution) Live() bool { return s.Wanted(s.Model.Objective(s.Point)) }

func (s *DebugSolution) liveIn(n *tree.Node) bool { return s.Live() && n.Admits(s.Point, margin) }

// Cut checks that the point meets a cut.
func (s *DebugSolution) Cut(cut *relax.Cut, origin string) {
	if s.Live() && sparse.Dot(cut.Index, cut.Value, s.Point) > cut.Side+margin {
		s.Lost("a cut from " + origin)
	}
}

// Nogood checks that the point breaks one of the bounds.
func (s *DebugSolution) Nogood(bounds []domain.Bound) {
	escapes := func(b domain.Bound) bool { return s.Domain.Opposite(b).Admits(s.Point, margin) }
	if s.Live() && !slices.ContainsFunc(bounds, escapes) {
		s.Lost("a conflict")
	}
}

// Tightened checks that the point, if it belongs to the node, is within its bounds.
func (s *DebugSolution) Tightened(at *tree.Node, reason string) {
	if !s.liveIn(at) {
		return
	}
	d := s.Domain
	if d.Failed() {
		s.Lost(reason)
	}
	for j, v := range s.Point {
		if room := margin * max(1, math.Abs(v)*1e-3); v < d.Lower[j]-room || v > d.Upper[j]+room {
			s.Lost(fmt.Sprintf("%s, on column %s,", reason, s.Model.ColName(j)))
		}
	}
}

// Excluded checks that the point is not in the branch.
func (s *DebugSolution) Excluded(at *tree.Node, branch domain.Bound, bound float64) {
	if s.liveIn(at) && branch.Admits(s.Point, margin) {
		s.Lost(fmt.Sprintf("strong branching, with the bound %v,", bound))
	}
}

// Branched checks that the point, if it belongs to the node, belongs to a child.
func (s *DebugSolution) Branched(n *tree.Node, children []*tree.Node) {
	if s.liveIn(n) && !slices.ContainsFunc(children, s.liveIn) {
		s.Lost("a branching")
	}
}

// Pruned checks that the point is not in the node.
func (s *DebugSolution) Pruned(n *tree.Node) {
	if s.liveIn(n) {
		s.Lost(fmt.Sprintf("closing a node with the bound %v", n.Bound))
	}
}
