package miplib

import (
	"errors"
	"math"
)

// interval is the range of a row or a column.
type interval struct{ lower, upper float64 }

// restrict applies "sense value", where sense is -1, 0 or 1 for ≤, = or ≥.
func (v *interval) restrict(sense, value float64) error {
	if math.IsNaN(value) {
		return errors.New("infinities of both signs are added")
	}
	if sense <= 0 {
		v.upper = widen(value) + 0
	}
	if sense >= 0 {
		v.lower = widen(value) + 0
	}
	return checkRange(v.lower, v.upper)
}

// limit reads "sense number" into v.
func (r *lpReader) limit(v *interval) error {
	sense := r.value
	r.advance()
	sign, _ := r.signs()
	if r.kind != tokenNumber {
		if r.kind == tokenName && sense == 0 && isSetKind(r.text) && !r.isColumn(r.text) {
			return errSetAsRow
		}
		return errors.New("expected one number after the sense; columns belong on the left")
	}
	if err := v.restrict(sense, sign*r.value); err != nil {
		return err
	}
	r.advance()
	return nil
}

// bound reads "[number sense] column [sense number]" or "column free".
func (r *lpReader) bound() error {
	bounds, line := interval{math.NaN(), math.NaN()}, r.in.number
	if r.kind != tokenName && r.kind != tokenLabel && (r.kind != tokenNumber || !r.joined) {
		if err := r.leadingBound(&bounds); err != nil {
			return err
		}
	}
	j, _, err := r.declaredColumn()
	if err != nil {
		return err
	}
	r.advance()
	isFree := false // freeBounds has its own warnings for the upper bound
	switch {
	case r.kind == tokenSense && (r.value <= 0 && !math.IsNaN(bounds.upper) || r.value >= 0 && !math.IsNaN(bounds.lower)):
		err = errors.New("the two senses of a bound must point the same way, as in 1 <= x <= 4")
	case r.kind == tokenSense:
		err = r.limit(&bounds)
	case !math.IsNaN(bounds.lower) || !math.IsNaN(bounds.upper):
	case r.kind == tokenName && is(r.text, "free"):
		bounds, isFree = r.freeBounds(j), true
		r.advance()
	default:
		err = errMalformedBound
	}
	if err != nil {
		return err
	}
	if replaces(bounds.lower, r.ColLower[j]) && r.given[j]&lowerGiven != 0 || replaces(bounds.upper, r.ColUpper[j]) && !isFree {
		r.in.warnAtf(line, "a bound of column %s is given twice; the last counts", r.draft.columns.name(j))
	}
	if !math.IsNaN(bounds.lower) {
		r.ColLower[j] = bounds.lower
		r.given[j] |= lowerGiven
	}
	if !math.IsNaN(bounds.upper) {
		r.ColUpper[j] = bounds.upper
	}
	if r.justCapped = -1; math.IsNaN(bounds.lower) {
		r.justCapped = j
	}
	return nil
}

// replaces reports whether a bound, which is NaN if not given, changes an earlier finite one.
func replaces(bound, earlier float64) bool {
	return !math.IsNaN(bound) && !math.IsInf(earlier, 0) && bound != earlier
}

// freeBounds returns what "free" makes of column j. The last entry counts, but
// CBC writes a column with only an upper bound as "x <= 2" and then "x Free".
func (r *lpReader) freeBounds(j int32) interval {
	bounds := interval{math.Inf(-1), math.Inf(1)}
	switch upper := r.ColUpper[j]; {
	case upper == bounds.upper:
	case j == r.justCapped && string(r.text) == "Free":
		bounds.upper = upper
		r.in.warnf("column %s keeps its upper bound %g in spite of Free, as CBC means it", r.draft.columns.name(j), upper)
	default:
		r.in.warnf("column %s is made free, and so loses its upper bound %g", r.draft.columns.name(j), upper)
	}
	return bounds
}

var errMalformedBound = errors.New("expected a bound such as x <= 4, 1 <= x <= 4, x = 2 or x free")

func (r *lpReader) leadingBound(bounds *interval) error {
	sign, _ := r.signs()
	if r.kind != tokenNumber {
		return errMalformedBound
	}
	value := sign * r.value
	if r.advance(); r.kind != tokenSense {
		return errMalformedBound
	}
	if err := bounds.restrict(-r.value, value); err != nil {
		return err
	}
	r.advance()
	return nil
}

// declaredColumn returns the column that the current token of a bound or a list names.
func (r *lpReader) declaredColumn() (j int32, isNew bool, err error) {
	if r.kind == tokenLabel {
		r.colonInName()
	}
	switch {
	case r.kind == tokenName:
		return r.namedColumn(false)
	case r.kind == tokenNumber && r.joined:
		return 0, false, r.nameInPlaceOfProduct()
	}
	return 0, false, r.unexpected("expected a column's name")
}
