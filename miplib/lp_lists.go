package miplib

import (
	"bytes"
	"fmt"
)

// nameList is a Generals, Binaries or Semi-continuous section as far as it has been read.
type nameList struct {
	section      lpSection
	headerIndent int
	count        int
	// indent is that of the latest line of names.
	indent int
	// byPuLP says that the file and this heading are as PuLP writes them.
	byPuLP bool
}

// list reads the section whose keyword is the current token, and returns the number of its names.
func (r *lpReader) list() (count int, err error) {
	list := nameList{section: r.section, headerIndent: r.headerIndent, byPuLP: r.likePuLP && isPuLPHeading(r.text)}
	for r.advance(); r.kind != tokenKeyword && r.kind != tokenEnd; list.count++ {
		if r.kind == tokenName && r.spells != lpNone && r.indent() <= list.headerIndent {
			err = r.listedKeyword(&list)
		} else {
			err = r.listedName(&list)
		}
		if err != nil {
			return 0, err
		}
		if r.runsOn {
			r.keywordInLine()
		}
	}
	return list.count, nil
}

func isPuLPHeading(word []byte) bool {
	return string(word) == "Generals" || string(word) == "Binaries"
}

func (r *lpReader) listedName(list *nameList) error {
	if r.startsLine {
		list.indent = r.indent()
	}
	j, isNew, err := r.declaredColumn()
	switch {
	case err != nil:
		return err
	case !isNew:
	case spellsSection(r.text):
		return fmt.Errorf("%s is no column, and looks like a section's heading that is misplaced or not supported; "+
			"start a line with Generals, Binaries or Semi-continuous", r.text)
	case r.endsInSeparator():
		return fmt.Errorf("%q is no column; only blanks may part the names of a list", excerpt(r.text))
	default:
		r.in.warnf("column %s is in no row, objective or bound; it is created", r.text)
	}
	r.declare(j, list.section)
	r.advance()
	return nil
}

// endsInSeparator reports whether the current name is a column's with a comma or semicolon after it.
func (r *lpReader) endsInSeparator() bool {
	at := bytes.IndexAny(r.text, ",;")
	return at > 0 && r.isColumn(r.text[:at])
}

// listedKeyword reads a word that is both a column and a keyword, and stands
// where a heading would. The layout and the next token tell which it is.
func (r *lpReader) listedKeyword(list *nameList) error {
	j, opens, indent, line := r.draft.columns.find(r.text), r.spells, r.indent(), r.in.number
	word, neverHeading := r.draft.columns.name(j), list.byPuLP && !isPuLPHeading(r.text)
	r.advance()
	nameFollows := r.kind != tokenKeyword && r.kind != tokenEnd
	nextIndented := nameFollows && r.startsLine && r.indent() > indent
	switch {
	case opens == lpEnd && r.kind == tokenEnd:
		r.kind, r.section = tokenKeyword, lpEnd
		return nil
	case opens.isList() && nextIndented && r.kind == tokenName && bytes.Equal(r.text, word):
		// A heading, and then the column of that name.
		*list = nameList{section: opens, headerIndent: indent}
		r.section, r.headerIndent = opens, indent
		return nil
	case nextIndented, list.indent > indent:
		return keywordOrColumn(r.in.file, line, word)
	case neverHeading, !opens.isList(), opens == list.section:
	case list.count == 0 || !nameFollows:
		r.in.warnAtf(line, "%s is read as the column of that name, since as a heading it would leave a section empty", word)
	default:
		return keywordOrColumn(r.in.file, line, word)
	}
	r.declare(j, list.section)
	return nil
}

func keywordOrColumn(file string, line int, word []byte) *Error {
	return &Error{File: file, Line: line, Text: string(word), Err: fmt.Errorf(
		"%s is a column, but could as well open a section here; rename the column, or indent it and spell the heading differently", word)}
}

func (r *lpReader) declare(j int32, section lpSection) {
	if section == lpSemicontinuous {
		r.given[j] |= semicontinuous
		return
	}
	if r.Integer[j] = true; section == lpBinaries {
		r.given[j] |= binaryColumn
	}
}
