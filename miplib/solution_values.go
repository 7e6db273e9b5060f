package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/whittle/whittle/mip"
)

// printedDigits is how many the tables of GLPK and HiGHS keep of a value.
const printedDigits = 6

func (s *solutionReader) setObjective(token []byte) error {
	if !math.IsNaN(s.Objective) {
		return errors.New("the objective is given twice")
	}
	var err error
	s.Objective, err = parseFinite(token)
	return err
}

// parseValue converts a column's value. Python prints that of a binary as a word if it was given as one.
func parseValue(token []byte) (float64, error) {
	switch {
	case is(token, "true"):
		return 1, nil
	case is(token, "false"):
		return 0, nil
	}
	return parseFinite(token)
}

func isValue(token []byte) bool {
	_, err := parseValue(token)
	return err == nil
}

func (s *solutionReader) set(name, token []byte) error {
	if len(name) == 0 {
		return errors.New("expected a column's name, a blank and its value")
	}
	if j := s.columns.find(name); j >= 0 {
		return s.setColumn(int(j), token)
	}
	if _, err := parseValue(token); err != nil {
		return err
	}
	switch first, rest := cutFirst(name); {
	case s.isSwitch(name):
	case len(rest) > 0 && (s.columns.find(first) >= 0 || is(first, "=obj=")):
		return fmt.Errorf("expected one value after %s", excerpt(first))
	default:
		s.unknown++
		s.in.warnf("the model has no column %s", excerpt(name))
	}
	return nil
}

func (s *solutionReader) setColumn(j int, token []byte) error {
	value, err := parseValue(token)
	if err != nil {
		return err
	}
	if s.given[j] && s.Values[j] != value {
		return fmt.Errorf("column %s is given two values", s.model.ColName(j))
	}
	s.known++
	s.Values[j], s.given[j] = value, true
	return nil
}

// setPrinted is set for a table that is meant for the eye. It warns once of a value that may have lost digits.
func (s *solutionReader) setPrinted(name, token []byte) error {
	mantissa, exponent, _ := bytes.Cut(token, []byte("e"))
	digits := bytes.TrimLeft(bytes.ReplaceAll(mantissa, []byte("."), nil), "-0")
	if !s.rounded && (len(digits) == printedDigits || opens(exponent, "+")) {
		s.rounded = true
		s.in.warnf("this style keeps %d digits, so values such as %s may be rounded", printedDigits, excerpt(token))
	}
	return s.set(name, token)
}

// isSwitch reports whether name is x_on for a semicontinuous column x. Earlier
// releases added such a binary to the model, so their solutions list it.
func (s *solutionReader) isSwitch(name []byte) bool {
	column, ok := bytes.CutSuffix(bytes.TrimRight(name, "_"), []byte("_on"))
	if !ok {
		return false
	}
	if s.semicontinuous == nil {
		s.semicontinuous = map[mip.Var]bool{}
		for _, c := range s.model.Semicontinuous {
			s.semicontinuous[c.Var] = true
		}
	}
	return s.semicontinuous[mip.Var(s.columns.find(column))]
}

// checkColumnCount is all that can tell that a file without names belongs to another model.
func (s *solutionReader) checkColumnCount(token []byte) error {
	count, err := strconv.Atoi(string(token))
	switch {
	case err != nil:
		return notANumber(token)
	case count != len(s.Values):
		return fmt.Errorf("the file has %d columns without names, but the model has %d", count, len(s.Values))
	}
	return nil
}
