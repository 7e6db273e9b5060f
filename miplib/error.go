package miplib

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// excerptLength is how much of an offending line a message shows.
const excerptLength = 100

// Error is a fault in a file, or, when handed to a Warn function, a doubt about one.
type Error struct {
	File string
	Line int    // from 1; 0 when the fault is in no one line
	Text string // the offending line, shortened; may be empty
	Err  error  // the cause
}

// Error returns "file:line: cause", followed by the offending text.
func (e *Error) Error() string {
	var b strings.Builder
	b.WriteString(e.File)
	if e.Line > 0 {
		fmt.Fprintf(&b, ":%d", e.Line)
	}
	fmt.Fprintf(&b, ": %v", e.Err)
	if e.Text != "" {
		fmt.Fprintf(&b, " (in %q)", e.Text)
	}
	return b.String()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// withHint adds to err what is wrong with a line but does not show in it.
func withHint(err error, line []byte) error {
	switch text := toUTF8(string(line)); {
	case strings.Contains(text, "\x1b["):
		return fmt.Errorf("%w; the line holds a terminal's colour codes", err)
	case strings.ContainsAny(text, falseBlanks):
		return fmt.Errorf("%w; the line holds a no-break or invisible space, which is no blank", err)
	}
	return err
}

const (
	falseBlanks = "\u00a0\u2009\u202f\u200b\u3000\ufeff"
	// lookalikes would pass for part of a name, where the writer meant an operator or a blank.
	lookalikes = "\u2212\u2013\u2014\u2264\u2265" + falseBlanks
)

// holdsAny reports whether a name holds one of the given characters, none of which is ASCII.
func holdsAny(name []byte, characters string) bool {
	return !isASCII(name) && strings.ContainsAny(toUTF8(string(name)), characters)
}

func isSpace(r rune) bool { return r == ' ' || r >= '\t' && r <= '\r' }

// excerpt shortens text for a message and squeezes its blanks.
func excerpt(text []byte) string {
	more := ""
	if len(text) > excerptLength {
		end := excerptLength
		for end > excerptLength-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		text, more = text[:end], "..."
	}
	return strings.Join(strings.FieldsFunc(string(text), isSpace), " ") + more
}
