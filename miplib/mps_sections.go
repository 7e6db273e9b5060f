package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"
)

// rowLine reads "kind name".
func (r *mpsReader) rowLine(f [][]byte) error {
	if len(f) > 2 && (f[2][0] == '$' || startsNote(f[2:])) {
		f = f[:2]
	}
	kind := lower(f[0][0])
	if len(f) != 2 || len(f[0]) != 1 || kind != 'n' && kind != 'l' && kind != 'g' && kind != 'e' {
		return malformedRow(f)
	}
	_, isNew, err := r.rows.add(f[1])
	if err != nil {
		return err
	}
	if !isNew {
		return fmt.Errorf("row %s is declared twice", f[1])
	}
	r.in.items++
	row := int32(len(r.kinds))
	switch {
	case kind == 'n' && !r.hasObjective && (r.ObjectiveName == "" || r.ObjectiveName == string(f[1])):
		row, r.hasObjective, r.ObjectiveName = objectiveRow, true, string(f[1])
	case kind == 'n' || r.section == mpsUserCuts:
		row = droppedRow
	default:
		r.kinds, r.sides, r.ranges = push(r.kinds, kind), push(r.sides, math.NaN()), push(r.ranges, math.NaN())
	}
	r.declared = push(r.declared, declaredRow{row: row})
	return nil
}

func malformedRow(f [][]byte) error {
	switch {
	case is(f[0], "n") && len(f) == 6 && isNumber(f[2]) && isNumber(f[3]): // a priority, a weight and two tolerances
		return errSeveralObjectives
	case isSetKind(f[0]):
		return errSetAsRow
	}
	return errors.New("expected a row: N, L, G or E, then a name")
}

// startsNote reports whether the last fields of a line are a comment such as "*limit".
// A star before a number is more likely a product, or a misspelt name.
func startsNote(f [][]byte) bool {
	return f[0][0] == '*' && !isNumber(f[0][1:]) && (len(f) != 2 && len(f) != 4 || !isNumber(f[1]))
}

// withoutColumnComment cuts the line at a '$' that starts no column's name, from the field first on, or at a later note.
func (r *mpsReader) withoutColumnComment(f [][]byte, first int) [][]byte {
	for k := first; k < len(f); k++ {
		if (f[k][0] == '$' || k > first && startsNote(f[k:])) && r.columns.find(f[k]) < 0 {
			return f[:k]
		}
	}
	return f
}

// withoutComment cuts the line at a '$' that stands where a row's name could, or at a note after a value.
func (r *mpsReader) withoutComment(f [][]byte) [][]byte {
	for k := 1; k < len(f); k++ {
		if f[k][0] == '$' && r.rows.find(f[k]) < 0 {
			if looksLikeEntries(f[k:]) {
				r.in.warnf("%s is no row, and so starts a comment; the rest of the line is not read", excerpt(f[k]))
			}
			return f[:k]
		}
		if f[k][0] == '*' && k > 1 && startsNote(f[k:]) && isNumber(f[k-1]) && r.rows.find(f[k]) < 0 {
			return f[:k]
		}
	}
	return f
}

// looksLikeEntries reports whether a comment's fields could be pairs of a row's name and a value.
func looksLikeEntries(f [][]byte) bool {
	if len(f)%2 != 0 || len(f[0]) == 1 {
		return false
	}
	return isNumber(f[1])
}

// columnLine reads "column row value [row value]", or a marker.
func (r *mpsReader) columnLine(f [][]byte) error {
	all := len(f)
	f = r.withoutComment(f)
	commented := len(f) < all
	if commented && !r.fixed && r.dollarInFixedName() {
		return errors.New("the column's name holds a blank and a $, as only fixed MPS allows")
	}
	if len(f) >= 3 && f[1][0] == '\'' && is(f[1], "'marker'") {
		return r.marker(f)
	}
	if len(f)%2 == 0 || len(f) > 5 || len(f) == 1 && !commented {
		if isSetMarker(f) {
			return errSetMarkers
		}
		return errors.New("expected a column's name, then one or two pairs of a row's name and a value; only fixed MPS has blanks in names")
	}
	if !bytes.Equal(f[0], r.current) {
		if err := r.startColumn(f[0]); err != nil {
			return err
		}
	}
	for k := 1; k+1 < len(f); k += 2 {
		if err := r.entry(f[k], f[k+1]); err != nil {
			return err
		}
	}
	return nil
}

