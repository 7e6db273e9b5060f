package miplib

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

// NLExtras is what a .nl file holds beside its model.
type NLExtras struct {
	// Start is nil, or has a value or NaN for each column.
	Start []float64
	// Priorities is nil, or has an entry for each column.
	Priorities []mip.Priority
	// Options are those of the first line, and Tolerance is the number that may follow them.
	// A .sol file repeats both.
	Options   []string
	Tolerance string
}

// nlReader reads AMPL's text format: a header, then segments in any order. The
// first line of a segment is a letter and numbers; rows and columns go by index.
type nlReader struct {
	nlHeader
	in     *lines
	fields fields
	// objective is the chosen one, from 1. There is none if it is below that.
	objective int
	// seen has a bit for each segment that has been read, 64 indices to an entry.
	seen map[nlSegment]uint64

	model mip.Model
	// entries are those of the matrix, with repeats.
	entries []nlEntry
	// Each of these lists is by index, with repeats and gaps.
	costs, rowConstants, start []nlTerm
	suffixes                   map[string][]nlTerm
	indicators                 []nlIndicator
	// What the segments have given, to hold against the header.
	rowBodies, logicalsRead, rowEntriesRead, objectiveEntriesRead int

	nlExpressions
}

type nlSegment struct {
	letter byte
	block  int32
}

type nlTerm struct {
	index int32
	value float64
}

type nlEntry struct {
	row, column int32
	value       float64
}

var errEndsEarly = errors.New("the file ends early, and may be cut off")

// readNL takes the names from the files beside path, unless that is empty.
func readNL(in *lines, path string, options ReadOptions) (*mip.Model, error) {
	in.inPieces = false
	r := &nlReader{in: in, objective: options.Objective, seen: map[nlSegment]uint64{}, suffixes: map[string][]nlTerm{}}
	r.defined = map[int32]nlForm{}
	err := r.readHeader()
	if err == nil {
		err = r.readSegments()
	}
	if in.err != nil {
		return nil, in.err
	}
	if err != nil {
		return nil, in.locate(err)
	}
	m, err := r.finish(path)
	if err == nil && options.Extras != nil {
		options.Extras(r.extras())
	}
	return m, err
}

// nextLine returns the next line that holds more than a comment, or nil at the end.
func (r *nlReader) nextLine() []byte {
	for r.in.next() {
		text, _, _ := bytes.Cut(r.in.text, []byte("#"))
		if text = trimBlanks(text); len(text) > 0 {
			return text
		}
	}
	return nil
}

func (r *nlReader) needLine() ([]byte, error) {
	if text := r.nextLine(); text != nil {
		return text, nil
	}
	return nil, errEndsEarly
}

// needWords returns the words of the next line, which must be count many.
func (r *nlReader) needWords(count int, what string) ([][]byte, error) {
	text, err := r.needLine()
	if err != nil {
		return nil, err
	}
	if words := r.fields.split(text); len(words) == count {
		return words, nil
	}
	return nil, fmt.Errorf("expected %s", what)
}

func (r *nlReader) readSegments() error {
	for text := r.nextLine(); text != nil; text = r.nextLine() {
		if err := r.readSegment(text[0], r.fields.split(text[1:])); err != nil {
			return err
		}
	}
	if r.in.unended {
		r.in.warnf("the last line has no end, so the file may be cut off")
	}
	return r.checkComplete()
}

func (r *nlReader) readSegment(letter byte, words [][]byte) error {
	var (
		read  func(words [][]byte) error
		count int
	)
	switch letter {
	case 'C':
		read, count = r.readRowBody, 1
	case 'O':
		read, count = r.readObjective, 2
	case 'V':
		read, count = r.readDefined, 3
	case 'L':
		read, count = r.readLogical, 1
	case 'J':
		read, count = r.readRowEntries, 2
	case 'G':
		read, count = r.readCosts, 2
	case 'S':
		read, count = r.readSuffix, 3
	case 'x':
		read, count = r.readStart, 1
	case 'd', 'k': // duals to start from; the lengths of the columns
		read, count = func(words [][]byte) error { return r.skipList(letter, words[0]) }, 1
	case 'r':
		return r.readRanges(letter, r.rows, &r.model.RowLower, &r.model.RowUpper)
	case 'b':
		return r.readRanges(letter, r.columns, &r.model.ColLower, &r.model.ColUpper)
	case 'F':
		return nonlinear("an imported function")
	default:
		return errors.New("expected the first line of a segment, such as C0, J0 2 or b")
	}
	if len(words) != count {
		return fmt.Errorf("expected %d fields after the letter %c", count, letter)
	}
	return read(words)
}

func (r *nlReader) hasSeen(letter byte, index int32) bool {
	return r.seen[nlSegment{letter, index / 64}]>>(index%64)&1 == 1
}

// once refuses a segment that has come before.
func (r *nlReader) once(letter byte, index int32) error {
	if r.hasSeen(letter, index) {
		return errors.New("this segment comes twice")
	}
	r.seen[nlSegment{letter, index / 64}] |= 1 << (index % 64)
	r.in.items++
	return nil
}

// open returns the index of a segment that belongs to one of count things.
func (r *nlReader) open(letter byte, word []byte, count int, thing string) (int32, error) {
	index, err := parseIndex(word, count, thing)
	if err != nil {
		return 0, err
	}
	return index, r.once(letter, index)
}

// readPairs reads as many lines as length says, each with the index of one of count things and a value.
func (r *nlReader) readPairs(length []byte, count int, thing string, take func(nlTerm)) error {
	n, err := parseCount(length)
	if err == nil && n > count {
		err = fmt.Errorf("the segment has %d lines, but the header counts %d for its %ss", n, count, thing)
	}
	for ; err == nil && n > 0; n-- {
		var pair nlTerm
		if pair, err = r.readPair(count, thing); err == nil {
			r.in.items++
			take(pair)
		}
	}
	return err
}

