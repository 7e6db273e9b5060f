package cdcl

import (
	"slices"

	"github.com/whittle/whittle/internal/domain"
)

// Nogoods of up to maxExported literals are worth another search's propagation. At most keptExports wait for it.
const maxExported, keptExports = 3, 200

// noteExport keeps a learnt nogood for Export, if it is short and speaks only of the problem's columns.
func (s *Solver) noteExport(learnt []literal) {
	foreign := func(l literal) bool { return int(l.view>>1) >= s.columns }
	if len(learnt) > maxExported || len(s.exports) == keptExports || slices.ContainsFunc(learnt, foreign) {
		return
	}
	bounds := make([]domain.Bound, len(learnt))
	for k, l := range learnt {
		bounds[k] = domain.Bound{Col: l.view >> 1, Value: float64(l.bound)}
		if l.view&1 == 1 {
			bounds[k].Upper, bounds[k].Value = true, float64(-l.bound)
		}
	}
	s.exports = append(s.exports, bounds)
}

// Export returns the short nogoods learnt since the last call: sets of bounds that no point left meets all of.
func (s *Solver) Export() (nogoods [][]domain.Bound) {
	nogoods, s.exports = s.exports, nil
	return nogoods
}

// Import takes such a set from another search, with at most one bound on each side of a column.
// It is of no use with a bound on a continuous column.
func (s *Solver) Import(bounds []domain.Bound) {
	s.backtrack(0)
	s.Work += int64(loadWork * len(bounds))
	t, open := &s.trail, make([]literal, 0, len(bounds))
	for _, b := range bounds {
		v, least := 2*b.Col, b.Value
		if b.Upper {
			v, least = v+1, -least
		}
		switch {
		case !t.integer[b.Col] || least > -t.lower[v^1]:
			return
		case least > t.lower[v]:
			open = append(open, literal{v, int32(least)})
		}
	}
	switch len(open) {
	case 0:
		s.failed = true
	case 1:
		s.restrict(open[0].view^1, float64(open[0].negated().bound))
	default:
		s.nogoods.add(open, int32(len(open)))
	}
}
