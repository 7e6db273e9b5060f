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

var (
	errNilModel     = errors.New("the model is nil")
	errFewerColumns = errors.New("there are fewer columns than the file announces; it may be cut off")
)

func endsBefore(what string) error {
	return fmt.Errorf("the file ends before %s; it may be cut off", what)
}

// ReadSolution reads a solution of m from the named file, as [DecodeSolution] does.
func ReadSolution(ctx context.Context, path string, m *mip.Model, options ReadOptions) (*mip.Solution, error) {
	return fromFile(path, func(r io.Reader) (*mip.Solution, error) { return DecodeSolution(ctx, r, path, m, options) })
}

// DecodeSolution reads a solution of m in MIPLIB's format, as CSV, or as HiGHS, CBC,
// GLPK, SCIP, Gurobi, Pyomo or python-mip write it. Messages call the input name.
//
// Columns that are not listed are 0. An unknown name draws a warning, unless no
// name at all is known, which is an error. Objective is what the file claims,
// or NaN. A file without names must have as many columns as m, in the same order.
// The values are not checked against the model.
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
	// rounded says that the warning about lost digits has been given.
	rounded bool
	// semicontinuous is nil until it is needed.
	semicontinuous map[mip.Var]bool
}

func (s *solutionReader) read() error {
	first := s.in.nextText()
	switch {
	case first == nil:
		return errors.New("the file is empty")
	case is(first, "model status"):
		return s.highs()
	case is(first, "columns"):
		return s.highsPretty()
	case bytes.Contains(first, []byte(highsOldHeading)) && first[0] != '#':
		return s.highsOld(first)
	case isGLPKRaw(first):
		s.in.back()
		return s.glpkRaw()
	case startsWith(first, "problem:") && !s.isPlainEntry(first):
		return s.glpkReport()
	case csvSeparator(first) != 0:
		return s.csv(csvSeparator(first))
	case startsWith(first, "<!doctype") || startsWith(first, "<html") || startsWith(first, "<?xml"):
		return errors.New("this is an HTML or XML page, not a solution")
	case bytes.Contains(first, []byte(cbcObjective)) && first[0] != '#':
		return s.cbc(first)
	case startsWith(first, pythonMIPHeading):
		return s.indexedLines(s.in.nextText(), true)
	case s.isIndexed(first):
		return s.indexedLines(first, false)
	}
	for text := first; text != nil; text = s.in.nextText() {
		if err := s.plainLine(text); err != nil {
			return err
		}
	}
	return nil
}

// isPlainEntry reports whether text is a column's name and one more word.
func (s *solutionReader) isPlainEntry(text []byte) bool {
	name, _ := cutLast(text)
	return len(name) > 0 && s.columns.find(name) >= 0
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
	case s.isPlainEntry(text):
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
