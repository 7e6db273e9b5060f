package miplib

import (
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

// row reads a row or an indicator, with or without a label.
func (r *lpReader) row(keep bool) error {
	label, err := r.rowLabel()
	if err != nil {
		return err
	}
	sides, err := r.rowBody()
	if err != nil {
		return err
	}
	if r.kind == tokenArrow {
		return r.indicator(label, sides, keep)
	}
	if err := r.checkRowEnd(); err != nil {
		return err
	}
	if !keep {
		r.dropTerms()
		return nil
	}
	if len(r.labels) == maxCount {
		return fmt.Errorf("there are more rows than the limit of %d", maxCount)
	}
	r.endRow()
	r.in.items++
	r.labels, r.RowLower, r.RowUpper = push(r.labels, label), push(r.RowLower, sides.lower), push(r.RowUpper, sides.upper)
	return nil
}

// rowBody reads "expression sense number" or "number sense expression sense number".
func (r *lpReader) rowBody() (interval, error) {
	sides := interval{math.Inf(-1), math.Inf(1)}
	before := len(r.byRow.Index)
	constant, hasConstant, err := r.expression()
	if err == nil && hasConstant && len(r.byRow.Index) == before && r.kind == tokenSense {
		if numberEndsLine(r.rest) { // or the next row would pass for the middle of a range
			return r.constantRow(constant)
		}
		constant, err = r.middleOfRange(&sides, constant)
	}
	switch {
	case err != nil:
	case r.kind != tokenSense:
		err = r.unexpected("expected +, -, <=, >= or =")
	case constant != 0:
		err = errors.New("a constant stands among the row's columns; move it to the right side")
	default:
		err = r.limit(&sides)
	}
	return sides, err
}

// constantRow reads on from the sense of a row of two numbers, and returns the sides of an empty row that says the same.
func (r *lpReader) constantRow(constant float64) (interval, error) {
	sides, fault := interval{math.Inf(-1), math.Inf(1)}, r.locate(errors.New("the row has no column"))
	if err := r.limit(&sides); err != nil {
		return sides, err
	}
	// The row could be the start of a range, or in PuLP's file have a column called by a number.
	mayContinue := r.kind != tokenLabel && r.kind != tokenKeyword && r.kind != tokenEnd
	if mayContinue || r.likePuLP && constant != 0 || !(math.Abs(constant) < mip.Infinity) {
		return sides, fault
	}
	sides = interval{widen(sides.lower - constant), widen(sides.upper - constant)}
	return sides, checkRange(sides.lower, sides.upper)
}

// checkRowEnd looks at the token after a row's last number.
func (r *lpReader) checkRowEnd() error {
	if r.runsOn {
		r.keywordInLine()
	}
	switch {
	case r.kind == tokenSense && r.value < 0 && opens(r.rest, "-"):
		return errReverseIndicator
	case r.kind == tokenArrow:
		return errors.New("an indicator's row cannot be an indicator itself")
	case r.startsLine, r.kind == tokenLabel, r.kind == tokenKeyword, r.kind == tokenEnd:
		return nil
	}
	return errors.New("the right side of a row must be one number; move its columns to the left")
}

func (r *lpReader) rowLabel() (int32, error) {
	if r.kind == tokenSense {
		return -1, errors.New("a row starts with a sense; write a range as lower <= sum <= upper")
	}
	if r.kind != tokenLabel {
		r.checkRowStart()
		return -1, nil
	}
	r.checkLabel()
	label, isNew, err := r.rows.add(r.text)
	if err == nil && !isNew {
		r.in.warnf("a second row is named %s; it gets another name", r.text)
		label = -1
	}
	r.advance()
	return label, err
}

// middleOfRange reads from a range's first sense to its second, and returns the constant between them.
func (r *lpReader) middleOfRange(sides *interval, first float64) (constant float64, err error) {
	sense := r.value
	if err := sides.restrict(-sense, first); err != nil {
		return 0, err
	}
	r.advance()
	constant, _, err = r.expression()
	if err == nil && (r.kind != tokenSense || r.value != sense || sense == 0) {
		err = errors.New("a row must have its columns on the left and its constant on the right, or read lower <= sum <= upper")
	}
	return constant, err
}

// endRow closes the row without the terms that came to zero.
func (r *lpReader) endRow() {
	a := &r.byRow
	kept := int(a.Start[len(a.Start)-1])
	for p := kept; p < len(a.Index); p++ {
		r.position[a.Index[p]] = 0
		if a.Value[p] != 0 {
			a.Index[kept], a.Value[kept] = a.Index[p], a.Value[p]
			kept++
		}
	}
	a.Index, a.Value, a.Start = a.Index[:kept], a.Value[:kept], push(a.Start, int32(kept))
}
