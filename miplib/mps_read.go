package miplib

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

type mpsSection int

// The sections that hold lines. The order of the first three groups is enforced.
const (
	mpsNone mpsSection = iota
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsUserCuts
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsSets
	mpsIndicators
	mpsEnd
)

// mpsReader reads one MPS file.
type mpsReader struct {
	draft
	in     *lines
	fixed  bool
	fields fields

	section mpsSection
	reached mpsSection // the latest of the sections seen

	// declared has an entry for each name in rows, the objective and dropped rows too.
	declared            []declaredRow
	hasObjective        bool
	hasSense, hasOffset bool
	senseComment        int // the line of PuLP's *SENSE:Maximize, or 0
	// One entry for each row of the model. Sides and ranges are NaN until given.
	kinds         []byte
	sides, ranges []float64

	current   []byte // the name of the column being read
	inMarkers bool
	// sets holds the first set name of the RHS, RANGES and BOUNDS sections.
	sets [mpsEnd]setName
	// lastBounded is the column of the latest bound.
	lastBounded int32

	heading setHeading
	// indicatorOf has the index of the indicator of each row that has one.
	indicatorOf map[int32]int
}

type declaredRow struct {
	row        int32 // in the model, or objectiveRow or droppedRow
	lastColumn int32 // one more than the latest column with an entry here
}

const (
	objectiveRow = -1
	droppedRow   = -2
)

func readMPS(in *lines, fixed bool) (*mip.Model, error) {
	r := &mpsReader{draft: newDraft(), in: in, fixed: fixed, lastBounded: -1, indicatorOf: map[int32]int{}}
	in.inPieces = false
	for r.section != mpsEnd && in.next() {
		if r.warmed--; r.warmed <= 0 {
			r.warmed = r.lookAhead()
		}
		if len(in.text) == 0 || in.text[0] == '*' {
			if r.reached == mpsNone && startsWith(in.text, "*sense:max") {
				r.senseComment = in.number
			}
			continue
		}
		if err := r.line(in.text); err != nil {
			return nil, in.locate(err)
		}
	}
	if r.section != mpsEnd && in.err == nil {
		return nil, in.errorf("the file ends without ENDATA; it may be cut off")
	}
	if err := r.afterEnd(); err != nil {
		return nil, err
	}
	// PuLP writes the comment above the costs as they are, or negated, depending on its version.
	if r.senseComment > 0 && !r.hasSense {
		in.warnAtf(r.senseComment, "*SENSE:Maximize is only a comment, so the objective is minimised; OBJSENSE MAX would maximise it")
	}
	if err := r.assemble(); err != nil {
		return nil, &Error{File: in.file, Line: in.number, Err: err}
	}
	return r.finish(in)
}

// afterEnd reads on, to an archive's checksum. Notes may follow ENDATA, but some
// writers put a quadratic part there, in a file of its own.
func (r *mpsReader) afterEnd() error {
	for r.in.next() {
		f := r.fields.split(r.in.text)
		if len(f) > 0 && len(f) <= 2 && changesModel(bytes.ToLower(f[0])) {
			return r.in.errorf("there is more after ENDATA: a second model, or a part that is not supported")
		}
		if len(f) == 0 || len(f) > 2 {
			continue
		}
		if section := plainSection(bytes.ToLower(f[0])); section != mpsNone && section != mpsEnd || is(f[0], "objsense") {
			r.in.warnf("%s stands after ENDATA, and is not read", f[0])
		}
	}
	return r.in.err
}

// changesModel reports whether a header after ENDATA opens something that must not be passed over.
func changesModel(word []byte) bool {
	section := plainSection(word)
	return string(word) == "rows" || section == mpsSets || section == mpsIndicators || refusedSection(word) != nil
}

