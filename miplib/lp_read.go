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
	lpSolve    lpSolveSigns
	digits     digitWords
	// exponents lists the words such as 3e1, which could be 3 times a column e1.
	exponents []digitWord
	hyphens   []hyphenated
}

func readLP(in *lines, digitNames bool) (*mip.Model, error) {
	r := &lpReader{draft: newDraft(), justCapped: -1}
	r.lexer = lexer{in: in, columns: r.draft.columns, digitNames: digitNames}
	r.byRow.Reset()
	in.inPieces = true
	if first := in.nextText(); first != nil {
		r.likePuLP = opens(first, `\* `) && !opens(first, `\* Problem: `) && !opens(first, `\* Source Pyomo`)
		r.byHiGHS = startsWith(first, `\ file written by highs`)
		in.back()
	}
	err := r.sections()
	if err = cmp.Or(r.err, err); err != nil || in.err != nil {
		fault, placed := errors.AsType[*Error](err)
		if !placed {
			fault = r.locate(err)
		}
		return nil, cmp.Or[error](in.err, r.blameLPSolve(fault))
	}
	if err := cmp.Or(r.judgeProducts(), r.judgeDigitNames()); err != nil {
		return nil, err
	}
	r.judgeExponents()
	r.judgeHyphens()
	if err := r.assemble(); err != nil {
		return nil, &Error{File: in.file, Line: in.number, Err: err}
	}
	return r.finish(in)
}

func (r *lpReader) sections() error {
	r.advance()
	r.lpSolve.hasHeading = r.kind == tokenKeyword && r.section <= lpMaximize
	if r.kind == tokenLabel { // "max:"
		if r.section = singleKeyword(bytes.ToLower(r.text)); r.section != lpNone {
			r.kind = tokenKeyword
		}
	}
	if r.kind != tokenKeyword || r.section > lpMaximize {
		return errors.New("an LP file must start with Minimize or Maximize")
	}
	if err := r.objective(); err != nil {
		return err
	}
	// A heading with nothing under it could be the objective's last column.
	var lastTerm []byte
	line := r.in.number
	if r.kind == tokenKeyword && r.section != lpEnd && r.couldBeTerm {
		lastTerm = bytes.Clone(r.text)
	}
	for first := true; r.kind == tokenKeyword && r.section != lpEnd; first = false {
		count, err := r.sectionBody()
		if err != nil {
			return err
		}
		if first && count > 0 {
			lastTerm = nil
		}
	}
	if r.kind == tokenEnd {
		return errors.New("the file ends without End; it may be cut off")
	}
	if r.advance(); r.kind != tokenEnd {
		return errors.New("there is text after End; a column or row of that name must not start a line")
	}
	if lastTerm != nil && r.isColumn(lastTerm) {
		return &Error{File: r.in.file, Line: line, Text: string(lastTerm), Err: fmt.Errorf(
			"%s could be a column of the objective or open an empty section; write its coefficient before it on the line", lastTerm)}
	}
	return nil
}

// sectionBody reads from a keyword to the next, and returns the number of statements between.
func (r *lpReader) sectionBody() (count int, err error) {
	section := r.section
	if section.isList() {
		return r.list()
	}
	for r.advance(); r.kind != tokenKeyword && r.kind != tokenEnd; count++ {
		if err := r.statement(section); err != nil {
			return 0, err
		}
		if r.runsOn {
			r.keywordInLine()
		}
	}
	return count, nil
}

func (r *lpReader) statement(section lpSection) error {
	switch section {
	case lpRows, lpUserCuts:
		return r.row(section == lpRows)
	case lpBounds:
		return r.bound()
	case lpSOS:
		return r.setEntry()
	case lpGeneralConstraints:
		return errGeneralConstraints
	case lpPiecewiseObjective:
		return errPiecewiseObjective
	default:
		return errSemiIntegerSection
	}
}

