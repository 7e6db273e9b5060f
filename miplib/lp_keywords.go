package miplib

import (
	"bytes"
	"strings"
)

type lpSection uint8

const (
	lpNone lpSection = iota
	lpMinimize
	lpMaximize
	lpRows
	lpUserCuts
	lpBounds
	lpGenerals
	lpBinaries
	lpSemicontinuous
	lpSOS
	lpGeneralConstraints
	lpPiecewiseObjective
	lpSemiInteger
	lpEnd
)

// isList reports whether the section holds nothing but names.
func (s lpSection) isList() bool { return s >= lpGenerals && s <= lpSemicontinuous }

// keyword turns the name that starts a line into a keyword, if it is one. A
// column in a list stays a name, and [lpReader.listedKeyword] decides on it.
func (x *lexer) keyword(previous tokenKind) {
	section, rest := lpKeyword(x.text, x.rest)
	second := skipBlanks(x.rest[:len(x.rest)-len(rest)])
	switch {
	case section == lpNone, x.section != lpNone && section <= lpMaximize:
		return
	case x.byHiGHS && x.indent() == 0:
	case x.section.isList():
		if x.isColumn(x.text) && (len(second) == 0 || x.isColumn(second)) {
			x.spells = section
			return
		}
		if x.indent() > x.headerIndent {
			x.in.warnf("%s is indented like a name of the list, but is no column and so opens a section", x.text)
		}
	case x.section != lpNone && len(second) == 0 && x.usedAsColumn(section):
		return
	}
	if after := skipBlanks(rest); len(after) > 0 && after[0] == ':' {
		rest = after[1:]
	}
	if is(x.text, "lazy") {
		rest = withoutLazyLevel(rest)
	}
	x.couldBeTerm = previous != tokenName && len(second) == 0
	x.kind, x.section, x.rest, x.headerIndent = tokenKeyword, section, rest, x.indent()
}

// usedAsColumn reports whether a word that could open section is a column in a sum or a bound.
func (x *lexer) usedAsColumn(section lpSection) bool {
	reopens := section == lpRows && x.section == lpRows
	if (x.indent() > 0 || reopens) && x.isColumn(x.text) {
		return true
	}
	switch next := skipBlanks(x.rest); {
	case len(next) == 0:
		return false
	case next[0] == '<' || next[0] == '=' || next[0] == '>':
		return true
	case next[0] == '+' || next[0] == '-':
		return reopens || section > lpBounds // the first row or bound may start with a sign
	default:
		return x.section == lpBounds && is(next[:nameLength(next)], "free") && !x.isColumn(next[:len("free")])
	}
}

func (x *lexer) isColumn(name []byte) bool { return x.columns.find(name) >= 0 }

// indent returns the number of blanks before a token that starts its line.
func (x *lexer) indent() int { return len(x.in.text) - x.fromEnd }

// lpKeyword returns the section that word opens, and rest without the keyword's second word.
func lpKeyword(word, rest []byte) (lpSection, []byte) {
	var space [len("semi_continuous")]byte
	// Most names fail on their first letter, which keeps long lists fast.
	if len(word) > len(space) || strings.IndexByte("begilmpsu", lower(word[0])) < 0 {
		return lpNone, rest
	}
	for k, c := range word {
		space[k] = lower(c)
	}
	key := space[:len(word)]
	for _, pair := range &twoWordKeywords {
		if string(key) != pair.first {
			continue
		}
		if next := skipBlanks(rest); startsWith(next, pair.second) && nameLength(next[len(pair.second):]) == 0 {
			return pair.section, next[len(pair.second):]
		}
	}
	return singleKeyword(key), rest
}

var twoWordKeywords = [...]struct {
	first, second string
	section       lpSection
}{
	{"subject", "to", lpRows}, {"such", "that", lpRows}, {"lazy", "constraints", lpRows}, {"user", "cuts", lpUserCuts},
	{"semi", "-continuous", lpSemicontinuous}, {"semi", "continuous", lpSemicontinuous}, {"semi", "-integer", lpSemiInteger},
	{"general", "constraints", lpGeneralConstraints}, {"general", "constraint", lpGeneralConstraints},
}

func singleKeyword(word []byte) lpSection {
	switch string(word) {
	case "min", "minimize", "minimise", "minimum":
		return lpMinimize
	case "max", "maximize", "maximise", "maximum":
		return lpMaximize
	case "st", "st.", "s.t.":
		return lpRows
	case "bound", "bounds":
		return lpBounds
	case "gen", "general", "generals", "int", "integer", "integers":
		return lpGenerals
	case "bin", "binary", "binaries":
		return lpBinaries
	case "semi", "semis", "semicontinuous", "semi_continuous":
		return lpSemicontinuous
	case "sos":
		return lpSOS
	case "pwlobj":
		return lpPiecewiseObjective
	case "gencons", "g.c.":
		return lpGeneralConstraints
	case "end":
		return lpEnd
	}
	return lpNone
}

// spellsSection reports whether word starts a section's heading in this or another dialect of LP.
func spellsSection(word []byte) bool {
	key := bytes.ToLower(bytes.TrimRight(word, ";"))
	switch string(key) {
	case "gens", "ints", "gin", "inte", "integral", "bins", "binarys", "bool", "boolean", "booleans",
		"sc", "s.c.", "sec", "semicont", "semicon", "semicontinous", "semicontinuos",
		"si", "s.i.", "sin", "semiint", "semiinteger", "semiintegers", "semi_integer", "semi_integers", "partial", "p.i.",
		"free", "unrestricted", "continuous", "sos1", "sos2", "sets", "pwl", "genconstraints",
		"subject", "such", "lazy", "lazycons", "user", "usercuts", "delayed", "constraints", "cuts", "scenario":
		return true
	}
	return singleKeyword(key) != lpNone
}