// dollarInFixedName reports whether what looks like a comment is the end of a name such as "US $".
func (r *mpsReader) dollarInFixedName() bool {
	var f fields
	parts, ok := f.splitFixed(r.in.text)
	return ok && len(parts) >= 3 && bytes.Contains(parts[0], []byte(" $")) && r.rows.find(parts[1]) >= 0
}

func (r *mpsReader) marker(f [][]byte) error {
	if isSetMarker(f) {
		return errSetMarkers
	}
	kind := f[2]
	if !is(kind, "'intorg'") && !is(kind, "'intend'") {
		return fmt.Errorf("the marker %s is not supported: only 'INTORG' and 'INTEND' are", excerpt(kind))
	}
	if opening := is(kind, "'intorg'"); opening != r.inMarkers {
		r.inMarkers, r.current = opening, nil
	} else if opening {
		r.in.warnf("'INTORG' comes again before 'INTEND'; the columns that follow are integer")
	}
	return nil
}

func (r *mpsReader) startColumn(name []byte) error {
	j, isNew, err := r.column(name)
	if err != nil {
		return err
	}
	if !isNew && int(j) == r.NumCols()-1 {
		return fmt.Errorf("column %s has entries on both sides of a marker, so it may or may not be integer", name)
	}
	if !isNew {
		return fmt.Errorf("column %s is resumed after another; a column's entries must stand together", name)
	}
	r.in.items++
	r.current, r.Integer[j] = r.columns.name(j), r.inMarkers
	r.Matrix.Start = push(r.Matrix.Start, int32(len(r.Matrix.Index)))
	return nil
}

func (r *mpsReader) entry(rowName, number []byte) error {
	k := r.rows.find(rowName)
	if k < 0 {
		return undeclaredRow(rowName)
	}
	value, err := parseCoefficient(number)
	if err != nil {
		return err
	}
	declared, columns := &r.declared[k], int32(len(r.Cost))
	if declared.lastColumn == columns {
		return fmt.Errorf("column %s has two entries in row %s", r.current, rowName)
	}
	declared.lastColumn = columns
	r.in.items++
	switch a := &r.Matrix; {
	case declared.row == objectiveRow:
		r.Cost[columns-1] = value
	case len(a.Index) == maxCount:
		return errTooManyNonzeros
	case declared.row >= 0 && value != 0:
		a.Index, a.Value = push(a.Index, declared.row), push(a.Value, value)
	}
	return nil
}

func undeclaredRow(name []byte) error {
	return fmt.Errorf("row %s is not declared in the ROWS section", excerpt(name))
}

// setName is the first of a section's sets, the only one that counts.
type setName struct {
	name   []byte
	warned bool
}

// inFirstSet reports whether a line of the named set counts. A line with no set name always does.
func (r *mpsReader) inFirstSet(name []byte) bool {
	set := &r.sets[r.section]
	if set.name == nil {
		set.name = bytes.Clone(name)
	}
	if bytes.Equal(set.name, name) {
		return true
	}
	if !set.warned {
		set.warned = true
		r.in.warnf("only the section's first set, %s, is read; %s and any others are ignored", excerpt(set.name), excerpt(name))
	}
	return false
}

// sideLine reads "[set] row value [row value]" in RHS and RANGES.
func (r *mpsReader) sideLine(f [][]byte) error {
	f = r.withoutComment(f)
	if len(f) < 2 || len(f) > 5 {
		return errors.New("expected a set's name, then one or two pairs of a row's name and a value")
	}
	counts := true
	if len(f)%2 == 1 {
		counts, f = r.inFirstSet(f[0]), f[1:]
	}
	for ; len(f) > 0; f = f[2:] {
		k := r.rows.find(f[0])
		if k < 0 {
			return undeclaredRow(f[0])
		}
		value, err := parseNumber(f[1])
		if err == nil && counts {
			err = r.setSide(k, widen(value))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *mpsReader) setSide(k int32, value float64) error {
	row, target := r.declared[k].row, r.sides
	if r.section == mpsRanges {
		target = r.ranges
	}
	switch {
	case row == objectiveRow && r.section == mpsRHS:
		if math.IsInf(value, 0) {
			return errors.New("the objective's constant is infinite")
		}
		if r.hasOffset && r.Offset != -value {
			r.in.warnf("row %s is given a second value, which replaces the first", r.rows.name(k))
		}
		r.Offset, r.hasOffset = 0-value, true
	case row >= 0:
		if !math.IsNaN(target[row]) && target[row] != value {
			r.in.warnf("row %s is given a second value, which replaces the first", r.rows.name(k))
		}
		if target[row] = value; r.section == mpsRHS {
			return checkRange(rowRange(r.kinds[row], value, math.NaN()))
		}
	}
	return nil
}
