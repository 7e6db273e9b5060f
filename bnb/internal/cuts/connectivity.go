package cuts

import (
	"github.com/whittle/whittle/bnb/internal/network"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// A set of nodes gives a cut if the arcs into it are open by less than connected in all.
	connected = 0.99
	// maxNestedCuts is the most cuts around one node in a round.
	maxNestedCuts = 8
	// creep is added to each capacity, so that of the least cuts one with few arcs is found.
	creep = 1e-6
)

// connectivity separates the directed cuts of a fixed-charge network (Ortega and Wolsey, 2003). A set of nodes
// that needs d must get it over the arcs that enter it. With x ≤ u·y on each, that is Σ min(u, d)·y ≥ d.
// The set is the far side of a least cut between the supplies and one demand, with y for capacities.
type connectivity struct {
	// sum says that the outflow of the set, less its inflow, is at most -d.
	sum *safe.Row
}

func (s *connectivity) separate(r *Round, f *flowNetwork, sink int32) {
	before := f.Work
	f.Begin(sink)
	for range maxNestedCuts {
		inside := f.Next(connected)
		if inside == nil {
			break
		}
		if s.addBalances(r, f, inside) && s.keepInflows(r) {
			r.propose(0) // which lowers the coefficients to d
		}
		if !f.Open() {
			break
		}
	}
	r.Work += f.Work - before
}

func (s *connectivity) addBalances(r *Round, f *flowNetwork, inside []int32) bool {
	if s.sum == nil {
		s.sum = safe.NewRow(int(r.cols))
	}
	s.sum.Clear()
	ok := true
	if !f.Inside(network.Outside) {
		for _, v := range inside {
			ok = ok && s.addRow(r, f.Nodes[v].Row, -f.Nodes[v].Weight)
		}
		return ok
	}
	for v, node := range f.Nodes {
		ok = ok && (f.Inside(int32(v)) || s.addRow(r, node.Row, node.Weight))
	}
	return ok
}

func (s *connectivity) addRow(r *Round, i int32, weight float64) bool {
	index, value := r.problem.Rows.Line(int(i))
	s.sum.AddLine(index, value, weight)
	r.Work += int64(4 * len(index))
	return r.addSide(&s.sum.Side, i, weight)
}

// keepInflows makes the sum the round's cut, over the openings of the inflows.
func (s *connectivity) keepInflows(r *Round) bool {
	r.cut.Clear()
	r.cut.Side = s.sum.Side
	r.Work += int64(4 * len(s.sum.Index))
	for _, j := range s.sum.Index {
		if coef := s.sum.Coef(j); !coef.IsZero() && !r.addFlow(j, coef, true) {
			return false
		}
	}
	return true
}
