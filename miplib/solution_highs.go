package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

// highsOldHeading follows the counts of columns and rows in the first line of HiGHS's oldest style.
const highsOldHeading = ": Number of columns and rows"

// highs reads the primal values from what "highs --solution_file" writes:
//
//	Model status
//	Optimal
//
//	# Primal solution values
//	Feasible
//	Objective 8
//	# Columns 2
//	x 1
//	y 0
//
// A negative count of columns opens the sparse form, whose lines end in an index.
func (s *solutionReader) highs() error {
	for text := s.in.nextText(); text != nil; text = s.in.nextText() {
		switch label, value := cutLast(text); {
		case is(text, "none"):
			return ErrNoSolution
		case is(label, "objective"):
			if err := s.setObjective(value); err != nil {
				return err
			}
		case is(label, "# columns"):
			count, err := strconv.Atoi(string(value))
			if err != nil {
				return notANumber(value)
			}
			return s.highsColumns(count)
		}
	}
	return endsBefore("its columns")
}

func (s *solutionReader) highsColumns(count int) error {
	for range max(count, -count) {
		text := s.in.nextText()
		if text == nil || startsWith(text, "# rows ") {
			return errFewerColumns
		}
		if count < 0 {
			text, _ = cutLast(text)
		}
		if err := s.set(cutLast(text)); err != nil {
			return err
		}
	}
	return s.in.drain()
}

// highsPretty reads HiGHS's pretty style, after its first line:
//
//	Columns
//	    Index Status  Lower  Upper  Primal  Dual  Type     Name
//	        0     BS      0      9       5     0  Integer  x
//	Rows
//	...
//	Model status: Optimal
//	Objective value: 8
func (s *solutionReader) highsPretty() error {
	headings := s.in.nextText()
	if !startsWith(headings, "index") || !is(lastWord(headings), "name") {
		return errors.New(`expected the headings of HiGHS's table, from "Index" to "Name"`)
	}
	typed := bytes.Contains(headings, []byte("Type"))
	for text := s.in.nextText(); !is(text, "rows"); text = s.in.nextText() {
		if text == nil {
			return endsBefore("its rows")
		}
		if err := s.highsPrettyColumn(text, typed); err != nil {
			return err
		}
	}
	for text := s.in.nextText(); text != nil; text = s.in.nextText() {
		switch label, value := cutLast(text); {
		case startsWith(text, "model status:") && is(value, "infeasible"):
			return ErrNoSolution
		case is(label, "objective value:"):
			if err := s.setObjective(value); err != nil {
				return err
			}
			return s.in.drain()
		}
	}
	return endsBefore("its objective")
}

// highsPrettyColumn reads a line of the table, in which the status, the primal and the dual may each be blank.
func (s *solutionReader) highsPrettyColumn(text []byte, typed bool) error {
	_, rest := cutFirst(text)
	if status, after := cutFirst(rest); !isNumber(status) {
		rest = after
	}
	lower, rest := cutFirst(rest)
	upper, rest := cutFirst(rest)
	if !isNumber(lower) || !isNumber(upper) || len(rest) == 0 {
		return errors.New("expected an index, two bounds, a value and a name")
	}
	value, name := cutFirst(rest)
	if typed && isHighsType(value) || !typed && s.columns.find(rest) >= 0 && (!isNumber(value) || len(name) == 0) {
		return ErrNoSolution
	}
	if dual, after := cutFirst(name); isNumber(dual) && len(after) > 0 && (typed || s.columns.find(name) < 0) {
		name = after
	}
	if typed {
		kind, after := cutFirst(name)
		if !isHighsType(kind) {
			return fmt.Errorf("%q is not a type of column", excerpt(kind))
		}
		name = after
	}
	return s.setPrinted(name, value)
}

func isHighsType(word []byte) bool {
	return is(word, "continuous") || is(word, "integer") || startsWith(word, "semi-") || startsWith(word, "impl")
}

// highsOld reads HiGHS's oldest style, which has no names and no objective:
//
//	2 1 : Number of columns and rows for primal or dual solution or basis
//	T Primal solution
//	...
//	Columns
//	5 [dual] [status]
func (s *solutionReader) highsOld(header []byte) error {
	count, _ := cutFirst(header)
	if err := s.checkColumnCount(count); err != nil {
		return err
	}
	for text := s.in.nextText(); !is(text, "columns"); text = s.in.nextText() {
		if text == nil {
			return endsBefore("its columns")
		}
		if startsWith(text, "f primal") {
			return ErrNoSolution
		}
	}
	for j := range s.Values {
		text := s.in.nextText()
		if text == nil || is(text, "rows") {
			return errFewerColumns
		}
		value, _ := cutFirst(text)
		if err := s.setColumn(j, value); err != nil {
			return err
		}
	}
	if !is(s.in.nextText(), "rows") {
		return errors.New(`expected "Rows" after the last column; the file may be cut off`)
	}
	return s.in.drain()
}
