package miplib

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// nlStub returns path without the extensions of compression and format. Beside a .nl file,
// STUB.col names the columns, and STUB.row the rows, the logical constraints and the objectives.
func nlStub(path string) string {
	for _, extension := range [...]string{".gz", ".bz2", ".xz", ".zst", ".nl"} {
		if strings.EqualFold(filepath.Ext(path), extension) {
			path = path[:len(path)-len(extension)]
		}
	}
	return path
}

// addNames names the rows, the columns and the objective, and returns the names of the logical constraints, if any.
func (r *nlReader) addNames(path string) (logicals []string, err error) {
	m := &r.model
	m.ColNames, m.RowNames = listNames(r.columns, m.ColName), listNames(r.rows, m.RowName)
	if path == "" {
		return nil, nil
	}
	if columns := r.namesIn(nlStub(path)+".col", r.columns, r.columns); columns != nil {
		m.ColNames = columns
	}
	constraints := r.rows + r.logicals
	if rows := r.namesIn(nlStub(path)+".row", constraints, constraints+r.objectives); rows != nil {
		m.RowNames, logicals = rows[:r.rows:r.rows], rows[r.rows:constraints]
		if r.objective > 0 && constraints+r.objective <= len(rows) {
			m.ObjectiveName = rows[constraints+r.objective-1]
		}
	}
	if err := r.in.ctx.Err(); err != nil {
		return nil, &Error{File: path, Err: err}
	}
	return logicals, nil
}

// namesIn returns the names in a file, or nil. One that does not fit draws only a
// warning: it may be left over from another model, and names change no answer.
func (r *nlReader) namesIn(path string, least, most int) []string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	names, err := fromFile(path, func(file io.Reader) ([]string, error) {
		in, err := newLines(newSource(r.in.ctx, file), path, r.in.maxBytes)
		if err != nil {
			return nil, err
		}
		return readNames(in, least, most)
	})
	if err != nil {
		r.in.warnFilef("%v; its names are not used", err)
		return nil
	}
	return names
}

// readNames reads a name from each line. The first least are distinct; an objective may share the name of a row.
func readNames(in *lines, least, most int) ([]string, error) {
	var names []string
	distinct := newNameTable(least)
	for text := in.nextText(); text != nil; text = in.nextText() {
		if len(names) == most {
			return nil, in.errorf("there are more than the model's %d names", most)
		}
		name := toUTF8(string(text))
		_, isNew, err := distinct.add([]byte(name))
		if err == nil && !isNew && len(names) < least {
			err = errors.New("the name comes twice")
		}
		if err != nil {
			return nil, in.locate(err)
		}
		names = append(names, name)
		in.items++
	}
	if in.err == nil && len(names) < least {
		return nil, &Error{File: in.file, Err: fmt.Errorf("there are %d names, where the model needs %d", len(names), least)}
	}
	return names, in.err
}
