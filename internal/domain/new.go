package domain

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// New returns the domain of m's columns and rows, not yet propagated. Columns
// marked in integer get integral bounds. A row may be violated by tolerance.
func New(m *mip.Model, integer []bool, tolerance float64) *Domain {
	return NewWatching(context.Background(), m, integer, tolerance)
}

// NewWatching is New, but returns nil if ctx ends while it loads a large model.
func NewWatching(ctx context.Context, m *mip.Model, integer []bool, tolerance float64) *Domain {
	rows := Load(ctx, m, integer)
	if rows == nil {
		return nil
	}
	return rows.NewDomain(tolerance)
}

// NewDomain is New for a model that has been loaded. The domain shares the entries of the rows.
func (m *Model) NewDomain(tolerance float64) *Domain {
	n := len(m.lower)
	d := &Domain{
		Lower: slices.Clone(m.lower), Upper: slices.Clone(m.upper),
		Integer:   m.integer,
		tolerance: tolerance,
		latest:    slices.Repeat([]int32{-1}, 2*n),
		isTouched: make([]bool, n),
		rows:      rowSet{shared: m.rows, state: make([]rowState, len(m.sides)), uses: make([][]use, 2*n), queue: make([]int32, 0, len(m.sides))},
	}
	for j := range n {
		if m.integer[j] {
			d.Lower[j], d.Upper[j] = math.Ceil(d.Lower[j]-tolerance), math.Floor(d.Upper[j]+tolerance)
		}
		if d.Lower[j] > d.Upper[j]+tolerance {
			d.fail(given)
		}
	}
	d.RootLower, d.RootUpper = slices.Clone(d.Lower), slices.Clone(d.Upper)
	r := &d.rows
	for i, side := range m.sides {
		r.state[i] = rowState{side: side, reach: math.Inf(1), form: m.forms[i]}
		r.enqueue(int32(i))
	}
	for slot := range r.uses {
		// A list has no spare room, so the first row added to it makes the domain's own copy.
		r.uses[slot] = slices.Clip(m.uses[m.firstUse[slot]:m.firstUse[slot+1]])
		for _, u := range r.uses[slot] {
			r.state[u.row].add(u.coef, d.activeBound(int32(slot/2), u.coef))
		}
	}
	return d
}
