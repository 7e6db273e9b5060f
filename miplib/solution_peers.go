package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// cbcObjective parts the status from the objective in the first line of CBC's files.
const cbcObjective = " - objective value"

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
	return errors.New("the file ends before its columns; it may be cut off")
}

func (s *solutionReader) highsColumns(count int) error {
	for range max(count, -count) {
		text := s.in.nextText()
		if text == nil || startsWith(text, "# rows ") {
			return errors.New("there are fewer columns than the file announces; it may be cut off")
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

// cbc reads what "cbc -solution" writes: a header such as "Optimal - objective
// value 8", then lines of "[**] index name value dual". With "-printingOptions
// all" the rows come first, and the index starts again at the columns.
func (s *solutionReader) cbc(header []byte) error {
	status, value, _ := bytes.Cut(header, []byte(cbcObjective))
	first, _ := cutFirst(status)
	switch strings.ToLower(string(first)) {
	case "infeasible", "integer", "unbounded", "status": // the last is "Status unknown"
		return ErrNoSolution
	case "optimal", "stopped":
		if bytes.Contains(status, []byte("no integer solution")) {
			return ErrNoSolution
		}
	default:
		return fmt.Errorf("%q is not a status that CBC writes", excerpt(status))
	}
	value = skipBlanks(value)
	if err := s.setObjective(value); err != nil {
		return err
	}
	rows := sync.OnceValue(func() *nameIndex { return newNameIndex(rowNames(s.model), "R") })
	previous, couldBeRows := -1, true
	for text := s.in.nextText(); text != nil; text = s.in.nextText() {
		first, rest := cutFirst(skipBlanks(bytes.TrimPrefix(text, []byte("**"))))
		index, err := strconv.Atoi(string(first))
		if err != nil {
			return errors.New("expected an index, a name, a value and a dual value")
		}
		if index <= previous && couldBeRows {
			s.forgetValues()
			couldBeRows = false
		}
		previous = index
		rest, _ = cutLast(rest)
		name, value := cutLast(rest)
		if err := s.set(name, value); err != nil {
			return err
		}
		// Columns that are merely out of order must not be forgotten.
		couldBeRows = couldBeRows && (s.columns.find(name) < 0 || rows().find(name) >= 0)
	}
	return nil
}

func (s *solutionReader) forgetValues() {
	clear(s.Values)
	clear(s.given)
	s.known, s.unknown, s.in.warnings = 0, 0, nil
}
