package lpcore

import (
	"slices"

	"github.com/whittle/whittle/internal/lpcore/ipm"
)

// Point is a start for the interior-point method, as a basis is for the simplex
// method. It never changes, takes four bytes for each row and column, and stays
// of use when bounds change and rows come and go.
type Point struct {
	values, duals []float32 // the method moves a start by far more than this rounding
	rowKeys       []int64
}

// Point returns the solution of the last Solve as a start for later ones.
func (s *Solver) Point() *Point {
	in := s.interiorMethod()
	if in.answer != nil && in.start != nil {
		return in.start
	}
	in.rowKeys.start(s.NumRows())
	p := newPoint(s.Values(), s.Duals(), in.rowKeys.keys)
	for i := range p.duals {
		p.duals[i] *= float32(s.program.Sign)
	}
	return p
}

// SetPoint makes the interior-point method start from p, or cold if p is nil.
// Without it, the method starts from its own last optimum. A point of another
// Solver serves as far as it fits.
func (s *Solver) SetPoint(p *Point) { s.interiorMethod().start = p }

func newPoint(values, duals []float64, rowKeys []int64) *Point {
	short := make([]float32, 0, len(values)+len(duals))
	for _, part := range [][]float64{values, duals} {
		for _, x := range part {
			short = append(short, float32(x))
		}
	}
	return &Point{values: short[:len(values)], duals: short[len(values):], rowKeys: rowKeys}
}

// expand returns the start for the rows with the given keys, or nil if p has none to give.
func (p *Point) expand(problem *ipm.Problem, rowKeys []int64) *ipm.Start {
	if p == nil || len(p.values) != len(problem.Cost) {
		return nil
	}
	start := &ipm.Start{Values: make([]float64, len(p.values)), Duals: make([]float64, len(rowKeys))}
	for j, x := range p.values {
		start.Values[j] = float64(x)
	}
	old := 0
	for i, key := range rowKeys {
		for old < len(p.rowKeys) && p.rowKeys[old] < key {
			old++
		}
		if old < len(p.rowKeys) && p.rowKeys[old] == key {
			start.Duals[i] = float64(p.duals[old])
		}
	}
	return start
}

// rowKeys gives each row a number that it keeps while other rows come and go. The numbers
// ascend. Points share the list, so its entries are never overwritten. It starts when a point first needs it.
type rowKeys struct {
	keys    []int64
	next    int64
	started bool
}

func (r *rowKeys) start(rows int) {
	if !r.started {
		r.started = true
		r.add(rows)
	}
}

func (r *rowKeys) add(count int) {
	if !r.started {
		return
	}
	for range count {
		r.keys, r.next = append(r.keys, r.next), r.next+1
	}
}

// without returns a copy of s that lacks the entries marked in drop.
func without[T int32 | int64 | float64](s []T, drop []bool) []T {
	kept := slices.Clone(s)[:0]
	for i, x := range s {
		if !drop[i] {
			kept = append(kept, x)
		}
	}
	return kept
}
