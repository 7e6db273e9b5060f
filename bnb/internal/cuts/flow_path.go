package cuts

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/network"
	"github.com/whittle/whittle/internal/safe"
)

// maxPathNodes is the longest path that is followed.
const maxPathNodes = 60

// flowPath separates the (l,S) inequalities of lot sizing (Barany, Van Roy and Wolsey, 1984), on any path of a network.
// What enters a node of the path from the side can serve only the demand d from there to the path's end.
// So each such flow counts as itself or as d·y, whichever is less, and together they must meet the whole path's demand.
type flowPath struct {
	// stops runs from the sink against the flow.
	stops []stop
}

type stop struct {
	node int32
	// arc is the inflow that the path follows, or -1.
	arc int32
	// demand is that from the node to the sink.
	demand float64
}

func (s *flowPath) separate(r *Round, f *flowNetwork, sink int32) {
	length := s.walk(r, f, sink)
	if length < 2 {
		return // one node is a set
	}
	s.stops[length-1].arc = -1
	r.cut.Clear()
	for k := range s.stops[:length] {
		if !s.addStop(r, f, k) {
			return
		}
	}
	r.propose(0)
}

// walk follows the largest inflows back from a sink, and returns the length at which the cut is deepest, or 0.
func (s *flowPath) walk(r *Round, f *flowNetwork, sink int32) (length int) {
	s.stops = s.stops[:0]
	demand, served, deepest := 0.0, 0.0, minEfficacy
	for v := sink; v != network.Outside && !f.Source[v] && len(s.stops) < maxPathNodes; {
		demand += f.demand[v]
		next, flow, worth := int32(-1), atBound, 0.0
		for _, a := range f.Nodes[v].In {
			j, from := f.Arcs[a].Col, f.Arcs[a].From
			own := r.inflowWorth(j, demand)
			if served += own; r.x[j]-r.lower[j] > flow && from != network.Outside && !slices.ContainsFunc(s.stops, func(t stop) bool { return t.node == from }) {
				next, flow, worth = a, r.x[j]-r.lower[j], own
			}
		}
		r.Work += int64(8*len(f.Nodes[v].In) + len(s.stops))
		s.stops = append(s.stops, stop{v, next, demand})
		if depth := (demand - served) / demand; depth > deepest {
			length, deepest = len(s.stops), depth
		}
		if next < 0 {
			break
		}
		v, served = f.Arcs[next].From, served-worth
	}
	return length
}

// inflowWorth returns what flow j counts for, if it can serve so much demand.
func (r *Round) inflowWorth(j int32, demand float64) float64 {
	flow := r.x[j] - r.lower[j]
	if share, controlled := r.opening(j); controlled {
		return min(flow, share*demand)
	}
	return flow
}

// addStop adds the balance of one more node to the round's cut, and lowers the new coefficients to the demand so far.
func (s *flowPath) addStop(r *Round, f *flowNetwork, k int) bool {
	t, node := s.stops[k], f.Nodes[s.stops[k].node]
	isOnPath := func(j int32, k int) bool { return k >= 0 && s.stops[k].arc >= 0 && f.Arcs[s.stops[k].arc].Col == j }
	index, value := r.problem.Rows.Line(int(node.Row))
	for p, j := range index {
		var coef safe.Sum
		coef.AddProduct(-node.Weight, value[p])
		share, _ := r.opening(j)
		if isOnPath(j, k) || isOnPath(j, k-1) {
			r.cut.AddScaled(j, coef, 1)
		} else if !r.addFlow(j, coef, share*t.demand <= r.x[j]-r.lower[j]+atBound) {
			return false
		}
	}
	r.Work += int64(8 * (len(index) + len(r.cut.Index)))
	if !r.addSide(&r.cut.Side, node.Row, -node.Weight) {
		return false
	}
	if t.arc >= 0 {
		r.clipIntegers(f.Arcs[t.arc].Col)
	}
	return true
}

// clipIntegers is tighten for a cut that is still being summed. It spares one column, which is to cancel.
func (r *Round) clipIntegers(spared int32) {
	cut := r.cut
	violation, magnitude := cut.Side.Neg(), 0.0
	for _, j := range cut.Index {
		if coef := cut.Coef(j); !coef.IsZero() {
			worst := r.least(j, -coef.Value())
			if math.IsInf(worst, 0) || math.Abs(coef.Value()) <= cancelled*coef.Size() {
				return
			}
			violation.AddScaled(coef, worst)
			violation.AddProduct(math.Abs(coef.Value()), r.noise[j])
			magnitude += math.Abs(coef.Value()) * max(math.Abs(worst), 1)
		}
	}
	excess := violation.Upper()
	if !(excess > minCoefficient*magnitude) {
		return
	}
	for _, j := range cut.Index {
		coef := cut.Coef(j)
		if surplus := safe.AddDown(max(coef.Lower(), -coef.Upper()), -excess); r.integral[j] && j != spared && surplus > 0 {
			change := math.Copysign(surplus, -coef.Value())
			cut.Add(j, change, 1)
			cut.Side.AddProduct(change, r.least(j, -coef.Value()))
		}
	}
}
