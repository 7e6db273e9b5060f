package miplib

import (
	"fmt"
	"strings"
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

// excerpt shortens text for a message and squeezes its blanks.
func excerpt(text []byte) string {
	more := ""
	if len(text) > excerptLength {
		text, more = text[:excerptLength], "..."
	}
	return strings.Join(strings.Fields(string(text)), " ") + more
}
