package miplib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	// chunkSize keeps the text being parsed in the processor's cache.
	chunkSize = 1 << 16
	// slack lets a word be loaded at any byte of a line.
	slack = 8
)

// lines yields the lines of a text without copying them, and words the errors in it.
type lines struct {
	ctx    context.Context // lives for one call
	in     io.Reader
	packed bool // the text comes from an archive
	file   string
	limit  int // on the length of a line

	text   []byte // the current line, without its end; valid until the next one
	number int
	err    error // why next returned false, or nil at the end of the text

	buffer     []byte
	start, end int // the unread part of buffer
	total      int64
	afterCR    bool
	stopped    error // what ended the input, once it has

	warnings []*Error
}

func newLines(ctx context.Context, r io.Reader, file string) (*lines, error) {
	in, packed, err := unpack(r)
	if err != nil {
		return nil, &Error{File: file, Err: err}
	}
	return &lines{ctx: ctx, in: in, packed: packed, file: file, limit: maxLineLength, buffer: make([]byte, chunkSize+slack)}, nil
}

// next moves to the next line and reports whether there is one.
func (l *lines) next() bool {
	for searched := 0; ; {
		if n := bytes.IndexByte(l.buffer[l.start+searched:l.end], '\n'); n >= 0 {
			n += l.start + searched
			l.text, l.start = l.buffer[l.start:n], n+1
			l.number++
			return true
		}
		searched = l.end - l.start
		if l.stopped != nil {
			l.text = nil
			if !errors.Is(l.stopped, io.EOF) {
				l.err = &Error{File: l.file, Line: l.number + 1, Err: l.stopped}
			}
			return false
		}
		l.stopped = l.fill()
		if errors.Is(l.stopped, io.EOF) && l.end > l.start && l.buffer[l.end-1] != '\n' {
			l.buffer = append(l.buffer, 0) // keeps the slack
			l.buffer[l.end] = '\n'
			l.end++
		}
	}
}

// back makes the next call of next yield the current line again.
func (l *lines) back() {
	l.start -= len(l.text) + 1
	l.number--
}

// fill reads more text behind the unread part of the buffer.
func (l *lines) fill() error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	if l.start > 0 {
		l.start, l.end = 0, copy(l.buffer, l.buffer[l.start:l.end])
	}
	if l.end >= l.limit {
		return fmt.Errorf("the line is longer than the limit of %d bytes", l.limit)
	}
	if l.end == len(l.buffer)-slack {
		if l.end > maxLineLength && !bytes.ContainsAny(l.buffer[l.end-maxLineLength:l.end], " \t+-") {
			return fmt.Errorf("a word is longer than the limit of %d bytes", maxLineLength)
		}
		l.buffer = append(make([]byte, 0, 2*l.end+slack+1), l.buffer...)[:2*l.end+slack]
	}
	n, err := l.in.Read(l.buffer[l.end:min(l.end+chunkSize, len(l.buffer)-slack)])
	if l.total += int64(n); l.total > maxUnpackedSize {
		return fmt.Errorf("the text is longer than the limit of %d GiB", maxUnpackedSize>>30)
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

// errorf returns an error in the current line.
func (l *lines) errorf(format string, args ...any) error {
	return l.locate(fmt.Errorf(format, args...))
}

// locate places an error in the current line.
func (l *lines) locate(err error) *Error {
	return &Error{File: l.file, Line: l.number, Text: excerpt(l.text), Err: err}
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

// toUTF8 takes text that is not valid UTF-8 to be Windows-1252.
func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	decoded := make([]byte, 0, 2*len(text))
	for k := range len(text) {
		decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(text[k]))
	}
	return string(decoded)
}
