package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// In GLPK's report a name has glpkNameWidth bytes. A longer one takes the whole line,
// and the next is indented past the glpkIndexWidth bytes of the column's number.
const glpkNameWidth, glpkIndexWidth = 12, 6

// glpkLayout counts the fields in the lines of one kind of raw solution.
type glpkLayout struct {
	// summary counts those of the "s" line, column those of a "j" line, and value is the place of its value.
	summary, column, value int
}

var glpkLayouts = map[string]glpkLayout{
	"bas": {7, 5, 3}, // s bas rows columns primalStatus dualStatus objective; j number status value dual
	"ipt": {6, 4, 2}, // s ipt rows columns status objective; j number value dual
	"mip": {6, 3, 2}, // s mip rows columns status objective; j number value
}

// glpkLayoutOf returns the layout that an "s" line announces, if text is one.
func glpkLayoutOf(text []byte) (glpkLayout, bool) {
	words := bytes.Fields(text)
	if len(words) < 2 || !is(words[0], "s") {
		return glpkLayout{}, false
	}
	layout, ok := glpkLayouts[string(words[1])]
	return layout, ok && len(words) == layout.summary
}

func isGLPKRaw(first []byte) bool {
	_, isSummary := glpkLayoutOf(first)
	return isSummary || startsWith(first, "c problem:")
}

// glpkRaw reads what "glpsol -w" writes. Its columns have numbers, from 1, and no names:
//
//	c Problem: m
//	s mip 1 2 o 8
//	i 1 10.5
//	j 1 5
//	j 2 1.5
//	e o f
func (s *solutionReader) glpkRaw() error {
	layout, err := s.glpkSummary(s.glpkLine())
	if err != nil {
		return err
	}
	for text := s.glpkLine(); text != nil; text = s.glpkLine() {
		switch words := bytes.Fields(text); {
		case text[0] == 'i':
		case text[0] == 'j' && len(words) == layout.column:
			err = s.glpkRawColumn(words[1], words[layout.value])
		case text[0] == 'e' && slices.Contains(s.given, false):
			err = errFewerColumns
		case text[0] == 'e':
			return s.in.drain()
		default:
			err = fmt.Errorf(`expected a row's line, or a column's with "j" and %d more fields`, layout.column-1)
		}
		if err != nil {
			return err
		}
	}
	return endsBefore(`its line "e o f"`)
}

// glpkLine returns the next line that is no comment, or nil.
func (s *solutionReader) glpkLine() []byte {
	for {
		text := s.in.nextText()
		if first, _ := cutFirst(text); !is(first, "c") {
			return text
		}
	}
}

func (s *solutionReader) glpkSummary(text []byte) (glpkLayout, error) {
	layout, ok := glpkLayoutOf(text)
	if !ok {
		return layout, errors.New(`expected GLPK's line "s bas", "s ipt" or "s mip", with the sizes, the status and the objective`)
	}
	words := bytes.Fields(text)
	switch status := string(words[4]); status {
	case "o", "f": // optimal, feasible
	case "u", "i", "n": // undefined, infeasible so far, none
		return layout, ErrNoSolution
	default:
		return layout, fmt.Errorf("%q is not a status that GLPK writes", excerpt(words[4]))
	}
	if err := s.checkColumnCount(words[3]); err != nil {
		return layout, err
	}
	return layout, s.setObjective(words[len(words)-1])
}

func (s *solutionReader) glpkRawColumn(number, value []byte) error {
	j, err := strconv.Atoi(string(number))
	if err != nil || j < 1 || j > len(s.Values) {
		return fmt.Errorf("the column's number %q is not from 1 to %d", excerpt(number), len(s.Values))
	}
	return s.setColumn(j-1, value)
}

// glpkReport reads what "glpsol -o" writes, after its first line:
//
//	Problem:    m
//	Columns:    2 (1 integer, 0 binary)
//	Status:     INTEGER OPTIMAL
//	Objective:  obj = 8 (MINimum)
//	...
//	   No. Column name       Activity     Lower bound   Upper bound
//	------ ------------    ------------- ------------- -------------
//	     1 x            *              5             0             9
func (s *solutionReader) glpkReport() error {
	count, err := s.glpkReportHead()
	if err != nil {
		return err
	}
	s.in.nextText() // the rule under the headings
	for number := 1; number <= count; number++ {
		if err := s.glpkReportColumn(number); err != nil {
			return err
		}
	}
	return s.in.drain()
}

// glpkReportHead reads up to the headings of the columns, and returns their count.
func (s *solutionReader) glpkReportHead() (count int, err error) {
	count = -1
	for text := s.in.nextText(); text != nil && err == nil; text = s.in.nextText() {
		switch label, rest := cutFirst(text); {
		case is(label, "columns:"):
			number, _ := cutFirst(rest)
			if count, err = strconv.Atoi(string(number)); err != nil {
				err = notANumber(number)
			}
		case is(label, "status:"):
			err = glpkReportStatus(rest)
		case is(label, "objective:"):
			withoutSense, _ := cutLast(rest)
			err = s.setObjective(lastWord(withoutSense))
		case is(label, "no.") && startsWith(rest, "column name") && count >= 0:
			return count, nil
		}
	}
	if err == nil {
		err = endsBefore("its columns")
	}
	return 0, err
}

func glpkReportStatus(status []byte) error {
	first, _ := cutFirst([]byte(strings.TrimPrefix(strings.ToLower(string(status)), "integer ")))
	switch string(first) {
	case "optimal", "feasible", "non-optimal":
		return nil
	case "undefined", "infeasible", "unbounded", "empty":
		return ErrNoSolution
	}
	return fmt.Errorf("%q is not a status that GLPK writes", excerpt(status))
}

func (s *solutionReader) glpkReportColumn(number int) error {
	first, rest := cutFirst(s.in.nextText())
	if string(first) != strconv.Itoa(number) {
		return errFewerColumns
	}
	name := bytes.Clone(rest)
	entries := s.in.nextText()
	if entries == nil {
		return endsBefore("its last lines")
	}
	// A name may hold blanks, so only the layout tells where it ends.
	if indent := len(s.in.text) - len(skipBlanks(s.in.text)); indent <= glpkIndexWidth {
		s.in.back()
		s.in.text = nil // an error below is in the line before it
		if len(name) <= glpkNameWidth || name[glpkNameWidth] != ' ' {
			return fmt.Errorf("expected a name in %d places, then its value, as GLPK lays them out", glpkNameWidth)
		}
		name, entries = trimBlanks(name[:glpkNameWidth]), skipBlanks(name[glpkNameWidth:])
	}
	value, after := cutFirst(entries)
	if slices.Contains([]string{"*", "B", "NL", "NU", "NF", "NS"}, string(value)) {
		value, _ = cutFirst(after)
	}
	return s.setPrinted(name, value)
}
