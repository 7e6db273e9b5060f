package miplib

import (
	"context"
	"io"
	"math"
	"strconv"
)

// printer builds lines of text and keeps its first error, so that writers need not check each step.
type printer struct {
	ctx       context.Context // lives for one call
	out       io.Writer
	buffer    []byte
	lineStart int
	err       error
	sink      int // for warmNames
}

func (p *printer) text(parts ...string) {
	for _, part := range parts {
		p.buffer = append(p.buffer, part...)
	}
}

// line ends the current line with parts.
func (p *printer) line(parts ...string) {
	p.text(parts...)
	if p.buffer = append(p.buffer, '\n'); len(p.buffer) >= chunkSize {
		_ = p.flush() // the last flush returns the error
	}
	p.lineStart = len(p.buffer)
}

// width returns the length of the current line.
func (p *printer) width() int { return len(p.buffer) - p.lineStart }

// tab writes at least one blank, and as many as fill the line to width.
func (p *printer) tab(width int) {
	const blanks = "                        "
	p.text(blanks[:min(max(width-p.width(), 1), len(blanks))])
}

func (p *printer) number(value float64) { p.buffer = appendNumber(p.buffer, value) }

func (p *printer) flush() error {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err == nil {
		_, p.err = p.out.Write(p.buffer)
	}
	p.buffer, p.lineStart = p.buffer[:0], 0
	return p.err
}

// appendNumber appends the shortest text that reads back as value. An infinity
// becomes 1e+30, which more readers take than any word for it.
func appendNumber(text []byte, value float64) []byte {
	switch magnitude := math.Abs(value); {
	case magnitude < 1e12 && value == math.Trunc(value):
		return strconv.AppendInt(text, int64(value), 10)
	case math.IsInf(value, 0):
		value = math.Copysign(1e30, value)
	case magnitude >= 1 && magnitude < 1e12:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, value, 'g', -1, 64)
}
