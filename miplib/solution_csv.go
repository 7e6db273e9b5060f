package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// formulaSigns start a formula in a spreadsheet. Whittle's CSV has an apostrophe
// before one that stands where a cell could start.
const formulaSigns = "=+-@＝＋－＠"

// csvSeparator returns the separator of a table whose first line is text, or 0 if it
// has neither Whittle's headings nor CBC's. A spreadsheet may have saved it with its own.
func csvSeparator(text []byte) byte {
	for _, separator := range []byte(",;\t") {
		name, value, _ := bytes.Cut(text, []byte{separator})
		name, value = bytes.Trim(name, `" `), bytes.Trim(value, `" `)
		if is(name, "column") && is(value, "value") || is(name, "name") && is(value, "solution") {
			return separator
		}
	}
	return 0
}

// csv reads the lines "name,value". CBC quotes no name, so the last separator ends it.
func (s *solutionReader) csv(separator byte) error {
	lookalikes := s.guardedLookalikes()
	for place := 0; ; place++ {
		text := s.in.nextText()
		if text == nil {
			return nil
		}
		at := bytes.LastIndexByte(text, separator)
		if at < 0 {
			return fmt.Errorf("expected a column's name, %q and its value", separator)
		}
		cell, value := unquoted(trimBlanks(text[:at])), unquoted(trimBlanks(text[at+1:]))
		if err := s.csvRecord(cell, value, place, lookalikes); err != nil {
			return err
		}
	}
}

func (s *solutionReader) csvRecord(cell, value []byte, place int, lookalikes map[string][]int) error {
	name := unguarded(toUTF8(string(cell)))
	columns := lookalikes[name]
	if j := s.columns.find([]byte(name)); j >= 0 && !slices.Contains(columns, int(j)) {
		columns = append(slices.Clone(columns), int(j))
	}
	switch {
	case len(columns) == 1:
		return s.setColumn(columns[0], value)
	case slices.Contains(columns, place): // the table lists the columns in order
		return s.setColumn(place, value)
	case len(columns) > 1:
		return fmt.Errorf("the name could be that of %s or of %s", s.model.ColName(columns[0]), s.model.ColName(columns[1]))
	}
	if at := bytes.IndexAny(cell, ",;\t"); at > 0 && s.columns.find(unquoted(cell[:at])) >= 0 {
		return errors.New("expected two fields; write a decimal point and no separator for thousands")
	}
	return s.set(cell, value)
}

// guardedLookalikes lists the columns whose own names look guarded, or that CBC's
// table would make look quoted, under what is left of those names when read.
func (s *solutionReader) guardedLookalikes() map[string][]int {
	lookalikes := map[string][]int{}
	for j, name := range s.columns.names {
		if !strings.ContainsAny(name, `'"`) {
			continue
		}
		for _, read := range slices.Compact([]string{unguarded(name), unguarded(string(unquoted([]byte(name))))}) {
			if read != name {
				lookalikes[read] = append(lookalikes[read], j)
			}
		}
	}
	return lookalikes
}

func unquoted(field []byte) []byte {
	if len(field) < 2 || field[0] != '"' || field[len(field)-1] != '"' {
		return field
	}
	return bytes.ReplaceAll(field[1:len(field)-1], []byte(`""`), []byte(`"`))
}

// unguarded drops the apostrophes that keep a cell from being a formula.
func unguarded(cell string) string {
	if !strings.Contains(cell, "'") {
		return cell
	}
	runes, atStart := []rune(cell), true
	var name strings.Builder
	for k, r := range runes {
		if !atStart || r != '\'' || k+1 == len(runes) || !strings.ContainsRune(formulaSigns, runes[k+1]) {
			name.WriteRune(r)
		}
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == '"' || unicode.IsSpace(r) || unicode.IsControl(r))
	}
	return name.String()
}
