package miplib

import (
	"errors"
	"fmt"
	"math"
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
	if err := r.leftOfRow(&sides); err != nil {
		return sides, err
	}
	err := r.limit(&sides)
	return sides, err
}

// checkRowEnd looks at the token after a row's last number.
func (r *lpReader) checkRowEnd() error {
	switch {
	case r.kind == tokenSense && r.value < 0 && opens(r.rest, "-"):
		return errReverseIndicator
	case r.kind == tokenArrow:
		return errors.New("an indicator's row cannot be an indicator itself")
	case r.startsLine, r.kind == tokenLabel, r.kind == tokenEnd:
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

// leftOfRow reads up to the row's last sense.
func (r *lpReader) leftOfRow(sides *interval) error {
	before := len(r.byRow.Index)
	constant, hasConstant, err := r.expression()
	if err == nil && hasConstant && len(r.byRow.Index) == before && r.kind == tokenSense {
		if numberEndsLine(r.rest) { // or the next row would pass for the middle of a range
			return errors.New("the row has no column")
		}
		sense := r.value
		if err := sides.restrict(-sense, constant); err != nil {
			return err
		}
		r.advance()
		constant, _, err = r.expression()
		if err == nil && (r.kind != tokenSense || r.value != sense || sense == 0) {
			return errors.New("a row must have its columns on the left and its constant on the right, or read lower <= sum <= upper")
		}
	}
	switch {
	case err != nil:
		return err
	case r.kind != tokenSense:
		return r.unexpected("expected +, -, <=, >= or =")
	case constant != 0:
		return errors.New("a constant stands among the row's columns; move it to the right side")
	}
	return nil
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
