package miplib

import (
	"bytes"
	"errors"
	"fmt"
)

// The checks here find text that is valid LP, but that its writer is likely to have meant otherwise.

// checkNewName looks at a column's name where it first occurs.
func (r *lpReader) checkNewName() error {
	if holdsAny(r.text, lookalikes) {
		return fmt.Errorf("%q holds a typographic sign or blank; write plain -, <=, >= and spaces", toUTF8(excerpt(r.text)))
	}
	if holdsOperator(r.text) {
		if r.lpSolve.semicolonLine == 0 && r.text[len(r.text)-1] == ';' && r.section <= lpMaximize {
			r.lpSolve.semicolonLine = r.in.number
		}
		r.in.warnf("%q is read as a column's name; LP has no parentheses, operators or semicolons in a sum", toUTF8(excerpt(r.text)))
	}
	return nil
}

// holdsOperator reports whether name looks like a piece of "2(x+y)", "x/2", "2×x", "x!=2" or "x;".
func holdsOperator(name []byte) bool {
	switch name[len(name)-1] {
	case ';', '!':
		return true
	case ')':
		return bytes.IndexByte(name, '(') < 0
	}
	if at := bytes.IndexByte(name, '/'); at >= 0 {
		_, n := scanNumber(name[at+1:], false)
		return at == 0 || n > 0 && at+1+n == len(name)
	}
	return name[0] >= 0x80 && (opens(name, "×") || opens(name, "·"))
}

// checkLabel looks at the current token, the label of a row or the objective.
func (r *lpReader) checkLabel() {
	if len(r.rest) == 0 || r.rest[0] <= ' ' {
		if (is(r.text, "bounds") || is(r.text, "bound")) && endsLine(r.rest) {
			r.in.warnf("%s: is read as a row's name, and what follows as rows; a section's heading has no colon", r.text)
		}
		return
	}
	_, n := scanNumber(r.rest, false)
	if next := skipBlanks(r.rest[n:]); n > 0 && (endsLine(next) || next[0] == '+' || next[0] == '-') {
		r.in.warnf("%s:%s is read as a label and a constant; a name cannot hold a colon", r.text, r.rest[:n])
	}
}

// checkComment looks at the comment that the rest of the line is.
func (x *lexer) checkComment() {
	before, comment := x.in.text[:len(x.in.text)-len(x.rest)], x.rest[1:]
	if _, after, closed := bytes.Cut(comment, []byte(`*\`)); closed && comment[0] == '*' && !endsLine(after) {
		x.in.warnf(`the text after *\ is not read; a comment runs to the end of its line`)
		return
	}
	if x.kind == tokenName && len(before) > 0 && before[len(before)-1] > ' ' && len(comment) > 0 && nameLength(comment[:1]) > 0 {
		x.in.warnf(`\%s is read as a comment, with the rest of the line; a name cannot hold a backslash`, excerpt(comment[:nameLength(comment)]))
	}
}

// checkRowStart looks at the first token of a row without a label, where a misspelt heading would stand.
func (r *lpReader) checkRowStart() {
	if r.kind == tokenName && r.startsLine && endsLine(r.rest) && !r.isColumn(r.text) {
		r.in.warnf("%s stands alone on its line like a heading, but is read as a new column that starts a row", excerpt(r.text))
	}
}

// endsLine reports whether nothing but blanks and a comment is left.
func endsLine(rest []byte) bool {
	rest = skipBlanks(rest)
	return len(rest) == 0 || rest[0] == '\\'
}

// numberEndsLine reports whether one number is all that is left of the line.
func numberEndsLine(rest []byte) bool {
	rest = bytes.TrimLeft(rest, " \t+-")
	_, n := scanNumber(rest, false)
	return n > 0 && endsLine(rest[n:])
}

// unexpected returns an error with the given text, unless a colon in a name is the likelier cause.
func (r *lpReader) unexpected(text string) error {
	if r.kind == tokenLabel && !r.startsLine && !endsLine(r.rest) && r.rest[0] > ' ' {
		return fmt.Errorf("the colon after %s makes a label of it; a column's name cannot hold a colon", excerpt(r.text))
	}
	return errors.New(text)
}
