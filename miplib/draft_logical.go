package miplib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// logicalDraft holds the sets and indicators of a file until its columns are complete.
type logicalDraft struct {
	openSets []draftSet
	// latestSet has, for each column up to the last member, one more than the latest set that holds it.
	latestSet []int32
	// indicatorLines has the line of each indicator.
	indicatorLines []int
}

// draftSet has its members in the order of the file.
type draftSet struct {
	name    string
	order   int
	line    int
	members []member
}

// member has the weight NaN if the file gives none.
type member struct {
	column mip.Var
	weight float64
}

var errReverseIndicator = errors.New("indicators with <- or <-> (FI or IFF in MPS) are not supported; " +
	"state the other direction as an indicator of its own, on the binary's other value")

// isSetKind reports whether word is S1, S2 or the like.
func isSetKind(word []byte) bool { return len(word) == 2 && lower(word[0]) == 's' && word[1]-'0' < 10 }

// openSet starts a set of a kind that [isSetKind] accepts.
func (d *draft) openSet(in *lines, kind, name []byte) error {
	switch {
	case kind[1] != '1' && kind[1] != '2':
		return fmt.Errorf("sets of the kind %s are not supported: only S1 and S2 are", kind)
	case len(name) > maxNameLength:
		return errLongName
	case len(d.openSets) == maxCount:
		return fmt.Errorf("there are more sets than the limit of %d", maxCount)
	}
	in.items++
	d.openSets = push(d.openSets, draftSet{name: toUTF8(string(name)), order: int(kind[1] - '0'), line: in.number})
	return nil
}

// addMember adds column j to the latest set.
func (d *draft) addMember(in *lines, j int32, weight float64) error {
	count := int32(len(d.openSets))
	if count == 0 {
		return errors.New("a member stands before any set; open one with S1 or S2")
	}
	for len(d.latestSet) <= int(j) {
		d.latestSet = push(d.latestSet, 0)
	}
	set := &d.openSets[count-1]
	switch {
	case d.latestSet[j] == count:
		return fmt.Errorf("column %s is in the set twice", d.columns.name(j))
	case math.Abs(weight) >= mip.Infinity:
		return infiniteCoefficient(weight)
	case len(set.members) > 0 && math.IsNaN(weight) != math.IsNaN(set.members[0].weight):
		return errors.New("only some members of the set have a weight; give one to all or to none")
	}
	in.items++
	d.latestSet[j], set.members = count, append(set.members, member{mip.Var(j), weight + 0})
	return nil
}

func (d *draft) addIndicator(in *lines, c mip.Indicator, line int) error {
	if len(d.Indicators) == maxCount {
		return fmt.Errorf("there are more indicators than the limit of %d", maxCount)
	}
	in.items++
	d.Indicators, d.indicatorLines = push(d.Indicators, c), push(d.indicatorLines, line)
	return nil
}

// finishLogical completes the logical constraints, once the columns have their bounds and names.
func (d *draft) finishLogical(in *lines) error {
	for _, set := range d.openSets {
		d.SOS = append(d.SOS, set.sorted(in))
	}
	for j, flags := range d.given {
		if lower, upper := d.ColLower[j], d.ColUpper[j]; flags&semicontinuous != 0 && (lower > 0 || upper < 0) {
			d.ColLower[j], d.ColUpper[j] = min(lower, 0), max(upper, 0)
			d.Semicontinuous = append(d.Semicontinuous, mip.Semicontinuous{Var: mip.Var(j), Lower: lower, Upper: upper})
		}
	}
	for k, c := range d.Indicators {
		if !d.Integer[c.If] || d.ColLower[c.If] <= -1 || d.ColUpper[c.If] >= 2 {
			return &Error{File: in.file, Line: d.indicatorLines[k], Err: fmt.Errorf(
				"the indicator's column %s is not binary; declare it binary, or integer within [0, 1]", d.ColNames[c.If])}
		}
	}
	return nil
}

// sorted returns the set with its members in the order of their weights.
func (s draftSet) sorted(in *lines) mip.SOS {
	set := mip.SOS{Name: s.name, Order: s.order}
	if len(s.members) > 0 && !math.IsNaN(s.members[0].weight) {
		slices.SortStableFunc(s.members, func(a, b member) int { return cmp.Compare(a.weight, b.weight) })
		set.Weights = seq.Map(s.members, func(m member) float64 { return m.weight })
	}
	if s.order == 2 && !risesStrictly(set.Weights) {
		in.warnAtf(s.line, "members of this SOS2 have equal weights, and keep the order of the file; other solvers may order them otherwise")
	}
	set.Members = seq.Map(s.members, func(m member) mip.Var { return m.column })
	return set
}

func risesStrictly(weights []float64) bool {
	for k := 1; k < len(weights); k++ {
		if weights[k] <= weights[k-1] {
			return false
		}
	}
	return true
}
