package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// componentSearch is a depth-first search over the integer columns that
// propagates, and prunes by the bounds' cost.
//
// With those fixed, each continuous column goes to the cheapest value that its
// bounds and the rows of no other continuous column allow. That point costs no
// more than any other, so it is the best if it is feasible. If it is not, only a
// linear program could tell, and its cost is kept as a doubt.
type componentSearch struct {
	model  *mip.Model
	domain *domain.Domain
	tol    mip.Tolerances
	// continuous lists those columns, and shared counts them in each row.
	continuous, shared []int32
	point              []float64
	activity           []safe.Sum

	best            []float64
	bestCost, doubt float64
}

func newComponentSearch(m *mip.Model, tol mip.Tolerances) *componentSearch {
	s := &componentSearch{
		model: m, domain: domain.New(m, m.Integer, tol.Feasibility/2), tol: tol,
		shared: make([]int32, m.NumRows()), activity: make([]safe.Sum, m.NumRows()),
		bestCost: math.Inf(1), doubt: math.Inf(1),
	}
	for j, integer := range m.Integer {
		if !integer {
			s.continuous = append(s.continuous, int32(j))
			rows, _ := m.Column(j)
			for _, i := range rows {
				s.shared[i]++
			}
		}
	}
	return s
}

// optimum returns a point that is proved optimal, or nil.
func (s *componentSearch) optimum() []float64 {
	if s.search(); s.domain.Work > maxTinyWork || s.doubt < s.bestCost {
		return nil
	}
	return s.best
}

func (s *componentSearch) search() {
	d, cost := s.domain, s.model.Cost
	if d.Work += int64(len(cost)); d.Work > maxTinyWork || !d.Propagate() {
		return
	}
	least, branch := 0.0, int32(none)
	for j, c := range cost {
		if c != 0 {
			least += min(c*d.Lower[j], c*d.Upper[j])
		}
		if d.Integer[j] && !d.Fixed(int32(j)) && (branch == none || math.Abs(c) > math.Abs(cost[branch])) {
			branch = int32(j)
		}
	}
	switch {
	case least >= min(s.bestCost, s.doubt):
	case branch == none:
		s.complete(least)
	default:
		cheap := domain.Bound{Col: branch, Upper: true, Value: math.Floor((d.Lower[branch] + d.Upper[branch]) / 2)}
		if cost[branch] < 0 {
			cheap = d.Opposite(cheap)
		}
		depth := d.Depth()
		for _, b := range [2]domain.Bound{cheap, d.Opposite(cheap)} {
			d.Decide(b)
			s.search()
			d.Backtrack(depth)
		}
	}
}

// complete places the continuous columns, given that no point with these integers costs less than least.
func (s *componentSearch) complete(least float64) {
	m := s.model
	if len(s.continuous) > 0 {
		s.domain.Work += 3 * int64(m.NumNonzeros())
	}
	s.point = append(s.point[:0], s.domain.Lower...)
	clear(s.activity)
	for j, integer := range m.Integer {
		if integer {
			s.addToActivity(j)
		}
	}
	for _, j := range s.continuous {
		s.point[j] = s.cheapestValue(int(j))
	}
	for _, j := range s.continuous {
		s.addToActivity(int(j))
	}
	switch cost := m.Objective(s.point); {
	case !isFinite(cost):
		s.doubt = least
	case !s.isFeasible():
		s.doubt = min(s.doubt, max(least, cost))
	case cost < s.bestCost:
		s.best, s.bestCost = append(s.best[:0], s.point...), cost
	}
}

func (s *componentSearch) addToActivity(j int) {
	rows, values := s.model.Column(j)
	for k, i := range rows {
		s.activity[i].AddProduct(values[k], s.point[j])
	}
}

func (s *componentSearch) cheapestValue(j int) float64 {
	m := s.model
	bounds := interval{m.ColLower[j], m.ColUpper[j]}
	allowed := bounds
	rows, values := m.Column(j)
	for k, i := range rows {
		if s.shared[i] == 1 && math.Abs(values[k]) >= leastImplying {
			allowed = allowed.intersect(s.room(int(i)).over(values[k]))
		}
	}
	if m.Cost[j] == 0 {
		return bounds.clamp(allowed.smallestEnd())
	}
	return bounds.clamp(allowed.end(m.Cost[j] < 0))
}

// room returns the sides of row i less its activity.
func (s *componentSearch) room(i int) interval {
	less := func(side float64) float64 {
		if !isFinite(side) {
			return side
		}
		rest := s.activity[i].Neg()
		rest.Add(side)
		return rest.Value()
	}
	return interval{less(s.model.RowLower[i]), less(s.model.RowUpper[i])}
}

// isFeasible allows the rows of continuous columns round-off alone, so that no cost is gained
// from the tolerance. The others are checked too, since propagation errs towards keeping a point.
func (s *componentSearch) isFeasible() bool {
	for i := range s.activity {
		margin := s.tol.Zero
		if s.shared[i] == 0 {
			margin = s.tol.Feasibility
		}
		if room := s.room(i); max(room.lower, -room.upper) > margin {
			return false
		}
	}
	return true
}
