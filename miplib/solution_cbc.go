package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

const (
	// cbcObjective parts the status from the objective in the first line of CBC's files.
	cbcObjective = " - objective value"
	// pythonMIPHeading opens python-mip's files. The number after it need not be the point's objective.
	pythonMIPHeading = "feasible solution - objective "
)

// cbc reads what "cbc -solution" writes: a header such as "Optimal - objective
// value 8", then indexed lines.
func (s *solutionReader) cbc(header []byte) error {
	status, value, _ := bytes.Cut(header, []byte(cbcObjective))
	first, _ := cutFirst(status)
	switch strings.ToLower(string(first)) {
	case "infeasible", "integer", "unbounded", "status": // the last is "Status unknown"
		return ErrNoSolution
	case "optimal", "stopped", "feasible":
		if bytes.Contains(status, []byte("no integer solution")) {
			return ErrNoSolution
		}
	default:
		return fmt.Errorf("%q is not a status that CBC writes", excerpt(status))
	}
	if err := s.setObjective(skipBlanks(value)); err != nil {
		return err
	}
	return s.indexedLines(s.in.nextText(), true)
}

// isIndexed reports whether a file's first line is "index name value", as in Pyomo's
// starts. A line that MIPLIB's format could mean is not.
func (s *solutionReader) isIndexed(text []byte) bool {
	index, rest := cutFirst(text)
	second, more := cutFirst(rest)
	name, last := cutLast(text)
	if _, err := strconv.ParseUint(string(index), 10, 31); err != nil || len(more) == 0 || !isValue(last) || s.columns.find(name) >= 0 {
		return false
	}
	return !isNumber(second) && !bytes.Contains(text, []byte(" #"))
}

// indexedLines reads "[**] index name value [dual]" from text on. With
// "-printingOptions all" the rows come first, and the index starts again at the columns.
func (s *solutionReader) indexedLines(text []byte, expectDuals bool) error {
	rows := sync.OnceValue(func() *nameIndex { return newNameIndex(rowNames(s.model), "R") })
	previous, couldBeRows, hadDual := -1, expectDuals, false
	for ; text != nil; text = s.in.nextText() {
		first, rest := cutFirst(skipBlanks(bytes.TrimPrefix(text, []byte("**"))))
		index, err := strconv.Atoi(string(first))
		if err != nil {
			return errors.New("expected an index, a name and a value")
		}
		if index <= previous && couldBeRows {
			s.forgetValues()
			couldBeRows = false
		}
		name, value, hasDual := s.splitIndexed(rest, expectDuals)
		if hadDual && !hasDual {
			return errors.New("the line lacks the last number that the others have; the file may be cut off")
		}
		if err := s.set(name, value); err != nil {
			return err
		}
		previous, hadDual = index, hasDual
		// Columns that are merely out of order must not be forgotten.
		couldBeRows = couldBeRows && (s.columns.find(name) < 0 || rows().find(name) >= 0)
	}
	return nil
}

// splitIndexed cuts "name value [dual]". A name may end in a blank and a number, so the model's names decide.
func (s *solutionReader) splitIndexed(text []byte, expectDual bool) (name, value []byte, hasDual bool) {
	long, last := cutLast(text)
	short, middle := cutLast(long)
	if len(short) == 0 || s.columns.find(long) >= 0 && (!expectDual || s.columns.find(short) < 0) {
		return long, last, false
	}
	return short, middle, true
}

func (s *solutionReader) forgetValues() {
	clear(s.Values)
	clear(s.given)
	s.known, s.unknown, s.in.warnings = 0, 0, nil
}
