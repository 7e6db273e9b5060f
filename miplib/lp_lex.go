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
	tokenArrow // of an indicator
)

// lexer yields the tokens of an LP file, one at a time.
type lexer struct {
	in      *lines
	columns *nameTable
	rest    []byte // of the current line
	err     error  // why the tokens ended early
	// digitNames makes a name of a word such as 2030_build, which otherwise is a number and a name.
	digitNames bool
	// byHiGHS says that the file opens with HiGHS's comment. HiGHS indents every name, and writes empty lists.
	byHiGHS bool
	// likePuLP says that the file opens with the kind of comment that PuLP writes.
	likePuLP bool
	// runsOn says that a keyword has stood in the middle of a line.
	runsOn bool

	// The latest keyword.
	section      lpSection
	headerIndent int
	couldBeTerm  bool // it is one word, and no name came before it

	// The current token.
	kind       tokenKind
	startsLine bool
	fromEnd    int       // its place, counted from the end of the line
	text       []byte    // of a name or label; valid until the next token
	value      float64   // of a number; ±1 for a sign; -1, 0, 1 for ≤, =, ≥
	joined     bool      // a name follows the number with no blank between
	spells     lpSection // what a name in a list would open as a keyword
}

// reach moves to the start of the next token, and reports whether there is one.
func (x *lexer) reach() bool {
	// Within a piece of a long line, the lexer sees this far: past any token and a colon after it.
	const sight = 4 * maxNameLength
	for x.startsLine = false; ; {
		x.rest = skipBlanks(x.rest)
		inComment := len(x.rest) > 0 && x.rest[0] == '\\'
		if inComment {
			x.checkComment()
		}
		switch {
		case x.err != nil:
			return false
		case x.in.partial && !inComment && len(x.rest) < sight:
			x.in.slide(len(x.rest))
			if x.rest = x.in.text; x.rest == nil {
				return false
			}
		case len(x.rest) > 0 && !inComment:
			if x.rest[0] != '/' || !opens(x.rest, "/*") {
				return true
			}
			x.skipBlockComment()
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
	case x.likePuLP && x.startsLine && x.pulpLabel():
	case c == '-' && len(x.rest) > 1 && x.rest[1] == '>':
		x.kind, x.rest = tokenArrow, x.rest[len("->"):]
	case c == '+' || c == '-':
		x.kind, x.value, x.rest = tokenSign, float64(','-int(c)), x.rest[1:]
	case c == '<' || c == '=' || c == '>':
		x.sense()
	case c-'0' < 10 || c == '.' && len(x.rest) > 1 && x.rest[1]-'0' < 10:
		x.number()
	case c == '[' || c == '^' || c == '*':
		x.fail(errQuadratic)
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
	x.joined = n < len(x.rest) && x.rest[n] > ' ' && nameLength(x.rest[n:n+1]) > 0
	switch {
	case n > maxNameLength:
		x.fail(fmt.Errorf("a number is longer than the limit of %d bytes", maxNameLength))
	case x.joined && x.rest[n] == ',':
		x.fail(notANumber(x.rest[:nameLength(x.rest)]))
	case x.joined && x.digitNames:
		x.word()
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
	previous := x.kind
	x.kind, x.text, x.rest, x.spells = tokenName, x.rest[:n], x.rest[n:], lpNone
	switch {
	case isInfinity(x.text):
		x.kind, x.value, x.joined = tokenNumber, math.Inf(1), false
	case is(x.text, "nan"):
		x.fail(notANumber(x.text))
	case x.startsLine:
		x.keyword(previous)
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
