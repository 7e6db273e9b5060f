package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"
)

type tokenKind uint8

const (
	tokenEnd     tokenKind = iota // of the text, or of what could be read of it
	tokenKeyword                  // opens a section
	tokenLabel                    // a name and a colon
	tokenName
	tokenNumber
	tokenSign
	tokenSense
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
	lpUnsupported
	lpEnd
)

// lexer yields the tokens of an LP file, one at a time.
type lexer struct {
	in      *lines
	columns *nameTable
	rest    []byte // of the current line
	begun   bool   // the objective's keyword has been seen
	err     error  // why the tokens ended early

	// The current token.
	kind       tokenKind
	startsLine bool
	fromEnd    int       // its place, counted from the end of the line
	text       []byte    // of a name or label; valid until the next token
	value      float64   // of a number; ±1 for a sign; -1, 0, 1 for ≤, =, ≥
	section    lpSection // of a keyword
}

// reach moves to the start of the next token, and reports whether there is one.
func (x *lexer) reach() bool {
	// Within a piece of a long line, the lexer sees this far: past any token and a colon after it.
	const sight = 4 * maxNameLength
	for x.startsLine = false; ; {
		x.rest = skipBlanks(x.rest)
		inComment := len(x.rest) > 0 && x.rest[0] == '\\'
		switch {
		case x.err != nil:
			return false
		case x.in.partial && !inComment && len(x.rest) < sight:
			x.in.slide(len(x.rest))
			if x.rest = x.in.text; x.rest == nil {
				return false
			}
		case len(x.rest) > 0 && !inComment:
			return true
		case !x.in.nextLine():
			return false
		default:
			x.rest, x.startsLine = x.in.text, true
		}
	}
}

// locate places an error at the current token, which in a long line the excerpt must show.
func (x *lexer) locate(err error) *Error {
	fault := x.in.locate(err)
	if from := len(x.in.text) - x.fromEnd - excerptLength/2; from > 0 && len(x.in.text) > excerptLength {
		fault.Text = "..." + excerpt(x.in.text[from:])
	}
	return fault
}

func (x *lexer) advance() {
	if !x.reach() {
		x.kind, x.rest = tokenEnd, nil
		return
	}
	x.fromEnd = len(x.rest)
	switch c := x.rest[0]; {
	case c == '+' || c == '-':
		x.kind, x.value, x.rest = tokenSign, float64(','-int(c)), x.rest[1:]
	case c == '<' || c == '=' || c == '>':
		x.sense()
	case c-'0' < 10 || c == '.' && len(x.rest) > 1 && x.rest[1]-'0' < 10:
		x.number()
	case c == '[' || c == '^' || c == '*':
		x.fail(errors.New("products and quadratic terms are not supported: write a linear term as 2 x"))
	default:
		x.word()
	}
}

func (x *lexer) fail(err error) { x.kind, x.rest, x.err = tokenEnd, nil, err }

func (x *lexer) sense() {
	first, length := x.rest[0], 1
	if len(x.rest) > 1 {
		if second := x.rest[1]; second == '=' || first == '=' && (second == '<' || second == '>') {
			if length = 2; first == '=' {
				first = second
			}
		}
	}
	x.kind, x.value, x.rest = tokenSense, float64(int(first)-'='), x.rest[length:]
}

func (x *lexer) number() {
	value, n := scanNumber(x.rest, false)
	switch {
	case n > maxNameLength:
		x.fail(fmt.Errorf("a number is longer than the limit of %d bytes", maxNameLength))
	case n < len(x.rest) && x.rest[n] == ',':
		x.fail(notANumber(x.rest[:nameLength(x.rest)]))
	case x.startsLine && x.label(nameLength(x.rest)): // some writers number their rows
	default:
		x.kind, x.value, x.rest = tokenNumber, value, x.rest[n:]
	}
}

// label makes a label of the next n bytes if a colon follows them.
func (x *lexer) label(n int) bool {
	after := skipBlanks(x.rest[n:])
	if len(after) == 0 || after[0] != ':' || n > maxNameLength {
		return false
	}
	x.kind, x.text, x.rest = tokenLabel, x.rest[:n], after[1:]
	return true
}

func (x *lexer) word() {
	n := nameLength(x.rest)
	if n == 0 {
		x.fail(errors.New("a colon must follow a row's name"))
		return
	}
	if n > maxNameLength {
		x.fail(errLongName)
		return
	}
	if x.label(n) {
		return
	}
	x.kind, x.text, x.rest = tokenName, x.rest[:n], x.rest[n:]
	switch {
	case isInfinity(x.text):
		x.kind, x.value = tokenNumber, math.Inf(1)
	case is(x.text, "nan"):
		x.fail(notANumber(x.text))
	case x.startsLine:
		x.keyword()
	}
}

// nameLength returns the length of the name that starts text. Signs between
// square brackets belong to it.
func nameLength(text []byte) int {
	// One bit for each of the blanks and of * + - : < = >.
	const stops = 1<<(' '+1) - 1 | 1<<'*' | 1<<'+' | 1<<'-' | 1<<':' | 1<<'<' | 1<<'=' | 1<<'>'
	for n := 0; n < len(text); n++ {
		switch c := text[n]; {
		case c < 64 && uint64(stops)>>c&1 != 0, c == '\\', c == '^':
			return n
		case c == '[':
			if end := bytes.IndexAny(text[n:min(n+maxNameLength, len(text))], "] \t<=>"); end > 0 && text[n+end] == ']' {
				n += end
			}
		}
	}
	return len(text)
}

// keyword turns the name that starts a line into a keyword, if it is one.
func (x *lexer) keyword() {
	section, rest := lpKeyword(x.text, x.rest)
	switch {
	case section == lpNone, x.begun && section <= lpMaximize:
		return
	case x.in.text[0] <= ' ' && len(rest) == len(x.rest) && x.columns.find(x.text) >= 0:
		return // an indented column that happens to be called "bin" or "end"
	}
	if after := skipBlanks(rest); len(after) > 0 && after[0] == ':' {
		rest = after[1:]
	}
	x.kind, x.section, x.rest, x.begun = tokenKeyword, section, rest, true
}

// lpKeyword returns the section that word opens, and rest without the keyword's second word.
func lpKeyword(word, rest []byte) (lpSection, []byte) {
	var space [len("binaries") + 1]byte
	if len(word) > len(space) {
		return lpNone, rest
	}
	for k, c := range word {
		space[k] = lower(c)
	}
	key := space[:len(word)]
	for _, pair := range [...]struct {
		first, second string
		section       lpSection
	}{
		{"subject", "to", lpRows}, {"such", "that", lpRows}, {"lazy", "constraints", lpRows}, {"user", "cuts", lpUserCuts},
		{"semi", "-continuous", lpSemicontinuous}, {"general", "constraints", lpUnsupported},
	} {
		if string(key) != pair.first {
			continue
		}
		if next := skipBlanks(rest); startsWith(next, pair.second) && nameLength(next[len(pair.second):]) == 0 {
			return pair.section, next[len(pair.second):]
		}
	}
	return singleKeyword(key), rest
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
	case "semi", "semis":
		return lpSemicontinuous
	case "sos":
		return lpSOS
	case "pwlobj":
		return lpUnsupported
	case "end":
		return lpEnd
	}
	return lpNone
}
