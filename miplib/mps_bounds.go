package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"
)

// boundLine reads "kind [set] column [value]".
func (r *mpsReader) boundLine(f [][]byte) error {
	f = r.withoutColumnComment(f, 2)
	if len(f) < 2 || len(f) > 4 || len(f[0]) != 2 {
		return errors.New("expected a bound: its kind, a set's name, a column's name and a value")
	}
	kind := [2]byte{lower(f[0][0]), lower(f[0][1])}
	needsValue, err := boundNeedsValue(kind)
	if err != nil {
		return err
	}
	f = f[1:]
	if len(f) == 3 || len(f) == 2 && !needsValue && r.startsWithSet(f) {
		if !r.inFirstSet(f[0]) {
			return nil
		}
		f = f[1:]
	}
	value := 0.0
	switch {
	case len(f) == 2:
		if value, err = parseNumber(f[1]); err != nil {
			return err
		}
	case needsValue:
		return errors.New("the bound has no value")
	}
	j, err := r.boundedColumn(f[0], len(f) == 2)
	if err != nil {
		return err
	}
	if kind[0] == 's' && len(f) == 2 && value == 0 {
		r.in.warnf("the semicontinuous column %s has the bound 0, which is read as none, as CBC does; HiGHS and SCIP take it as 0", f[0])
	}
	r.applyBound(kind, j, widen(value))
	return checkRange(r.ColLower[j], r.ColUpper[j])
}

func boundNeedsValue(kind [2]byte) (bool, error) {
	switch string(kind[:]) {
	case "up", "lo", "fx", "li", "ui":
		return true, nil
	case "mi", "pl", "fr", "bv", "sc", "si":
		return false, nil
	}
	return false, errors.New("the kind of bound is not UP, LO, FX, MI, PL, FR, BV, LI, UI, SC or SI")
}

// startsWithSet tells "set column" from "column value" in a bound that needs no value.
func (r *mpsReader) startsWithSet(f [][]byte) bool {
	if bytes.Equal(f[0], r.sets[mpsBounds].name) || r.columns.find(f[0]) < 0 {
		return true
	}
	if !isNumber(f[1]) {
		return true
	}
	if r.columns.find(f[1]) >= 0 {
		r.in.warnf("%s and %s are both columns; the bound is read as that of %[1]s, with no set's name and a stray value", f[0], f[1])
	}
	return false
}

// boundedColumn finds or creates the column of a bound.
func (r *mpsReader) boundedColumn(name []byte, hasValue bool) (int32, error) {
	// Bounds mostly come in the columns' order, which saves a look-up.
	if next := r.lastBounded + 1; int(next) < r.columns.len() && bytes.Equal(r.columns.name(next), name) {
		r.lastBounded = next
		return next, nil
	}
	if hasValue && bytes.Equal(name, r.sets[mpsBounds].name) && r.columns.find(name) < 0 {
		return 0, errors.New("the bound has no value")
	}
	j, isNew, err := r.column(name)
	if isNew && holdsAny(name, falseBlanks) {
		return 0, fmt.Errorf("column %s is not in the COLUMNS section", excerpt(name))
	}
	if isNew {
		r.in.items++
		r.in.warnf("column %s is not in the COLUMNS section; it is created", name)
	}
	r.lastBounded = j
	return j, err
}

func (r *mpsReader) applyBound(kind [2]byte, j int32, value float64) {
	lower, upper, given := r.ColLower[j], r.ColUpper[j], lowerGiven|upperGiven
	switch string(kind[:]) {
	case "up", "ui":
		upper, given = value, upperGiven
	case "lo", "li":
		lower, given = value, lowerGiven
	case "fx":
		lower, upper = value, value
	case "mi":
		lower, given = math.Inf(-1), lowerGiven
	case "pl":
		upper, given = math.Inf(1), upperGiven
	case "fr":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "bv":
		r.makeBinary(j)
		return
	case "sc", "si":
		if upper, given = value, upperGiven|semicontinuous; value == 0 {
			upper = math.Inf(1)
		}
	}
	switch string(kind[:]) {
	case "ui", "li", "si":
		r.Integer[j] = true
	}
	if r.given[j]&lowerGiven != 0 && lower != r.ColLower[j] || r.given[j]&upperGiven != 0 && upper != r.ColUpper[j] {
		r.warnBoundTwice(j)
	}
	r.ColLower[j], r.ColUpper[j] = lower, upper
	r.given[j] |= given
}

// makeBinary cuts the bounds of column j to [0, 1], so that a tighter one given before stays.
func (r *mpsReader) makeBinary(j int32) {
	lower, upper := max(r.ColLower[j], 0), min(r.ColUpper[j], 1)
	switch {
	case lower > 0 || upper < 1:
		r.in.warnf("column %s keeps the tighter bound given before BV, and so lies in [%g, %g]", r.columns.name(j), lower, upper)
	case r.ColLower[j] < 0 || r.given[j]&upperGiven != 0 && r.ColUpper[j] > 1:
		r.warnBoundTwice(j)
	}
	r.ColLower[j], r.ColUpper[j], r.Integer[j] = lower, upper, true
	r.given[j] |= lowerGiven | upperGiven
}

func (r *mpsReader) warnBoundTwice(j int32) {
	r.in.warnf("a bound of column %s is given twice; the last counts", r.columns.name(j))
}
