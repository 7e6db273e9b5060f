package constraint

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// Logical returns the handlers for the logical constraints of a model as package linearize leaves it.
func Logical(m *mip.Model, d *domain.Domain, tolerances mip.Tolerances) (handlers []Handler) {
	b := bounds{d, tolerances}
	cliques, others := &packings{bounds: b}, &orderedSets{bounds: b}
	for _, set := range m.SOS {
		if IsPacking(m, set) {
			cliques.add(set)
		} else {
			others.sets = append(others.sets, set)
		}
	}
	if len(cliques.rows) > 0 {
		handlers = append(handlers, cliques)
	}
	if len(others.sets) > 0 {
		handlers = append(handlers, others)
	}
	if len(m.Indicators)+len(m.Semicontinuous) > 0 {
		handlers = append(handlers, newDisjunctions(m, b))
	}
	return handlers
}

// bounds compares a logical constraint's bounds with a node's.
type bounds struct {
	domain     *domain.Domain
	tolerances mip.Tolerances
}

// settled reports whether the node has b, or has fixed its column within the tolerance of it.
func (n bounds) settled(b domain.Bound) bool {
	return n.domain.Holds(b) || n.domain.Fixed(b.Col) && !n.domain.Refutes(b)
}

// miss returns by how much x misses b. It is 0 if that is round-off, which no branching can remove.
func (n bounds) miss(b domain.Bound, x []float64) float64 {
	if b.Admits(x, n.tolerances.Zero) || n.settled(b) {
		return 0
	}
	return math.Abs(x[b.Col] - b.Value)
}

// leaves reports whether a ray, which is any if nil, leads out of b.
func leaves(ray []float64, b domain.Bound) bool {
	return ray == nil || b.Upper && ray[b.Col] > 0 || !b.Upper && ray[b.Col] < 0
}

// disjunctions enforces pairs of bounds of which one must hold. An indicator's binary is off, or its column meets
// a side. A semicontinuous column is at 0, or has reached its range. The domain propagates and explains them as clauses.
type disjunctions struct {
	bounds
	pairs [][2]domain.Bound
}

func newDisjunctions(m *mip.Model, b bounds) *disjunctions {
	h := &disjunctions{bounds: b}
	for _, c := range m.Indicators {
		off, v := domain.Bound{Col: int32(c.If), Upper: c.Value == 1, Value: float64(1 - c.Value)}, c.Then.Terms[0].Var
		h.add(off, v, true, c.Then.Upper)
		h.add(off, v, false, c.Then.Lower)
	}
	for _, c := range m.Semicontinuous {
		if c.Lower > 0 {
			h.add(domain.Bound{Col: int32(c.Var), Upper: true}, c.Var, false, c.Lower)
		} else {
			h.add(domain.Bound{Col: int32(c.Var)}, c.Var, true, c.Upper)
		}
	}
	return h
}

// add pairs a bound with a side of column v.
func (h *disjunctions) add(either domain.Bound, v mip.Var, upper bool, side float64) {
	or := domain.Bound{Col: int32(v), Upper: upper, Value: side}
	switch {
	case math.IsInf(side, 0):
		return
	case !h.domain.Integer[v]:
	case upper:
		or.Value = math.Floor(side + h.tolerances.Feasibility)
	default:
		or.Value = math.Ceil(side - h.tolerances.Feasibility)
	}
	h.pairs = append(h.pairs, [2]domain.Bound{either, or})
	h.domain.AddClause([]domain.Bound{either, or}, true)
}

func (*disjunctions) Propagate([]*tree.Node) []Deduction { return nil }

func (*disjunctions) Rows() []*relax.Cut { return nil }

// Enforce branches on the pair whose nearer bound is furthest from x, and takes that bound first.
func (h *disjunctions) Enforce(x []float64) (e Enforcement) {
	h.domain.Work += 2 * int64(len(h.pairs))
	var worst [2]domain.Bound
	largest := 0.0
	for _, pair := range h.pairs {
		if pair[1].Admits(x, h.tolerances.Zero) {
			continue
		}
		first, second := h.miss(pair[0], x), h.miss(pair[1], x)
		if second < first {
			pair[0], pair[1] = pair[1], pair[0]
		}
		if miss := min(first, second); miss > largest {
			worst, largest = pair, miss
		}
	}
	if largest > 0 {
		e.Children = h.children(worst)
	}
	return e
}

func (h *disjunctions) Split(ray []float64) [][]domain.Bound {
	h.domain.Work += 2 * int64(len(h.pairs))
	for _, pair := range h.pairs {
		if !h.settled(pair[0]) && !h.settled(pair[1]) && (leaves(ray, pair[0]) || leaves(ray, pair[1])) {
			return h.children([2]domain.Bound{pair[1], pair[0]})
		}
	}
	return nil
}

// children gives each child one bound. If that is on an integer column, the other child gets its opposite.
func (h *disjunctions) children(pair [2]domain.Bound) [][]domain.Bound {
	children := [][]domain.Bound{{pair[0]}, {pair[1]}}
	for k, b := range pair {
		if h.domain.Integer[b.Col] {
			children[1-k] = append(children[1-k], h.domain.Opposite(b))
			break
		}
	}
	return children
}
