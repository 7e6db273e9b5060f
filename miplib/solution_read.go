package miplib

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/whittle/whittle/mip"
)

// ErrNoSolution is the cause of the error for a solution file that says it holds no solution.
var ErrNoSolution = errors.New("the file says that no solution was found")

var errNilModel = errors.New("the model is nil")

// ReadSolution reads a solution of m from the named file, as [DecodeSolution] does.
func ReadSolution(ctx context.Context, path string, m *mip.Model, options ReadOptions) (*mip.Solution, error) {
	return fromFile(path, func(r io.Reader) (*mip.Solution, error) { return DecodeSolution(ctx, r, path, m, options) })
}

// DecodeSolution reads a solution of m in MIPLIB's format, or as HiGHS, CBC,
// SCIP or Gurobi write it. Messages call the input name.
//
// Columns that are not listed are 0. An unknown name draws a warning, unless no
// name at all is known, which is an error. Objective is what the file claims,
// or NaN. Nothing is checked against the model, of which only the names count.
func DecodeSolution(ctx context.Context, r io.Reader, name string, m *mip.Model, options ReadOptions) (*mip.Solution, error) {
	if m == nil {
		return nil, errNilModel
	}
	in, err := newLines(newSource(ctx, r), name, options.MaxBytes)
	if err != nil {
		return nil, err
	}
	in.items = int64(m.NumCols() + m.NumRows())
	s := &solutionReader{in: in, model: m, columns: newNameIndex(columnNames(m), "C"), given: make([]bool, m.NumCols())}
	s.Objective, s.Values = math.NaN(), make([]float64, m.NumCols())
	if err := s.read(); err != nil || in.err != nil {
		return nil, in.blameArchive(cmp.Or[error](in.err, in.locate(err)))
	}
	if s.known == 0 && s.unknown > 0 {
		return nil, &Error{File: name, Err: errors.New("no name in the file is a column of the model")}
	}
	for j, given := range s.given {
		if options.Partial && !given {
			s.Values[j] = math.NaN()
		}
	}
	in.report(options.Warn)
	solution := s.Solution
	return &solution, nil
}

type solutionReader struct {
	mip.Solution
	in             *lines
	model          *mip.Model
	columns        *nameIndex
	given          []bool
	known, unknown int
}

func (s *solutionReader) read() error {
	first := s.in.nextText()
	switch {
	case first == nil:
		return errors.New("the file is empty")
	case is(first, "model status"):
		return s.highs()
	case startsWith(first, "<!doctype") || startsWith(first, "<html") || startsWith(first, "<?xml"):
		return errors.New("this is an HTML or XML page, not a solution")
	case bytes.Contains(first, []byte(cbcObjective)) && first[0] != '#':
		return s.cbc(first)
	}
	for text := first; text != nil; text = s.in.nextText() {
		if err := s.plainLine(text); err != nil {
			return err
		}
	}
	return nil
}

// plainLine reads a line of MIPLIB's format or of its kin, SCIP's and Gurobi's.
func (s *solutionReader) plainLine(text []byte) error {
	name, value := cutLast(text)
	if column, number := cutLast(name); opens(value, "(obj:") && len(column) > 0 && s.columns.find(column) >= 0 {
		return s.set(column, number) // SCIP writes any name as it is, even one that starts with #
	}
	switch {
	case string(name) == "=obj=":
		return s.setObjective(value)
	case len(name) > 0 && s.columns.find(name) >= 0:
		return s.set(name, value)
	case is(name, "=obj=") || is(name, "objective value:") || is(name, "# objective value ="):
		return s.setObjective(value)
	case is(text, "=infeas=") || startsWith(text, "no solution available"):
		return ErrNoSolution
	case startsWith(text, "solution status:") || text[0] == '#' && !s.startsWithValue(text):
		return nil
	}
	for k := 1; k < len(text); k++ {
		if text[k-1] <= ' ' && (text[k] == '#' || opens(text[k:], "(obj:")) {
			return s.plainLine(trimBlanks(text[:k]))
		}
	}
	return s.set(name, value)
}

// startsWithValue reports whether text starts with a column's name, a number and a comment.
func (s *solutionReader) startsWithValue(text []byte) bool {
	name, rest := cutFirst(text)
	number, rest := cutFirst(rest)
	_, err := parseNumber(number)
	return err == nil && opens(rest, "#") && s.columns.find(name) >= 0
}

func (s *solutionReader) setObjective(token []byte) error {
	if !math.IsNaN(s.Objective) {
		return errors.New("the objective is given twice")
	}
	var err error
	s.Objective, err = parseFinite(token)
	return err
}

func (s *solutionReader) set(name, token []byte) error {
	if len(name) == 0 {
		return errors.New("expected a column's name, a blank and its value")
	}
	value, err := parseFinite(token)
	if err != nil {
		return err
	}
	j := s.columns.find(name)
	switch first, rest := cutFirst(name); {
	case j < 0 && len(rest) > 0 && (s.columns.find(first) >= 0 || is(first, "=obj=")):
		return fmt.Errorf("expected one value after %s", excerpt(first))
	case j < 0:
		s.unknown++
		s.in.warnf("the model has no column %s", excerpt(name))
	case s.given[j] && s.Values[j] != value:
		return fmt.Errorf("column %s is given two values", name)
	default:
		s.known++
		s.Values[j], s.given[j] = value, true
	}
	return nil
}
