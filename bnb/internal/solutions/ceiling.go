package solutions

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/safe"
)

// ceilingShare of an objective's terms is what presolve's round-off may add to it.
const ceilingShare = 2 * floatShare

// SetCeiling takes a ceiling that no solution may be lost to. The searched objective differs from the model's in the
// last digits of its terms, so the ceiling gets a margin: at first for the largest terms that the bounds allow.
func (s *Store) SetCeiling(ceiling float64) {
	m, reach := s.Model, lpcore.Reach(s.Model)
	largest := Incumbent{Terms: math.Abs(m.Offset)}
	for j, c := range m.Cost {
		largest.Terms += math.Abs(c) * min(max(math.Abs(m.ColLower[j]), math.Abs(m.ColUpper[j])), reach)
	}
	s.Ceiling, s.CeilingMargin = ceiling, s.marginFor(largest)
}

func (s *Store) marginFor(point Incumbent) float64 {
	if isExact(s.Gap.lattice, point) {
		return 0
	}
	return ceilingShare * point.Terms
}

// SearchCeiling returns the objective above which a search may leave points out.
func (s *Store) SearchCeiling() float64 { return safe.AddUp(s.Ceiling, s.CeilingMargin) }

// admits reports whether a solution is below the ceiling, but for its own round-off.
// One within the margin shows how large the terms are there, which narrows it.
func (s *Store) admits(found Incumbent) bool {
	if found.Objective <= s.SearchCeiling() {
		s.CeilingMargin = min(s.CeilingMargin, s.marginFor(found))
	}
	return found.Objective <= s.SearchCeiling()
}
