package iis

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// Keep names constraints that are beyond question. They always hold: no set has them as members, and no repair changes them.
type Keep struct {
	Bounds, Integrality bool
	// Rows, unless nil, reports whether a row is kept.
	Rows func(row int) bool
}

// kept is a Keep for one model.
type kept struct {
	model               *mip.Model
	bounds, integrality bool
	rows                []bool
	// members lists all that is kept.
	members Set
}

func newKept(m *mip.Model, keep Keep) *kept {
	k := &kept{model: m, bounds: keep.Bounds, integrality: keep.Integrality, rows: make([]bool, m.NumRows())}
	for i := range k.rows {
		k.rows[i] = keep.Rows != nil && keep.Rows(i)
	}
	k.members = everything(m).where(k.has)
	return k
}

// relaxed returns what is kept of the relaxation.
func (k *kept) relaxed() *kept {
	return newKept(k.model.Relaxation(), Keep{Bounds: k.bounds, Rows: func(i int) bool { return k.rows[i] }})
}

func (k *kept) has(member Member) bool {
	return member.isRow() && k.rows[member.Index] || member.isBound() && k.bounds || member.Kind == Integrality && k.integrality
}

// strip returns the members of set that are not kept.
func (k *kept) strip(set Set) Set {
	if len(k.members) == 0 {
		return set
	}
	return set.where(func(member Member) bool { return !k.has(member) })
}

// addTo returns set with the kept rows, and with what is kept of the columns that either mentions.
func (k *kept) addTo(set Set) Set {
	if len(k.members) == 0 {
		return set
	}
	mentioned := slices.Concat(set, k.members.where(Member.isRow)).columns(k.model)
	all := slices.Concat(set, k.members.where(func(member Member) bool {
		return member.isRow() || mentioned[member.Index] || contradictsItself(k.model, member.Index) != nil
	}))
	slices.SortFunc(all, compare)
	return slices.Compact(all)
}
