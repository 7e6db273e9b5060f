package miplib

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// lpReader reads one CPLEX LP file.
type lpReader struct {
	draft
	lexer
	byRow sparse.Matrix
	// position is, for each column, one more than the place of its latest entry in byRow.
	position []int32
	// labels holds each row's number in the table of row names, or -1.
	labels []int32
	// justCapped is the column of the latest bound if that was an upper one alone, or -1.
	justCapped int32
}

func readLP(in *lines) (*mip.Model, error) {
	r := &lpReader{draft: newDraft(), justCapped: -1}
	r.lexer = lexer{in: in, columns: r.draft.columns}
	r.byRow.Reset()
	in.inPieces = true
	err := r.sections()
	if err = cmp.Or(r.err, err); err != nil || in.err != nil {
		return nil, cmp.Or[error](in.err, r.locate(err))
	}
	model, err := r.assemble()
	if err != nil {
		return nil, &Error{File: in.file, Line: in.number, Err: err}
	}
	return model, nil
}

func (r *lpReader) sections() error {
	r.advance()
	if r.kind == tokenLabel { // "max:"
		if r.section = singleKeyword(bytes.ToLower(r.text)); r.section != lpNone {
			r.kind, r.begun = tokenKeyword, true
		}
	}
	if r.kind != tokenKeyword || r.section > lpMaximize {
		return errors.New("an LP file must start with Minimize or Maximize")
	}
	if err := r.objective(); err != nil {
		return err
	}
	for r.kind == tokenKeyword && r.section != lpEnd {
		section := r.section
		for r.advance(); r.kind != tokenKeyword && r.kind != tokenEnd; {
			if err := r.statement(section); err != nil {
				return err
			}
		}
	}
	if r.kind == tokenEnd {
		return errors.New("the file ends without End; it may be cut off")
	}
	if r.advance(); r.kind != tokenEnd {
		return errors.New("there is text after End; a column or row of that name must not start a line")
	}
	return nil
}

func (r *lpReader) statement(section lpSection) error {
	switch section {
	case lpRows, lpUserCuts:
		return r.row(section == lpRows)
	case lpBounds:
		return r.bound()
	case lpGenerals, lpBinaries, lpSemicontinuous:
		return r.declaration(section)
	case lpSOS:
		return errors.New("the SOS section is not supported: only linear rows and objectives are")
	default:
		return errors.New("general constraints and piecewise-linear objectives are not supported")
	}
}

func (r *lpReader) objective() error {
	if r.section == lpMaximize {
		r.Sense = mip.Maximize
	}
	if r.advance(); r.kind == tokenLabel {
		r.ObjectiveName = toUTF8(string(r.text))
		r.advance()
	}
	constant, _, err := r.expression()
	if err != nil {
		return err
	}
	if r.kind != tokenKeyword && r.kind != tokenEnd {
		return errors.New("expected + or -, or a section such as Subject To")
	}
	if !(math.Abs(constant) < mip.Infinity) {
		return infiniteCoefficient(constant)
	}
	for p, j := range r.byRow.Index {
		r.Cost[j] = r.byRow.Value[p]
	}
	r.Offset = constant
	r.dropTerms()
	return nil
}

// expression reads a sum, perhaps empty, and pushes its terms to byRow. It
// returns the sum of the constants, and whether there was one.
func (r *lpReader) expression() (constant float64, hasConstant bool, err error) {
	for first := true; first || r.kind == tokenSign; first = false {
		coefficient, signed := r.signs()
		numbered := r.kind == tokenNumber
		if numbered {
			coefficient *= r.value
			r.advance()
		}
		switch {
		case r.kind == tokenName:
			if err := r.term(coefficient); err != nil {
				return 0, false, err
			}
			r.advance()
		case numbered:
			constant, hasConstant = constant+coefficient, true
		case signed && r.kind == tokenSense:
			return 0, false, errors.New("a sign stands before the sense; indicator constraints (->) are not supported")
		case signed:
			return 0, false, errors.New("expected a number or a column's name after the sign")
		}
	}
	return constant, hasConstant, nil
}

