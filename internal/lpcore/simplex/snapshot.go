package simplex

import (
	"math/bits"

	"github.com/whittle/whittle/internal/lu"
)

// snapshot is what Save keeps. The factor is not copied: its updates can be
// rewound, and a new factorisation goes to the spare one.
type snapshot struct {
	iterate
	priced        bitset
	factor, spare *lu.Factor
	checkpoint    lu.Checkpoint
	valid         bool
}

// Save remembers the bounds, the basis and all that follows from them.
func (s *Solver) Save() {
	s.saved.valid = false
	s.prepare()
	// Otherwise every trial would begin with the same factorisation.
	if s.factor.Worn(0) {
		s.factorize()
		s.prepare()
	}
	s.saved.copyFrom(&s.iterate, true)
	s.saved.priced = assign(s.saved.priced, s.priced)
	s.saved.factor, s.saved.checkpoint, s.saved.valid = s.factor, s.factor.Checkpoint(), true
	s.work += int64(s.n + 2*s.m)
}

// Restore returns to the state of the last Save. It does nothing if rows or costs changed since.
func (s *Solver) Restore() {
	saved := &s.saved
	if !saved.valid {
		return
	}
	s.copyFrom(&saved.iterate, s.perturbed || saved.perturbed)
	for w, word := range saved.priced {
		for changed := word ^ s.priced[w]; changed != 0; changed &= changed - 1 {
			j := int32(w<<6 | bits.TrailingZeros64(changed))
			s.setPriced(j, saved.priced.has(j))
		}
	}
	if s.factor != saved.factor {
		s.factor, saved.spare = saved.factor, s.factor
	}
	s.factor.Rewind(saved.checkpoint)
	s.moved, s.unfactored = s.moved[:0], nil
	s.outputs.forget()
	s.work += int64(s.n + 2*s.m)
}

// protect switches the solver to the spare factor if the snapshot needs the present one.
func (saved *snapshot) protect(s *Solver) {
	if saved.valid && s.factor == saved.factor {
		s.factor, saved.spare = saved.spare, s.factor
	}
}

func (t *iterate) copyFrom(from *iterate, withCosts bool) {
	if withCosts {
		t.cost = assign(t.cost, from.cost)
	}
	t.lower, t.upper = assign(t.lower, from.lower), assign(t.upper, from.upper)
	t.status, t.position = assign(t.status, from.status), assign(t.position, from.position)
	t.value, t.direction = assign(t.value, from.value), assign(t.direction, from.direction)
	t.reducedCost, t.duals = assign(t.reducedCost, from.reducedCost), assign(t.duals, from.duals)
	t.basic, t.basicValue = assign(t.basic, from.basic), assign(t.basicValue, from.basicValue)
	t.basicLower, t.basicUpper = assign(t.basicLower, from.basicLower), assign(t.basicUpper, from.basicUpper)
	t.weight, t.progress = assign(t.weight, from.weight), from.progress
}
