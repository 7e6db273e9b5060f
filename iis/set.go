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

// Set is a list of members: rows, logical constraints, integrality and then bounds, each in the model's order.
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

// contradictsItself returns the members of column j that no value meets, or nil.
func contradictsItself(m *mip.Model, j int) Set {
	tolerances := mip.Tolerances{}.OrDefaults()
	switch lower, upper := m.ColLower[j], m.ColUpper[j]; {
	case lower > upper+tolerances.Primal:
		return Set{{ColLower, j}, {ColUpper, j}}
	case m.Integer[j] && math.Ceil(lower-tolerances.Integrality) > upper+tolerances.Integrality:
		return Set{{Integrality, j}, {ColLower, j}, {ColUpper, j}}
	}
	return nil
}

// selfContradiction returns the members of one column or row that nothing meets, or nil.
func selfContradiction(m *mip.Model) Set {
	for j := range m.Cost {
		if set := contradictsItself(m, j); set != nil {
			return set
		}
	}
	tolerances := mip.Tolerances{}.OrDefaults()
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

// columns marks the columns of m that the members of s mention.
func (s Set) columns(m *mip.Model) []bool {
	marked, rows := s.logicalColumns(m), make([]bool, m.NumRows())
	for _, member := range s {
		if member.isRow() {
			rows[member.Index] = true
		} else if member.isColumn() {
			marked[member.Index] = true
		}
	}
	for j := range marked {
		index, _ := m.Column(j)
		marked[j] = marked[j] || slices.ContainsFunc(index, func(i int32) bool { return rows[i] })
	}
	return marked
}

// withRows returns s with only those rows that are wanted, and without the members of columns that nothing then mentions.
// As no column contradicts itself, those play no part.
func (s Set) withRows(m *mip.Model, wanted func(row int) bool) Set {
	s = s.where(func(member Member) bool { return !member.isRow() || wanted(member.Index) })
	mentioned := s.where(func(member Member) bool { return !member.isColumn() }).columns(m)
	return s.where(func(member Member) bool { return !member.isColumn() || mentioned[member.Index] })
}

// model returns the model that has just the constraints of m that are in s, and
// no objective. It has their rows and columns only, under the names that they have in m.
func (s Set) model(m *mip.Model) *mip.Model {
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
