package bnb

import (
	"slices"
	"unsafe"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
)

// node is a subproblem as plain data: its parent's bounds, one branching, and what was deduced there.
type node struct {
	parent  *node
	branch  domain.Bound
	deduced []domain.Bound
	// bound is an objective that nothing here beats; estimate guesses the best solution's.
	bound, estimate float64
	// objective is that of the node's LP once it has branched. distance is how
	// far the branching moved the parent's solution, until the pseudocosts have been told.
	objective, distance float64
	start               *relax.Start
	serial              int64
	depth               int32
}

// bytes returns the memory that an open node keeps alive: itself, its places in the frontier, and about one ancestor.
func (n *node) bytes() int64 {
	const frontierEntries = 128
	size := 2*int(unsafe.Sizeof(*n)) + frontierEntries + n.start.Bytes()
	if n.parent != nil {
		size += cap(n.parent.deduced) * int(unsafe.Sizeof(n.branch))
	}
	return int64(size)
}

// impose adds a bound that holds throughout node n, which must be the current one.
func (s *search) impose(n *node, b domain.Bound) {
	if n.depth > 0 {
		n.deduced = append(n.deduced, b)
	}
	s.domain.Tighten(b)
}

// moveTo gives the domain the bounds of node n, by undoing to the ancestor that
// it shares with the last node and replaying from there. It reports whether they stand.
func (s *search) moveTo(n *node) bool {
	replay, shared := s.replay[:0], n
	for shared.depth > 0 && (s.rootStale || int(shared.depth) > len(s.path) || s.path[shared.depth-1] != shared) {
		replay, shared = append(replay, shared), shared.parent
	}
	s.replay = replay
	s.domain.Backtrack(int(shared.depth))
	s.path = s.path[:shared.depth]
	if s.rootStale && !s.refreshRoot() || !s.Propagate() {
		return false
	}
	for _, step := range slices.Backward(replay) {
		s.path = append(s.path, step)
		before := len(s.domain.Trail())
		s.domain.Decide(step.branch)
		for _, b := range step.deduced {
			s.domain.Tighten(b)
		}
		if !s.Propagate() {
			return false
		}
		if step == n {
			s.costs.ObserveInferences(n.branch, len(s.domain.Trail())-before-1)
		}
	}
	return true
}
