package cuts

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/network"
	"github.com/whittle/whittle/internal/safe"
)

// networkCuts finds the fixed-charge networks among the rows, and has paths and node sets around each demand separated.
type networkCuts struct {
	networks []*flowNetwork
	detected bool
	paths    flowPath
	sets     connectivity
}

// flowNetwork is a network with what a round knows of it.
type flowNetwork struct {
	*network.Network
	*network.MinCut
	// demand is the least net inflow of each node, with each flow measured from its lower bound.
	demand []float64
	// sinks lists the nodes whose demand is positive.
	sinks []int32
}

func (*networkCuts) Name() string { return "network" }

func (s *networkCuts) Separate(ctx context.Context, r *Round) {
	if !s.detected {
		s.detect(r)
	}
	r.random.Shuffle(len(s.networks), func(a, b int) { s.networks[a], s.networks[b] = s.networks[b], s.networks[a] })
	for _, f := range s.networks {
		if r.spent(ctx) {
			return
		}
		f.survey(r)
		for _, sink := range f.sinks {
			if !r.spent(ctx) {
				s.paths.separate(r, f, sink)
				s.sets.separate(r, f, sink)
			}
		}
	}
}

func (s *networkCuts) detect(r *Round) {
	s.detected = true
	r.Work += 2 * r.problem.Size()
	for _, found := range network.Find(r.problem) {
		for _, n := range [...]*network.Network{found, found.Reversed()} {
			s.networks = append(s.networks, &flowNetwork{Network: n, MinCut: network.NewMinCut(n), demand: make([]float64, len(n.Nodes))})
		}
	}
}

// survey sets the demands, sources and capacities, and lists the sinks in random order.
func (f *flowNetwork) survey(r *Round) {
	f.demand[network.Outside], f.sinks = 0, f.sinks[:0]
	for v := network.Outside + 1; v < len(f.Nodes); v++ {
		lower, upper := f.netInflow(r, &f.Nodes[v])
		f.demand[v] = lower
		f.demand[network.Outside] -= upper
	}
	least := math.Inf(1)
	for v, demand := range f.demand {
		if f.Source[v] = demand < -atBound; demand > atBound {
			f.sinks, least = append(f.sinks, int32(v)), min(least, demand)
		}
	}
	for a, arc := range f.Arcs {
		share, controlled := r.opening(arc.Col)
		if !controlled {
			share = max(r.x[arc.Col]-r.lower[arc.Col], 0) / least
		}
		f.Capacity[a] = creep + share
	}
	r.random.Shuffle(len(f.sinks), func(a, b int) { f.sinks[a], f.sinks[b] = f.sinks[b], f.sinks[a] })
	r.Work += int64(10 * (len(f.Arcs) + len(f.Nodes)))
}

func (f *flowNetwork) netInflow(r *Round, v *network.Node) (lower, upper float64) {
	shift := 0.0
	for _, a := range v.In {
		shift -= r.lower[f.Arcs[a].Col]
	}
	for _, a := range v.Out {
		shift += r.lower[f.Arcs[a].Col]
	}
	lower, upper = v.Weight*r.lower[r.cols+v.Row], v.Weight*r.upper[r.cols+v.Row]
	return min(lower, upper) + shift, max(lower, upper) + shift
}

// opening returns the value of the integer that lets flow j through, if there is one. That may be the flow itself.
func (r *Round) opening(j int32) (share float64, controlled bool) {
	if at := r.above[j].at; at >= 0 && r.lower[j] < r.upper[j] {
		if via := r.problem.Above[j][at]; via.Slope != 0 {
			return max(via.At(r.x)-r.lower[j], 0) / math.Abs(via.Slope), true
		}
	}
	return max(r.x[j]-r.lower[j], 0), r.integral[j]
}

// addSide adds to a side that of a multiple of row i, and reports whether it is finite.
func (r *Round) addSide(side *safe.Sum, i int32, weight float64) bool {
	own := r.least(r.cols+i, -weight)
	if math.IsInf(own, 0) {
		return false
	}
	side.AddProduct(weight, own)
	side.AddProduct(math.Abs(weight), r.noise[r.cols+i])
	return true
}

// addFlow adds coef·x[j] to the round's cut. An outflow, whose coefficient is positive, goes to its
// lower bound. An inflow goes to its variable bound, if it has one and that is wanted.
func (r *Round) addFlow(j int32, coef safe.Sum, byOpening bool) bool {
	cut := r.cut
	cut.Side.AddProduct(math.Abs(coef.Value()), r.noise[j])
	switch {
	case coef.Value() > -0.5:
		return cut.Side.Drop(coef, r.lower[j], r.upper[j]) || coef.Value() < 0.5 && r.dropRoundOff(&cut.Side, j, coef)
	case byOpening && r.above[j].at >= 0 && r.lower[j] < r.upper[j]:
		via := r.problem.Above[j][r.above[j].at]
		cut.AddScaled(via.By, coef, via.Slope)
		cut.Side.AddScaled(coef, -via.Constant)
	default:
		cut.AddScaled(j, coef, 1)
	}
	return true
}
