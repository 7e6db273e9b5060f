package miplib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// The suffix sos of a column that AMPL has made is 16 times the number of its set, plus these bits.
const (
	sosOrderTwo = 1
	// sosBinary marks no member, but a binary of the rows by which AMPL also states the set.
	sosBinary = 2
	sosShift  = 4
)

// readSuffix keeps the values of those suffixes of columns that have a meaning here.
func (r *nlReader) readSuffix(words [][]byte) error {
	const ownerBits, ofColumns = 3, 0
	kind, err := parseCount(words[0])
	if err != nil {
		return err
	}
	name := string(words[2])
	known := slices.Index([]string{"sosno", "ref", "sos", "sosref", "priority", "direction"}, name)
	if kind&ownerBits != ofColumns || known < 0 {
		return r.skipLines(words[1])
	}
	if err := r.once('S', int32(known)); err != nil {
		return err
	}
	var values []nlTerm
	err = r.readPairs(words[1], r.columns, "column", func(term nlTerm) { values = push(values, term) })
	r.suffixes[name] = values
	return err
}

// byColumn returns a value for each column: the last that list has for it, or else missing.
func (r *nlReader) byColumn(list []nlTerm, missing float64) []float64 {
	values := slices.Repeat([]float64{missing}, r.columns)
	for _, term := range list {
		values[term.index] = term.value
	}
	return values
}

// nlMember is a column's place in a set.
type nlMember struct {
	set, order int
	column     mip.Var
	weight     float64
}

// addSets adds the sets that one suffix numbers and another orders. The order that place gives is 0 for no member.
func (r *nlReader) addSets(numbers, weights string, place func(j, value int) (set, order int, err error)) error {
	if len(r.suffixes[numbers]) == 0 {
		return nil
	}
	var members []nlMember
	weight := r.byColumn(r.suffixes[weights], 0)
	for j, value := range r.byColumn(r.suffixes[numbers], 0) {
		if value == 0 {
			continue
		}
		set, order, err := place(j, int(value))
		if value != math.Trunc(value) || math.Abs(value) > maxCount {
			err = errors.New("it must be a whole number of at most nine digits")
		}
		if err != nil {
			return fmt.Errorf("the suffix %s of column %s is %v; %w", numbers, r.model.ColName(j), value, err)
		}
		if order > 0 {
			members = append(members, nlMember{set, order, mip.Var(j), weight[j]})
		}
	}
	slices.SortStableFunc(members, func(a, b nlMember) int { return cmp.Or(cmp.Compare(a.set, b.set), cmp.Compare(a.weight, b.weight)) })
	r.addMembers(members, weights)
	return nil
}

// addMembers makes sets of members that are sorted by set and weight.
func (r *nlReader) addMembers(members []nlMember, weights string) {
	m := &r.model
	for k, member := range members {
		if k == 0 || members[k-1].set != member.set {
			m.SOS = append(m.SOS, mip.SOS{Order: member.order})
		} else if member.order == 2 && members[k-1].weight == member.weight {
			r.in.warnFilef("%s and %s have the same %s in an SOS2, and keep the order of their columns",
				m.ColName(int(members[k-1].column)), m.ColName(int(member.column)), weights)
		}
		set := &m.SOS[len(m.SOS)-1]
		set.Members, set.Weights = append(set.Members, member.column), append(set.Weights, member.weight)
	}
}

// placeBySOSNo reads the suffix that a modeller sets: positive for an SOS1 and negative for an SOS2.
func placeBySOSNo(_, value int) (set, order int, err error) {
	if value < 0 {
		return -2 * value, 2, nil
	}
	return 2*value - 1, 1, nil
}

// placeBySOS reads the suffix that AMPL sets for a piecewise-linear term.
func (r *nlReader) placeBySOS(j, value int) (set, order int, err error) {
	switch {
	case value > 0 && value&sosBinary != 0 && r.model.Integer[j]:
		return 0, 0, nil
	case value>>sosShift <= 0 || value&sosBinary != 0:
		return 0, 0, errors.New("that is not as AMPL sets it; declare a set of your own by the suffixes sosno and ref")
	}
	return value >> sosShift, 1 + value&sosOrderTwo, nil
}

func (r *nlReader) extras() NLExtras {
	extras := NLExtras{Options: r.options, Tolerance: r.tolerance}
	if len(r.start) > 0 {
		extras.Start = r.byColumn(r.start, math.NaN())
	}
	if len(r.suffixes["priority"])+len(r.suffixes["direction"]) == 0 {
		return extras
	}
	extras.Priorities = make([]mip.Priority, r.columns)
	levels, directions := r.byColumn(r.suffixes["priority"], 0), r.byColumn(r.suffixes["direction"], 0)
	for j, integer := range r.model.Integer {
		if integer {
			extras.Priorities[j] = mip.Priority{Level: int(min(max(levels[j], -maxCount), maxCount)), Direction: cmp.Compare(directions[j], 0)}
		}
	}
	return extras
}
