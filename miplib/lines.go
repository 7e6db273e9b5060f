package miplib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/whittle/whittle/internal/compression"
)

const (
	// chunkSize keeps the text being parsed in the processor's cache.
	chunkSize = 1 << 16
	// slack lets a word be loaded at any byte of a line.
	slack = 8
)

// lines yields the lines of a text without copying them, and words the errors in it.
type lines struct {
	ctx      context.Context // lives for one call
	in       io.Reader
	packed   bool // the text comes from an archive
	file     string
	maxBytes int64
	// inPieces yields a line above maxLineLength in pieces, where otherwise it is an error.
	inPieces bool
	// items counts the rows, columns and entries that the text has given.
	items int64

	text    []byte // the current line, without its end; valid until the next one
	partial bool   // text is a piece, and not its line's last
	number  int
	err     error // why next returned false, or nil at the end of the text

	buffer     []byte
	start, end int // the unread part of buffer
	total      int64
	afterCR    bool
	unended    bool  // the last line had no line end
	stopped    error // what ended the input, once it has

	warnings []*Error
}

func newLines(from *source, file string, maxBytes int64) (*lines, error) {
	in, packed, err := compression.Unpack(from.ctx, from)
	if err != nil {
		return nil, &Error{File: file, Err: err}
	}
	if maxBytes <= 0 || maxBytes > maxUnpackedSize {
		maxBytes = maxUnpackedSize
	}
	return &lines{ctx: from.ctx, in: in, packed: packed, file: file, maxBytes: maxBytes, buffer: make([]byte, chunkSize+slack)}, nil
}

// next moves to the next line and reports whether there is one.
func (l *lines) next() bool {
	for searched := 0; ; {
		if n := bytes.IndexByte(l.buffer[l.start+searched:l.end], '\n'); n >= 0 {
			n += l.start + searched
			l.yield(n, false)
			l.start++
			return true
		}
		searched = l.end - l.start
		if l.stopped != nil {
			l.text = nil
			if !errors.Is(l.stopped, io.EOF) {
				l.err = l.stopError()
			}
			return false
		}
		if l.inPieces && searched >= maxLineLength {
			l.yield(l.end, true)
			return true
		}
		l.stopped = l.fill()
		if errors.Is(l.stopped, io.EOF) && l.end > l.start && l.buffer[l.end-1] != '\n' {
			l.buffer = append(l.buffer, 0) // keeps the slack
			l.buffer[l.end] = '\n'
			l.end++
			l.unended = true
		}
	}
}

// nextLine is next, past what pieces are left of the current line.
func (l *lines) nextLine() bool {
	for l.partial {
		if !l.next() {
			return false
		}
	}
	return l.next()
}

// nextText returns the next line that is not blank, trimmed, or nil at the end.
func (l *lines) nextText() []byte {
	for l.next() {
		if text := trimBlanks(l.text); len(text) > 0 {
			return text
		}
	}
	return nil
}

func (l *lines) yield(end int, partial bool) {
	if !l.partial {
		l.number++
	}
	l.text, l.start, l.partial = l.buffer[l.start:end], end, partial
}

// stopError places what ended the input in the line that was being read.
func (l *lines) stopError() *Error {
	fault := &Error{File: l.file, Line: l.number, Text: excerpt(l.buffer[l.start:l.end]), Err: l.stopped}
	if !l.partial {
		fault.Line++
	}
	return fault
}

// slide moves to the next piece of a line, which starts with the last keep bytes of this one.
func (l *lines) slide(keep int) {
	l.start -= keep
	l.next()
}

// back makes the next call of next yield the current line again.
func (l *lines) back() {
	if l.start -= len(l.text); !l.partial {
		l.start--
	}
	l.number, l.partial = l.number-1, false
}

// fill reads more text behind the unread part of the buffer.
func (l *lines) fill() error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	if l.start > 0 {
		l.start, l.end = 0, copy(l.buffer, l.buffer[l.start:l.end])
	}
	if l.end >= maxLineLength {
		return fmt.Errorf("the line is longer than the limit of %d bytes", maxLineLength)
	}
	if l.end == len(l.buffer)-slack {
		l.buffer = append(make([]byte, 0, 2*l.end+slack+1), l.buffer...)[:2*l.end+slack]
	}
	n, err := l.in.Read(l.buffer[l.end:min(l.end+chunkSize, len(l.buffer)-slack)])
	if l.total += int64(n); l.total > l.maxBytes {
		return fmt.Errorf("the text, once unpacked, is longer than the limit of %d bytes", l.maxBytes)
	}
	if l.total > freeText+textPerItem*l.items {
		return fmt.Errorf("the text passes the limit of %d MiB of blanks, comments and repeats", freeText>>20)
	}
	fresh := l.buffer[l.end : l.end+n]
	if zero := bytes.IndexByte(fresh, 0); zero >= 0 {
		fresh, err = fresh[:zero], errors.New("a zero byte: this is not a text file, or it is damaged")
	}
	l.end += l.unifyLineEnds(fresh)
	return err
}

// unifyLineEnds turns CR LF and a lone CR into LF, and returns the new length.
func (l *lines) unifyLineEnds(text []byte) int {
	if !l.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	n := 0
	for _, c := range text {
		skip := c == '\n' && l.afterCR
		if l.afterCR = c == '\r'; l.afterCR {
			c = '\n'
		}
		if !skip {
			text[n] = c
			n++
		}
	}
	return n
}

// drain reads to the end, where an archive keeps its checksum.
func (l *lines) drain() error {
	for l.next() {
		continue
	}
	return l.err
}

// blameArchive returns the fault of an archive that is damaged a little further
// on, or else err: damage garbles the text before a checksum shows it.
func (l *lines) blameArchive(err error) error {
	const reach = 1 << 23
	cause := l.stopped
	if l.packed && cause == nil {
		_, cause = io.CopyN(io.Discard, l.in, reach)
	}
	if errors.Is(cause, compression.ErrDamaged) {
		return &Error{File: l.file, Line: lineOf(err), Err: cause}
	}
	return err
}

// errorf returns an error in the current line.
func (l *lines) errorf(format string, args ...any) error {
	return l.locate(fmt.Errorf(format, args...))
}

// locate places an error in the current line.
func (l *lines) locate(err error) *Error {
	return &Error{File: l.file, Line: l.number, Text: excerpt(l.text), Err: withHint(err, l.text)}
}

// warnf notes a doubt about the current line.
func (l *lines) warnf(format string, args ...any) { l.warnAtf(l.number, format, args...) }

// warnFilef notes a doubt that belongs to no one line.
func (l *lines) warnFilef(format string, args ...any) { l.warnAtf(0, format, args...) }

func (l *lines) warnAtf(line int, format string, args ...any) {
	switch {
	case len(l.warnings) < maxWarnings:
		l.warnings = append(l.warnings, &Error{File: l.file, Line: line, Err: fmt.Errorf(format, args...)})
	case len(l.warnings) == maxWarnings:
		l.warnings = append(l.warnings, &Error{File: l.file, Err: errors.New("further warnings are left out")})
	}
}

// report hands the warnings to warn, which may be nil.
func (l *lines) report(warn func(*Error)) {
	if warn == nil {
		return
	}
	for _, warning := range l.warnings {
		warn(warning)
	}
}