func (r *nlReader) readPair(count int, thing string) (nlTerm, error) {
	words, err := r.needWords(2, "an index and a value")
	if err != nil {
		return nlTerm{}, err
	}
	index, indexErr := parseIndex(words[0], count, thing)
	value, valueErr := parseCoefficient(words[1])
	return nlTerm{index, value}, cmp.Or(indexErr, valueErr)
}

func (r *nlReader) readRowBody(words [][]byte) error {
	row, err := r.open('C', words[0], r.rows, "row")
	if err != nil {
		return err
	}
	body, err := r.readForm()
	for _, term := range body.terms {
		r.entries = push(r.entries, nlEntry{row, term.index, term.value})
	}
	if r.rowBodies++; body.constant != 0 {
		r.rowConstants = push(r.rowConstants, nlTerm{row, body.constant})
	}
	return err
}

func (r *nlReader) readObjective(words [][]byte) error {
	index, err := r.open('O', words[0], r.objectives, "objective")
	switch {
	case err != nil:
		return err
	case int(index) != r.objective-1:
		r.skipExpression()
		return nil
	case is(words[1], "1"):
		r.model.Sense = mip.Maximize
	case !is(words[1], "0"):
		return errors.New("expected the sense 0, to minimise, or 1, to maximise")
	}
	body, err := r.readForm()
	r.costs, r.model.Offset = append(r.costs, body.terms...), body.constant
	return err
}

func (r *nlReader) readRowEntries(words [][]byte) error {
	row, err := r.open('J', words[0], r.rows, "row")
	if err != nil {
		return err
	}
	return r.readPairs(words[1], r.columns, "column", func(term nlTerm) {
		r.rowEntriesRead++
		r.entries = push(r.entries, nlEntry{row, term.index, term.value})
	})
}

func (r *nlReader) readCosts(words [][]byte) error {
	index, err := r.open('G', words[0], r.objectives, "objective")
	if err != nil {
		return err
	}
	return r.readPairs(words[1], r.columns, "column", func(term nlTerm) {
		if r.objectiveEntriesRead++; int(index) == r.objective-1 {
			r.costs = push(r.costs, term)
		}
	})
}

func (r *nlReader) readStart(words [][]byte) error {
	if err := r.once('x', 0); err != nil {
		return err
	}
	return r.readPairs(words[0], r.columns, "column", func(term nlTerm) { r.start = push(r.start, term) })
}

func (r *nlReader) skipList(letter byte, length []byte) error {
	if err := r.once(letter, 0); err != nil {
		return err
	}
	return r.skipLines(length)
}

// skipLines passes over as many lines as length says, each of which starts with an index or a count.
func (r *nlReader) skipLines(length []byte) error {
	n, err := parseCount(length)
	for ; err == nil && n > 0; n-- {
		var text []byte
		if text, err = r.needLine(); err == nil {
			first, _ := cutFirst(text)
			_, err = parseCount(first)
		}
		r.in.items++
	}
	return err
}

// readRanges reads the sides of all rows, or the bounds of all columns.
func (r *nlReader) readRanges(letter byte, count int, lowers, uppers *[]float64) error {
	if err := r.once(letter, 0); err != nil {
		return err
	}
	for range count {
		text, err := r.needLine()
		if err != nil {
			return err
		}
		lower, upper, err := parseNLRange(r.fields.split(text))
		if err != nil {
			return err
		}
		*lowers, *uppers = push(*lowers, lower), push(*uppers, upper)
		r.in.items++
	}
	return nil
}

func parseNLRange(words [][]byte) (lower, upper float64, err error) {
	var values [maxFields]float64
	for k, word := range words[1:] {
		if values[k], err = parseNumber(word); err != nil {
			return 0, 0, err
		}
	}
	lower, upper = math.Inf(-1), math.Inf(1)
	switch kind, n := words[0], len(words)-1; {
	case is(kind, "0") && n == 2:
		lower, upper = values[0], values[1]
	case is(kind, "1") && n == 1:
		upper = values[0]
	case is(kind, "2") && n == 1:
		lower = values[0]
	case is(kind, "3") && n == 0:
	case is(kind, "4") && n == 1:
		lower, upper = values[0], values[0]
	case is(kind, "5"):
		return 0, 0, errors.New("complementarity constraints are not supported; state each pair as an SOS1")
	default:
		return 0, 0, errors.New("expected one of 0 LOWER UPPER, 1 UPPER, 2 LOWER, 3 and 4 VALUE")
	}
	lower, upper = widen(lower), widen(upper)
	return lower, upper, checkRange(lower, upper)
}

// checkComplete finds a file that is cut off between two segments: nothing marks its end.
func (r *nlReader) checkComplete() error {
	for _, part := range [...]struct {
		missing bool
		what    string
	}{
		{len(r.model.RowLower) < r.rows, "the segment r, with the rows' sides"},
		{len(r.model.ColLower) < r.columns, "the segment b, with the columns' bounds"},
		{r.objective > 0 && !r.hasSeen('O', int32(r.objective-1)), "the objective's segment O"},
		{r.rowBodies < r.nonlinearRows, "some C segments"},
		{r.logicalsRead < r.logicals, "some L segments"},
		{r.rowEntriesRead < r.rowEntries, "some of the nonzeros that the header counts for the J segments"},
		{r.objectiveEntriesRead < r.objectiveEntries, "some of the nonzeros that the header counts for the G segments"},
	} {
		if part.missing {
			return fmt.Errorf("%w: it lacks %s", errEndsEarly, part.what)
		}
	}
	return nil
}