func (r *mpsReader) line(text []byte) error {
	f := r.fields.split(text)
	if len(f) == 0 {
		return nil
	}
	// A lone word is a header wherever it stands, unless it is a set's member.
	if text[0] > ' ' || len(f) == 1 && (r.section != mpsSets || r.columns.find(f[0]) < 0) || r.section == mpsNone {
		if isHeader, err := r.header(f); isHeader {
			return err
		}
	}
	if r.fixed && r.section >= mpsRows {
		var ok bool
		if f, ok = r.fields.splitFixed(text); !ok || len(f) == 0 {
			return errors.New("the line does not keep to the columns of fixed MPS")
		}
	}
	return r.data(f)
}

func (r *mpsReader) data(f [][]byte) error {
	switch r.section {
	case mpsColumns:
		return r.columnLine(f)
	case mpsRows, mpsUserCuts:
		return r.rowLine(f)
	case mpsRHS, mpsRanges:
		return r.sideLine(f)
	case mpsBounds:
		return r.boundLine(f)
	case mpsSets:
		return r.setLine(f)
	case mpsIndicators:
		return r.indicatorLine(f)
	case mpsSense:
		if len(f) > 1 && f[1][0] != '$' && f[1][0] != '*' {
			return errors.New("expected MIN or MAX alone on the line")
		}
		return r.setSense(f[0])
	case mpsObjectiveName:
		return r.setObjectiveName(r.in.text)
	default:
		return errors.New("expected a section of an MPS file, such as NAME or ROWS")
	}
}

// header enters the section that the line opens, if it opens one. Data may
// start in the first column too, as some writers of free MPS have it.
func (r *mpsReader) header(f [][]byte) (isHeader bool, err error) {
	const longest = len("indicators")
	var space [longest]byte
	word := space[:0]
	for _, c := range f[0][:min(len(f[0]), longest)] {
		word = append(word, lower(c))
	}
	if len(f[0]) > longest {
		word = nil
	}
	if isHeader, err = r.headerWithValue(word, f); isHeader {
		return true, err
	}
	if section := plainSection(word); section != mpsNone && (len(f) == 1 || f[1][0] == '$' && r.rows.find(f[1]) < 0) {
		return true, r.enter(section)
	}
	if len(f) <= 2 || string(word) == "csection" {
		if why := refusedSection(word); why != nil {
			return true, sectionNotSupported(f[0], why)
		}
	}
	if r.section == mpsSets && (isSetKind(f[0]) || r.columns.find(f[0]) >= 0) {
		return false, nil
	}
	if len(f) == 1 && r.section > mpsObjectiveName && r.in.text[0] > ' ' {
		return true, fmt.Errorf("%q is not a section of an MPS file", excerpt(f[0]))
	}
	return false, nil
}

// headerWithValue handles the headers whose value may follow on the same line.
func (r *mpsReader) headerWithValue(word []byte, f [][]byte) (isHeader bool, err error) {
	_, rest := cutFirst(trimBlanks(r.in.text))
	switch {
	case string(word) == "name" && r.reached < mpsRows:
		if len(f) > 2 && string(f[len(f)-1]) == "FREE" {
			rest = bytes.TrimSpace(bytes.TrimSuffix(rest, []byte("FREE")))
		}
		r.Name, r.section = toUTF8(string(rest)), mpsNone
	case (string(word) == "objsense" || string(word) == "objsens") && len(f) <= 2:
		if r.section = mpsSense; len(f) == 2 {
			err = r.setSense(f[1])
		}
	case string(word) == "objname" && (r.reached < mpsRows || len(f) <= 2):
		if r.section = mpsObjectiveName; len(f) > 1 {
			err = r.setObjectiveName(rest)
		}
	default:
		return false, nil
	}
	return true, err
}

func plainSection(word []byte) mpsSection {
	switch string(word) {
	case "rows", "lazycons":
		return mpsRows
	case "usercuts":
		return mpsUserCuts
	case "columns":
		return mpsColumns
	case "rhs":
		return mpsRHS
	case "ranges":
		return mpsRanges
	case "bounds":
		return mpsBounds
	case "sos":
		return mpsSets
	case "indicators":
		return mpsIndicators
	case "endata":
		return mpsEnd
	}
	return mpsNone
}