func (r *lpReader) objective() error {
	if r.section == lpMaximize {
		r.Sense = mip.Maximize
	}
	if startsWith(skipBlanks(r.rest), "multi-objective") {
		return errSeveralObjectives
	}
	if r.advance(); r.kind == tokenLabel {
		r.ObjectiveName = toUTF8(string(r.text))
		r.checkLabel()
		r.advance()
	}
	constant, _, err := r.expression()
	if err != nil {
		return err
	}
	if r.keywordInLine(); r.kind != tokenKeyword && r.kind != tokenEnd {
		return r.afterObjective()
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

// afterObjective is the error for a token that neither continues the objective nor opens a section.
func (r *lpReader) afterObjective() error {
	const expected = "expected + or -, or a section such as Subject To"
	if r.startsLine && (r.kind == tokenName || r.kind == tokenLabel) {
		if section := singleKeyword(bytes.ToLower(r.text)); section == lpMinimize || section == lpMaximize {
			return errSeveralObjectives
		}
	}
	if r.startsLine && r.kind == tokenLabel {
		return errors.New(expected + " before a row; several objectives are not supported")
	}
	return r.unexpected(expected)
}

// expression reads a sum, perhaps empty, and pushes its terms to byRow. It
// returns the sum of the constants, and whether there was one.
func (r *lpReader) expression() (constant float64, hasConstant bool, err error) {
	for first := true; first || r.kind == tokenSign; first = false {
		coefficient, signed := r.signs()
		numbered, line := r.kind == tokenNumber, r.in.number
		inProduct := numbered && r.joined
		if inProduct {
			r.noteProduct()
		}
		if numbered {
			r.noteExponent()
			coefficient *= r.value
			r.advance()
		}
		if r.kind == tokenLabel {
			r.colonInName()
		}
		switch {
		case r.kind == tokenName:
			if err := r.term(coefficient, inProduct); err != nil {
				return 0, false, err
			}
			r.advance()
		case r.kind == tokenNumber && r.joined:
			return 0, false, r.nameInPlaceOfProduct()
		case numbered:
			if r.likePuLP && (coefficient != 0 || r.kind != tokenSense) {
				r.in.warnAtf(line, "%g is read as a constant, but PuLP writes none in a sum; a number cannot be a column's name", math.Abs(coefficient))
			}
			constant, hasConstant = constant+coefficient, true
		case signed && r.kind == tokenSense:
			return 0, false, errors.New("a sign stands before the sense")
		case signed:
			return 0, false, r.unexpected("expected a number or a column's name after the sign")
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
func (r *lpReader) term(coefficient float64, inProduct bool) error {
	j, _, err := r.namedColumn(inProduct)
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

// namedColumn finds or creates the column that the current token names.
func (r *lpReader) namedColumn(inProduct bool) (j int32, isNew bool, err error) {
	if r.warmed--; r.warmed <= 0 {
		r.warmed = max(r.lookAhead(), lookahead/4)
	}
	if j, isNew, err = r.column(r.text); err != nil {
		return 0, false, err
	}
	if r.digits.onlyInProducts > 0 || inProduct && (isNew || !r.digits.standsAlone) {
		r.noteUse(j, isNew, inProduct)
	}
	r.noteHyphen(j, isNew)
	if !isNew {
		return j, false, nil
	}
	r.position = push(r.position, 0)
	r.in.items++
	if r.digitNames && startsWithNumber(r.text) {
		r.digits.names = append(r.digits.names, digitWord{string(r.text), r.in.number})
	}
	return j, true, r.checkNewName()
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

func (r *lpReader) assemble() error {
	columns, labels, err := r.names()
	if err != nil {
		return err
	}
	r.ColNames, r.RowNames = columns, make([]string, len(r.labels))
	for i, label := range r.labels {
		if label >= 0 {
			r.RowNames[i] = labels[label]
			continue
		}
		if r.RowNames[i], err = r.rows.unused("R" + strconv.Itoa(i)); err != nil {
			return err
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
	return nil
}
