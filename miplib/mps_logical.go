package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// setHeading is the line that opened the latest set.
type setHeading struct {
	indent int
	// words are its fields after the kind. In lp_solve's form each member repeats one.
	words []string
}

// setLine reads a line of the SOS section.
func (r *mpsReader) setLine(f [][]byte) error {
	f = r.withoutColumnComment(f, 1)
	if !isSetKind(f[0]) {
		return r.memberLine(f)
	}
	if !r.couldBeMember(f) {
		return r.setHeadingLine(f)
	}
	if r.indent() > r.heading.indent {
		return r.memberLine(f)
	}
	return fmt.Errorf("%s could open a set or be a member of the last; rename the column, or indent members further than their set", f[0])
}

func (r *mpsReader) indent() int { return len(r.in.text) - len(skipBlanks(r.in.text)) }

// couldBeMember reports whether the fields make sense as a member of the latest set.
func (r *mpsReader) couldBeMember(f [][]byte) bool {
	_, _, err := r.parseMember(f)
	return err == nil && len(r.openSets) > 0
}

// setHeadingLine reads "kind [name [priority]]", or lp_solve's "kind case name [priority]".
func (r *mpsReader) setHeadingLine(f [][]byte) error {
	kind, words := f[0], f[1:]
	r.heading = setHeading{indent: r.indent()}
	for _, word := range words {
		r.heading.words = append(r.heading.words, string(word))
	}
	if last := len(words) - 1; last > 0 && isNumber(words[last]) {
		words = words[:last]
	}
	switch len(words) {
	case 0:
		return r.openSet(r.in, kind, nil)
	case 1, 2:
		return r.openSet(r.in, kind, words[len(words)-1])
	}
	return errors.New("expected a set: S1 or S2, then its name")
}

func (r *mpsReader) memberLine(f [][]byte) error {
	j, weight, err := r.parseMember(f)
	if err != nil {
		return err
	}
	return r.addMember(r.in, j, weight)
}

// parseMember converts "column [weight]", or lp_solve's "case column weight".
func (r *mpsReader) parseMember(f [][]byte) (j int32, weight float64, err error) {
	if len(f) == 3 && slices.Contains(r.heading.words, string(f[0])) {
		f = f[1:]
	}
	if len(f) > 2 {
		return 0, 0, errors.New("expected a member of the set: a column's name and a weight")
	}
	if j = r.columns.find(f[0]); j < 0 {
		return 0, 0, fmt.Errorf("the set's member %s is not in the COLUMNS section", excerpt(f[0]))
	}
	if weight = math.NaN(); len(f) == 2 {
		weight, err = parseCoefficient(f[1])
	}
	return j, weight, err
}

// indicatorLine reads "IF row column value".
func (r *mpsReader) indicatorLine(f [][]byte) error {
	f = r.withoutColumnComment(f, 3)
	if is(f[0], "fi") || is(f[0], "iff") {
		return errReverseIndicator
	}
	if len(f) != 4 || !is(f[0], "if") {
		return errors.New("expected an indicator: IF, a row's name, a binary column's name, and 0 or 1")
	}
	k, j := r.rows.find(f[1]), r.columns.find(f[2])
	value, err := parseNumber(f[3])
	switch {
	case k < 0:
		return undeclaredRow(f[1])
	case r.declared[k].row < 0:
		return fmt.Errorf("row %s is an N row or a user cut, and so cannot be an indicator's", f[1])
	case j < 0:
		return fmt.Errorf("the indicator's column %s is not in the COLUMNS section", excerpt(f[2]))
	case err != nil || value != 0 && value != 1:
		return fmt.Errorf("the indicator's value is %q, not 0 or 1", excerpt(f[3]))
	}
	row := r.declared[k].row
	if _, taken := r.indicatorOf[row]; taken {
		return fmt.Errorf("row %s has a second indicator; give each a row of its own", f[1])
	}
	r.indicatorOf[row] = len(r.Indicators)
	return r.addIndicator(r.in, mip.Indicator{If: mip.Var(j), Value: int(value)}, r.in.number)
}

// moveIndicatorRows takes the indicators' rows out of the finished matrix.
func (r *mpsReader) moveIndicatorRows() {
	if len(r.Indicators) == 0 {
		return
	}
	// place is a row's new index, or the complement of its indicator's.
	place, kept := make([]int32, r.NumRows()), 0
	for i := range place {
		if k, moves := r.indicatorOf[int32(i)]; moves {
			place[i], r.Indicators[k].Then = ^int32(k), mip.Row{Name: r.RowNames[i], Lower: r.RowLower[i], Upper: r.RowUpper[i]}
			continue
		}
		place[i], r.RowNames[kept], r.RowLower[kept], r.RowUpper[kept] = int32(kept), r.RowNames[i], r.RowLower[i], r.RowUpper[i]
		kept++
	}
	r.RowNames, r.RowLower, r.RowUpper = r.RowNames[:kept], r.RowLower[:kept], r.RowUpper[:kept]
	r.moveEntries(place)
}

func (r *mpsReader) moveEntries(place []int32) {
	a := &r.Matrix
	var p, kept int32
	for j := range r.NumCols() {
		for ; p < a.Start[j+1]; p++ {
			if i := place[a.Index[p]]; i >= 0 {
				a.Index[kept], a.Value[kept] = i, a.Value[p]
				kept++
			} else {
				then := &r.Indicators[^i].Then
				then.Terms = append(then.Terms, mip.Var(j).Times(a.Value[p]))
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}

// isSetMarker reports whether a line of the COLUMNS section opens or closes a set.
func isSetMarker(f [][]byte) bool {
	last := bytes.ToLower(f[len(f)-1])
	return len(f) >= 3 && is(f[len(f)-2], "'marker'") && (opens(last, "'sos") || opens(last, "'set"))
}