// signs reads any run of signs and returns their product.
func (r *lpReader) signs() (sign float64, signed bool) {
	for sign = 1; r.kind == tokenSign; r.advance() {
		sign, signed = sign*r.value, true
	}
	return sign, signed
}

// term adds coefficient times the column that the current token names.
func (r *lpReader) term(coefficient float64) error {
	j, _, err := r.namedColumn()
	if err != nil {
		return err
	}
	a := &r.byRow
	if at := r.position[j]; at > a.Start[len(a.Start)-1] {
		coefficient += a.Value[at-1]
		a.Value[at-1] = coefficient
	} else {
		if len(a.Index) == maxCount {
			return errTooManyNonzeros
		}
		a.Index, a.Value = push(a.Index, j), push(a.Value, coefficient+0)
		r.position[j] = int32(len(a.Index))
		r.in.items++
	}
	if math.Abs(coefficient) >= mip.Infinity {
		return infiniteCoefficient(coefficient)
	}
	return nil
}

func (r *lpReader) namedColumn() (j int32, isNew bool, err error) {
	if r.warmed--; r.warmed <= 0 {
		r.warmed = max(r.lookAhead(), lookahead/4)
	}
	if j, isNew, err = r.column(r.text); !isNew {
		return j, false, err
	}
	r.position = push(r.position, 0)
	r.in.items++
	if holdsAny(r.text, lookalikes) {
		return 0, false, fmt.Errorf("%q holds a typographic sign or blank; write plain -, <=, >= and spaces", toUTF8(excerpt(r.text)))
	}
	return j, true, nil
}

// dropTerms forgets the terms pushed since the last row.
func (r *lpReader) dropTerms() {
	a := &r.byRow
	first := a.Start[len(a.Start)-1]
	for _, j := range a.Index[first:] {
		r.position[j] = 0
	}
	a.Index, a.Value = a.Index[:first], a.Value[:first]
}

// row reads "[label:] expression sense number" or "[label:] number sense expression sense number".
func (r *lpReader) row(keep bool) error {
	label, err := r.rowLabel()
	if err != nil {
		return err
	}
	sides := interval{math.Inf(-1), math.Inf(1)}
	if err := r.leftOfRow(&sides); err != nil {
		return err
	}
	if err := r.limit(&sides); err != nil {
		return err
	}
	if !r.startsLine && r.kind != tokenLabel && r.kind != tokenEnd {
		if bytes.Contains(r.in.text, []byte("->")) {
			return errors.New("indicator constraints are not supported")
		}
		return errors.New("the right side of a row must be one number; move its columns to the left")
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

func (r *lpReader) rowLabel() (int32, error) {
	if r.kind != tokenLabel {
		return -1, nil
	}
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
		return errors.New("expected +, -, <=, >= or =")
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

func (r *lpReader) assemble() (*mip.Model, error) {
	columns, labels, err := r.names()
	if err != nil {
		return nil, err
	}
	r.ColNames, r.RowNames = columns, make([]string, len(r.labels))
	for i, label := range r.labels {
		if label >= 0 {
			r.RowNames[i] = labels[label]
			continue
		}
		if r.RowNames[i], err = r.rows.unused("R" + strconv.Itoa(i)); err != nil {
			return nil, err
		}
	}
	for j, given := range r.given {
		if given&binaryColumn != 0 {
			r.ColLower[j], r.ColUpper[j] = max(r.ColLower[j], 0), min(r.ColUpper[j], 1)
		}
		if given&lowerGiven == 0 && r.ColUpper[j] < 0 {
			r.in.warnFilef("column %s has a negative upper bound and the default lower bound 0, so no value", r.ColNames[j])
		}
	}
	r.Matrix = mip.Matrix(r.byRow.Transpose(r.NumCols()))
	r.byRow = sparse.Matrix{}
	return r.finish()
}
