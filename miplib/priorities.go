package miplib

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// ReadPriorities reads branching priorities for m from the named file, as [DecodePriorities] does.
func ReadPriorities(ctx context.Context, path string, m *mip.Model, options ReadOptions) ([]mip.Priority, error) {
	return fromFile(path, func(r io.Reader) ([]mip.Priority, error) { return DecodePriorities(ctx, r, path, m, options) })
}

// DecodePriorities returns a priority for each column of m, from CPLEX's or Gurobi's
// ORD format or from CBC's table. Messages call the input name.
//
// A column that is not listed has the level 0. In CBC's table the lowest number comes
// first, and is 1000 by default, so a level is 1000 less that number. A name that is
// unknown or of a continuous column draws a warning, unless no name at all is known, which is an error.
func DecodePriorities(ctx context.Context, r io.Reader, name string, m *mip.Model, options ReadOptions) ([]mip.Priority, error) {
	if m == nil {
		return nil, errNilModel
	}
	in, err := newLines(newSource(ctx, r), name, options.MaxBytes)
	if err != nil {
		return nil, err
	}
	in.items = int64(m.NumCols())
	p := &priorityReader{
		in: in, model: m, columns: newNameIndex(columnNames(m), "C"),
		priorities: make([]mip.Priority, m.NumCols()), given: make([]bool, m.NumCols()),
	}
	if err := p.read(); err != nil || in.err != nil {
		return nil, in.blameArchive(cmp.Or[error](in.err, in.locate(err)))
	}
	if !slices.Contains(p.given, true) {
		return nil, &Error{File: name, Err: errors.New("the file names no column of the model")}
	}
	in.report(options.Warn)
	return p.priorities, nil
}

// cbcDefaultPriority is that of a column that CBC's table leaves out.
const cbcDefaultPriority = 1000

type priorityReader struct {
	in         *lines
	model      *mip.Model
	columns    *nameIndex
	priorities []mip.Priority
	given      []bool
}

// next returns the next line that is no comment, or nil.
func (p *priorityReader) next() []byte {
	for {
		text := p.in.nextText()
		if text == nil {
			return nil
		}
		if name, _ := cutFirst(text); text[0] != '#' && text[0] != '*' || p.columns.find(name) >= 0 {
			return text
		}
	}
}

func (p *priorityReader) read() error {
	text := p.next()
	if table, ok := cbcHeadings(text); ok {
		return p.readTable(table)
	}
	if first, rest := cutFirst(text); is(first, "name") && (p.columns.find(first) < 0 || !isNumber(rest)) {
		text = p.next()
	}
	for ; text != nil && !is(text, "endata"); text = p.next() {
		if err := p.ordLine(text); err != nil {
			return err
		}
	}
	return nil
}

func isNumber(token []byte) bool {
	_, err := parseNumber(token)
	return err == nil
}

// ordLine reads "[UP|DN] column [priority]".
func (p *priorityReader) ordLine(text []byte) error {
	if at := bytes.Index(text, []byte(" #")); at > 0 && isNumber(lastWord(trimBlanks(text[:at]))) {
		text = trimBlanks(text[:at])
	}
	var priority mip.Priority
	name, level := cutLast(text)
	if first, rest := cutFirst(text); len(rest) > 0 && (is(first, "up") || is(first, "dn")) && (p.columns.find(name) < 0 || !isNumber(level)) {
		priority.Direction, text = directionOf(first), rest
		name, level = cutLast(text)
	}
	if p.columns.find(text) >= 0 || len(name) == 0 && priority.Direction != 0 {
		return p.set(text, priority)
	}
	if len(name) == 0 {
		return errors.New("expected a column's name, a blank and its priority")
	}
	var err error
	if priority.Level, err = parseLevel(level); err != nil {
		return err
	}
	return p.set(name, priority)
}

func lastWord(text []byte) []byte {
	_, last := cutLast(text)
	return last
}

func directionOf(word []byte) int {
	switch {
	case is(word, "up"), is(word, "u"), is(word, "1"), is(word, "+1"):
		return 1
	case is(word, "dn"), is(word, "down"), is(word, "d"), is(word, "-1"):
		return -1
	}
	return 0
}

func parseLevel(token []byte) (int, error) {
	const most = 1 << 30
	v, err := parseNumber(token)
	if err != nil || v != math.Floor(v) || math.Abs(v) > most {
		return 0, fmt.Errorf("the priority %q is no integer from %d to %d", excerpt(token), -most, most)
	}
	return int(v), nil
}

func (p *priorityReader) set(name []byte, priority mip.Priority) error {
	j := p.columns.find(name)
	if j < 0 {
		p.in.warnf("the model has no column %s", excerpt(name))
		return nil
	}
	return p.setColumn(int(j), priority)
}

func (p *priorityReader) setColumn(j int, priority mip.Priority) error {
	if p.given[j] && p.priorities[j] != priority {
		return fmt.Errorf("column %s is given two priorities", p.model.ColName(j))
	}
	if !p.model.Integer[j] {
		p.in.warnf("column %s is continuous, so its priority has no effect", p.model.ColName(j))
	}
	p.priorities[j], p.given[j] = priority, true
	return nil
}
