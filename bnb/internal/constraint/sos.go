package constraint

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// orderedSets enforces special ordered sets. It branches by making one end of a set zero, or the other
// (Beale and Tomlin, "Special facilities in a general mathematical programming system", 1970).
type orderedSets struct {
	bounds
	sets []mip.SOS

	deductions []Deduction
	sizes      []float64
}

// atZero returns the two bounds that hold a column at 0.
func atZero(v mip.Var) [2]domain.Bound {
	return [2]domain.Bound{{Col: int32(v), Upper: true}, {Col: int32(v)}}
}

// zeroing returns the bounds that the node lacks for all these columns to be 0.
func (h *orderedSets) zeroing(members []mip.Var) (needed []domain.Bound) {
	for _, v := range members {
		for _, b := range atZero(v) {
			if !h.settled(b) {
				needed = append(needed, b)
			}
		}
	}
	return needed
}

// Propagate makes zero of the members that are too far from one that cannot be.
func (h *orderedSets) Propagate([]*tree.Node) []Deduction {
	h.deductions = h.deductions[:0]
	for _, set := range h.sets {
		h.domain.Work += int64(len(set.Members))
		for k, seen := 0, 0; k < len(set.Members) && seen < set.Order; k++ {
			for _, b := range atZero(set.Members[k]) {
				if h.domain.Refutes(b) {
					seen++
					h.deduce(set.Members[:max(k-set.Order+1, 0)], b)
					h.deduce(set.Members[min(k+set.Order, len(set.Members)):], b)
				}
			}
		}
	}
	return h.deductions
}

func (h *orderedSets) deduce(far []mip.Var, refuted domain.Bound) {
	for _, b := range h.zeroing(far) {
		h.deductions = append(h.deductions, Deduction{Bound: b, Unless: []domain.Bound{refuted}})
	}
}

func (*orderedSets) Rows() []*relax.Cut { return nil }

// Enforce branches on the set with the most outside its heaviest neighbours.
func (h *orderedSets) Enforce(x []float64) (e Enforcement) {
	size := func(v mip.Var) float64 { return h.miss(atZero(v)[0], x) + h.miss(atZero(v)[1], x) }
	worst, largest := -1, 0.0
	for k, set := range h.sets {
		if outside := h.measure(set, size); outside > largest {
			worst, largest = k, outside
		}
	}
	if worst >= 0 {
		e.Children = h.children(h.sets[worst], size)
	}
	return e
}

// Split halves the members that may be nonzero, in a set that the ray moves and that may still be violated.
func (h *orderedSets) Split(ray []float64) [][]domain.Bound {
	open := func(v mip.Var) float64 { return min(float64(len(h.zeroing([]mip.Var{v}))), 1) }
	for _, set := range h.sets {
		moved := ray == nil || slices.ContainsFunc(set.Members, func(v mip.Var) bool { return ray[v] != 0 })
		if moved && h.measure(set, open) > 0 {
			return h.children(set, open)
		}
	}
	return nil
}

// measure leaves the members' sizes in h.sizes. It returns 0 if those that are not 0 meet the
// set, and otherwise about how much of them lies outside the heaviest neighbours.
func (h *orderedSets) measure(set mip.SOS, size func(mip.Var) float64) (outside float64) {
	h.domain.Work += 4 * int64(len(set.Members))
	h.sizes = h.sizes[:0]
	first, last, total, heaviest := -1, -1, 0.0, 0.0
	for k, v := range set.Members {
		s := size(v)
		if h.sizes = append(h.sizes, s); s == 0 {
			continue
		}
		if total, last = total+s, k; first < 0 {
			first = k
		} else if set.Order == 2 {
			s += h.sizes[k-1]
		}
		heaviest = max(heaviest, s)
	}
	if last-first < set.Order {
		return 0
	}
	return max(total-heaviest, h.tolerances.Zero)
}

// children splits a violated set at the middle of its sizes. Each child loses a member that is not 0, and the one that loses less comes first.
func (h *orderedSets) children(set mip.SOS, size func(mip.Var) float64) [][]domain.Bound {
	h.measure(set, size)
	first, last, total, moment := slices.IndexFunc(h.sizes, func(s float64) bool { return s > 0 }), 0, 0.0, 0.0
	for k, s := range h.sizes {
		if total, moment = total+s, moment+s*float64(k); s > 0 {
			last = k
		}
	}
	// The left end is the members before split. In a set of order 2, the member at split is in neither end.
	middle := moment/total + float64(3-set.Order)/2
	split := min(max(int(middle), first+1), last-set.Order+1)
	right := split + set.Order - 1
	children := [][]domain.Bound{h.zeroing(set.Members[:split]), h.zeroing(set.Members[right:])}
	if floats.Sum(h.sizes[:split]) > floats.Sum(h.sizes[right:]) {
		slices.Reverse(children)
	}
	return children
}