func (r *mpsReader) enter(section mpsSection) error {
	if r.section == mpsSense {
		r.in.warnf("OBJSENSE is followed by neither MIN nor MAX, and is ignored")
	}
	switch {
	case section > mpsRows && r.reached < mpsRows:
		return errors.New("the ROWS section must come first")
	case section < mpsColumns && r.reached >= mpsColumns:
		return errors.New("rows must be declared before the COLUMNS section")
	case section == mpsColumns && r.reached > mpsColumns:
		return errors.New("the COLUMNS section must come before RHS, RANGES, BOUNDS, SOS and INDICATORS")
	case section >= mpsColumns && r.ObjectiveName != "" && !r.hasObjective:
		return fmt.Errorf("OBJNAME names %q, which is not an N row", r.ObjectiveName)
	}
	r.section, r.reached = section, max(r.reached, section)
	return nil
}

func (r *mpsReader) setSense(word []byte) error {
	before := r.Sense
	switch {
	case startsWith(word, "max"):
		r.Sense = mip.Maximize
	case startsWith(word, "min"):
		r.Sense = mip.Minimize
	default:
		return fmt.Errorf("the objective's sense is %q, not MIN or MAX", excerpt(word))
	}
	if r.hasSense && r.Sense != before {
		return errors.New("the objective's sense is given as both MIN and MAX")
	}
	r.section, r.hasSense = mpsNone, true
	return nil
}

func (r *mpsReader) setObjectiveName(text []byte) error {
	name := string(trimBlanks(text))
	if len(name) > maxNameLength {
		return errLongName
	}
	if r.hasObjective && name != r.ObjectiveName {
		return errors.New("OBJNAME must come before the ROWS section")
	}
	if r.ObjectiveName != "" && name != r.ObjectiveName {
		return errors.New("OBJNAME names two rows")
	}
	r.ObjectiveName, r.section = name, mpsNone
	return nil
}

// assemble applies the defaults and ranges that depend on the whole file.
func (r *mpsReader) assemble() error {
	r.ObjectiveName = toUTF8(r.ObjectiveName)
	var err error
	if r.ColNames, r.RowNames, err = r.names(); err != nil {
		return err
	}
	for k, declared := range r.declared {
		if declared.row >= 0 {
			r.RowNames[declared.row] = r.RowNames[k]
		}
	}
	r.RowNames = r.RowNames[:len(r.kinds)]
	r.RowLower, r.RowUpper = r.sides, r.ranges // overwritten in place
	for i, kind := range r.kinds {
		r.RowLower[i], r.RowUpper[i] = rowRange(kind, r.sides[i], r.ranges[i])
		if err := checkRange(r.RowLower[i], r.RowUpper[i]); err != nil {
			return fmt.Errorf("row %s: %w", r.RowNames[i], err)
		}
	}
	for len(r.Matrix.Start) <= r.NumCols() {
		r.Matrix.Start = append(r.Matrix.Start, int32(len(r.Matrix.Index)))
	}
	for j, given := range r.given {
		switch {
		case given == 0 && r.Integer[j]:
			r.ColUpper[j] = 1
		case given&lowerGiven == 0 && r.ColUpper[j] < 0:
			r.ColLower[j] = math.Inf(-1)
			r.in.warnFilef("column %s has a negative upper bound and no lower bound, which is taken as -infinity", r.ColNames[j])
		}
	}
	r.moveIndicatorRows()
	return nil
}

// rowRange returns the sides of a row of kind 'l', 'g' or 'e'.
func rowRange(kind byte, side, width float64) (lower, upper float64) {
	if math.IsNaN(side) {
		side = 0
	}
	if math.IsNaN(width) {
		if width = math.Inf(1); kind == 'e' {
			width = 0
		}
	}
	if kind == 'l' || kind == 'e' && width < 0 {
		if math.IsInf(width, 0) {
			return math.Inf(-1), side
		}
		return widen(side - math.Abs(width)), side
	}
	if math.IsInf(width, 0) {
		return side, math.Inf(1)
	}
	return side, widen(side + math.Abs(width))
}
