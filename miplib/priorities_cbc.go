package miplib

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// priorityTable is the layout of CBC's table of priorities.
type priorityTable struct {
	separator rune
	fields    int
	// Each of these is the place of a heading, or -1.
	name, number, priority, direction int
}

// cbcHeadings returns the layout of a table whose first line is text, if it is that.
func cbcHeadings(text []byte) (priorityTable, bool) {
	for _, separator := range ",;\t" {
		t := priorityTable{separator: separator}
		headings, err := t.split(text)
		find := func(heading string) int {
			return slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, heading) })
		}
		t.fields, t.name, t.number, t.priority, t.direction = len(headings), find("name"), find("number"), find("priority"), find("direction")
		if err == nil && max(t.name, t.number) >= 0 && max(t.priority, t.direction) >= 0 {
			return t, true
		}
	}
	return priorityTable{}, false
}

func (t *priorityTable) split(text []byte) ([]string, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.LazyQuotes = t.separator, true
	fields, err := reader.Read()
	return seq.Map(fields, strings.TrimSpace), err
}

func (p *priorityReader) readTable(t priorityTable) error {
	for text := p.next(); text != nil; text = p.next() {
		fields, err := t.split(text)
		switch {
		case err != nil:
			return err
		case strings.Join(fields, "") == "":
			continue
		case len(fields) > t.fields && strings.Join(fields[t.fields:], "") != "":
			return fmt.Errorf("%d fields under %d headings; put a name that holds %q in quotes", len(fields), t.fields, t.separator)
		}
		if err := p.tableRow(&t, fields); err != nil {
			return err
		}
	}
	return nil
}

func (p *priorityReader) tableRow(t *priorityTable, fields []string) error {
	field := func(k int) []byte {
		if k < 0 || k >= len(fields) {
			return nil
		}
		return []byte(fields[k])
	}
	direction := field(t.direction)
	priority := mip.Priority{Direction: directionOf(direction)}
	if priority.Direction == 0 && len(direction) > 0 && !is(direction, "n") && !is(direction, "0") {
		return fmt.Errorf("the direction %q is none of up, down, 1, -1 and 0", excerpt(direction))
	}
	if token := field(t.priority); len(token) > 0 {
		number, err := parseLevel(token)
		if err != nil {
			return err
		}
		priority.Level = cbcDefaultPriority - number
	}
	if t.name >= 0 {
		return p.set(field(t.name), priority)
	}
	j, err := strconv.Atoi(string(field(t.number)))
	if err != nil || j < 0 || j >= p.model.NumCols() {
		return fmt.Errorf("the column's number %q is not from 0 to %d", excerpt(field(t.number)), p.model.NumCols()-1)
	}
	return p.setColumn(j, priority)
}
