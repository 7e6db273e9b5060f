package iis

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Kind is a kind of constraint.
type Kind uint8

// The kinds.
const (
	RowLower Kind = iota
	RowUpper
	OrderedSet
	IndicatorLower
	IndicatorUpper
	Semicontinuity
	Integrality
	ColLower
	ColUpper
)

// Member is one side of a row or of an indicator's row, one bound of a column, the integrality of a
// column, a special ordered set, or a semicontinuous column's rule. Index is its place in its list in the model.
type Member struct {
	Kind  Kind
	Index int
}

func (m Member) isRow() bool     { return m.Kind <= RowUpper }
func (m Member) isLogical() bool { return m.Kind > RowUpper && m.Kind < Integrality }
func (m Member) isColumn() bool  { return m.Kind >= Integrality }
func (m Member) isBound() bool   { return m.Kind >= ColLower }

// compare keeps the two sides of a row together, and the two bounds of a column.
func compare(a, b Member) int {
	group := [...]int{
		RowLower: 0, RowUpper: 0, OrderedSet: 1, IndicatorLower: 2, IndicatorUpper: 2, Semicontinuity: 3, Integrality: 4, ColLower: 5, ColUpper: 5,
	}
	return cmp.Or(group[a.Kind]-group[b.Kind], a.Index-b.Index, int(a.Kind)-int(b.Kind))
}

// Set is a list of members in the order of compare. It is never changed in place.
type Set []Member

// everything returns all the constraints of m.
func everything(m *mip.Model) Set {
	var set Set
	addFinite := func(lowerKind, upperKind Kind, lower, upper []float64) {
		for k := range lower {
			if !math.IsInf(lower[k], -1) {
				set = append(set, Member{lowerKind, k})
			}
			if !math.IsInf(upper[k], 1) {
				set = append(set, Member{upperKind, k})
			}
		}
	}
	addFinite(RowLower, RowUpper, m.RowLower, m.RowUpper)
	set = append(set, logicalMembers(m)...)
	for j, integer := range m.Integer {
		if integer {
			set = append(set, Member{Integrality, j})
		}
	}
	addFinite(ColLower, ColUpper, m.ColLower, m.ColUpper)
	return set
}

// selfContradiction returns the members of a column that no value meets, or nil.
func selfContradiction(m *mip.Model) Set {
	tolerances := mip.Tolerances{}.OrDefaults()
	for j, integer := range m.Integer {
		switch lower, upper := m.ColLower[j], m.ColUpper[j]; {
		case lower > upper+tolerances.Primal:
			return Set{{ColLower, j}, {ColUpper, j}}
		case integer && math.Ceil(lower-tolerances.Integrality) > upper+tolerances.Integrality:
			return Set{{Integrality, j}, {ColLower, j}, {ColUpper, j}}
		}
	}
	for i, lower := range m.RowLower {
		// An empty row is left to the search, as one of its sides is enough.
		if lower > m.RowUpper[i]+tolerances.Primal && hasEntry(m, i) {
			return Set{{RowLower, i}, {RowUpper, i}}
		}
	}
	return nil
}

func hasEntry(m *mip.Model, row int) bool {
	for p, i := range m.Matrix.Index {
		if int(i) == row && m.Matrix.Value[p] != 0 {
			return true
		}
	}
	return false
}

func (s Set) where(keep func(Member) bool) Set {
	return slices.DeleteFunc(slices.Clone(s), func(member Member) bool { return !keep(member) })
}

func (s Set) within(other Set) Set  { return s.sift(other, true) }
func (s Set) without(other Set) Set { return s.sift(other, false) }

// sift returns the members of s that are in other, or those that are not.
func (s Set) sift(other Set, shared bool) Set {
	kept := make(Set, 0, len(s))
	for _, member := range s {
		for len(other) > 0 && other[0] != member && compare(other[0], member) < 0 {
			other = other[1:]
		}
		if (len(other) > 0 && other[0] == member) == shared {
			kept = append(kept, member)
		}
	}
	return kept
}

// Model returns the model that has just the constraints of m that are in s, and
// no objective. It has their rows and columns only, under the names that they have in m.
func (s Set) Model(m *mip.Model) *mip.Model {
	p := newPart(m, s)
	p.Name = m.Name
	for _, i := range p.rows {
		p.RowNames = append(p.RowNames, m.RowName(i))
	}
	for _, j := range p.columns {
		p.ColNames = append(p.ColNames, m.ColName(j))
	}
	return &p.Model
}

// absent is the place of a row or column that a part lacks.
const absent = -1

// part is the model of a set, with the way to and from the whole model.
type part struct {
	mip.Model
	whole              *mip.Model
	rows, columns      []int // in the whole, for each of the part
	rowPlace, colPlace []int // in the part, for each of the whole
}

func newPart(m *mip.Model, set Set) *part {
	p := &part{whole: m, rowPlace: slices.Repeat([]int{absent}, m.NumRows()), colPlace: slices.Repeat([]int{absent}, m.NumCols())}
	named := set.logicalColumns(m)
	for _, member := range set {
		if member.isColumn() {
			named[member.Index] = true
		} else if member.isRow() && p.rowPlace[member.Index] == absent {
			p.rowPlace[member.Index], p.rows = len(p.rows), append(p.rows, member.Index)
		}
	}
	p.Matrix.Start = []int32{0}
	for j := range named {
		p.addColumn(j, named[j])
	}
	n := len(p.columns)
	p.Cost, p.ColLower, p.ColUpper, p.Integer = make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n)
	p.RowLower, p.RowUpper = make([]float64, len(p.rows)), make([]float64, len(p.rows))
	p.impose(set)
	p.addLogical(set)
	return p
}

// addColumn adds column j of the whole if it has an entry in the part's rows, or anyway.
func (p *part) addColumn(j int, anyway bool) {
	a := &p.Matrix
	before := len(a.Index)
	rows, values := p.whole.Column(j)
	for k, i := range rows {
		if p.rowPlace[i] != absent && values[k] != 0 {
			a.Index, a.Value = append(a.Index, int32(p.rowPlace[i])), append(a.Value, values[k])
		}
	}
	if anyway || len(a.Index) > before {
		p.colPlace[j], p.columns = len(p.columns), append(p.columns, j)
		a.Start = append(a.Start, int32(len(a.Index)))
	}
}

// impose leaves the part with just the sides, bounds and integrality in set, which is a subset of the one that made it.
func (p *part) impose(set Set) {
	for i := range p.rows {
		p.RowLower[i], p.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	for j := range p.columns {
		p.ColLower[j], p.ColUpper[j], p.Integer[j] = math.Inf(-1), math.Inf(1), false
	}
	for _, member := range set {
		switch k := member.Index; member.Kind {
		case RowLower:
			p.RowLower[p.rowPlace[k]] = p.whole.RowLower[k]
		case RowUpper:
			p.RowUpper[p.rowPlace[k]] = p.whole.RowUpper[k]
		case Integrality:
			p.Integer[p.colPlace[k]] = true
		case ColLower:
			p.ColLower[p.colPlace[k]] = p.whole.ColLower[k]
		case ColUpper:
			p.ColUpper[p.colPlace[k]] = p.whole.ColUpper[k]
		}
	}
}
