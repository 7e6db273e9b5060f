package presolve

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"reflect"

	"github.com/whittle/whittle/mip"
)

// A record file is recordMagic, the version, the fields that codec.record lists,
// and the CRC-32 of all that.
//
// All numbers are little-endian: indices are 32-bit integers from 0, reals are IEEE doubles, flags
// are one byte. A list or a string is its 32-bit length and then its items. The parts are:
//
//   - Header: the 15 bytes "whittle record\n"; the format version in 32 bits. It is 2 if the
//     model has logical constraints, and otherwise 1
//   - Original model: name; objective name; sense (one byte, 1 to maximise); offset; lists of
//     costs, column lower and upper bounds, row lower and upper sides, integer flags, column
//     starts, row indices, coefficients, column names, row names
//   - In version 2, its logical constraints, as three lists. A set has a name, its order, and lists of
//     members and weights. An indicator has its column, its value, a name, two sides and a list of
//     column and coefficient. A semicontinuous column has its index and two bounds
//   - Duals: a flag: whether the steps restore duals
//   - Survivors: lists of the original index of each reduced row (-1 for an added one) and column
//   - Steps: a list; each has a kind (one byte), three flags (upper, fixed, integer), row, column,
//     partner, three offsets into the terms, and seven reals (value, cost, weight, two intervals)
//   - Terms: a list of index and coefficient
//   - Checksum: the CRC-32 (IEEE) of all bytes before it
//
// Steps are undone last to first. Their kinds, from 0: fix a column, eliminate a column, merge
// columns, satisfy a row by an unbounded column, shift a column; and, for duals only: bound from a
// row, forcing row, row made an equation, side from a duplicate, row scaled, equation added to a
// row.
const (
	recordMagic                  = "whittle record\n"
	linearVersion, recordVersion = 1, 2
)

// recordPiece is how many bytes are written at a time.
const recordPiece = 1 << 16

// WriteTo writes the record, with the original model, as a file that [ReadRecord] reads.
func (r *Record) WriteTo(w io.Writer) (int64, error) {
	c := codec{version: linearVersion, sink: w}
	if r.original.NumLogical() > 0 {
		c.version = recordVersion
	}
	c.data = binary.LittleEndian.AppendUint32([]byte(recordMagic), c.version)
	c.record(r)
	c.flush()
	c.data = binary.LittleEndian.AppendUint32(c.data, c.checksum)
	c.flush()
	return c.written, c.err
}

// ReadRecord reads what [Record.WriteTo] wrote.
func ReadRecord(reader io.Reader) (*Record, error) {
	const headerSize, checksumSize = len(recordMagic) + 4, 4
	header := make([]byte, headerSize)
	n, err := io.ReadFull(reader, header)
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case !bytes.HasPrefix(header[:n], []byte(recordMagic)):
		return nil, errors.New("not a presolve record")
	case n < headerSize:
		return nil, errors.New("the record is damaged: it is cut short")
	}
	version := binary.LittleEndian.Uint32(header[len(recordMagic):])
	if version < linearVersion || version > recordVersion {
		return nil, fmt.Errorf("the record has format version %d, but this program reads up to version %d", version, recordVersion)
	}
	data, err := io.ReadAll(io.MultiReader(bytes.NewReader(header), reader))
	if err != nil {
		return nil, err
	}
	end := len(data) - checksumSize
	if end < headerSize || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errors.New("the record is damaged or cut short: its checksum does not match")
	}
	r, c := &Record{original: &mip.Model{}}, codec{data: data[headerSize:end], version: version, reading: true}
	if c.record(r); c.short || len(c.data) > 0 {
		return nil, errors.New("the record is damaged: its length does not match its contents")
	}
	r.numRows, r.numCols = r.original.NumRows(), r.original.NumCols()
	if err := r.validate(); err != nil {
		return nil, fmt.Errorf("the record is damaged: %w", err)
	}
	return r, nil
}

// validate makes sure that postsolve stays within its slices.
func (r *Record) validate() error {
	if err := r.original.Validate(); err != nil {
		return err
	}
	isCol := func(j int32) bool { return j >= 0 && int(j) < r.numCols }
	// Without duals no row index is used, and added rows lie outside the original.
	isRow := func(i int32) bool { return i >= 0 && int(i) < r.numRows || !r.duals }
	if !all(r.cols, isCol) || !all(r.rows, func(i int32) bool { return isRow(i) && i >= none && int(i) < r.numRows }) {
		return errors.New("a row or column of the reduced model is out of range")
	}
	for k := range r.steps {
		t := &r.steps[k]
		partner := isRow(t.partner)
		if t.kind == mergeStep {
			partner = isCol(t.partner)
		}
		if t.kind >= stepKinds || t.start < 0 || t.start > t.split || t.split > t.end || int(t.end) > len(r.terms) ||
			t.kind <= boundStep && !isCol(t.col) || t.kind != fixStep && (!partner || t.kind != mergeStep && !isRow(t.row)) ||
			!all(r.rowTerms(t), func(e term) bool { return isCol(e.index) }) ||
			!all(r.colTerms(t), func(e term) bool { return isRow(e.index) }) {
			return fmt.Errorf("step %d is malformed", k+1)
		}
	}
	return nil
}

// codec appends fields to data or, when reading, takes them from its front, so
// that one list of fields serves both ways.
type codec struct {
	data           []byte
	version        uint32
	reading, short bool
	// Written data goes to sink in pieces.
	sink     io.Writer
	checksum uint32
	written  int64
	err      error
}

func (c *codec) flush() {
	if c.err == nil {
		var n int
		n, c.err = c.sink.Write(c.data)
		c.checksum, c.written = crc32.Update(c.checksum, crc32.IEEETable, c.data), c.written+int64(n)
	}
	c.data = c.data[:0]
}

func (c *codec) record(r *Record) {
	c.model(r.original)
	if c.version > linearVersion {
		c.logical(r.original)
	}
	c.bool(&r.duals)
	codeList(c, &r.rows, c.int32)
	codeList(c, &r.cols, c.int32)
	codeList(c, &r.steps, c.step)
	codeList(c, &r.terms, func(e *term) {
		c.int32(&e.index)
		c.float(&e.value)
	})
}

func (c *codec) model(m *mip.Model) {
	c.string(&m.Name)
	c.string(&m.ObjectiveName)
	codeByte(c, &m.Sense)
	c.float(&m.Offset)
	for _, numbers := range []*[]float64{&m.Cost, &m.ColLower, &m.ColUpper, &m.RowLower, &m.RowUpper} {
		codeList(c, numbers, c.float)
	}
	codeList(c, &m.Integer, c.bool)
	codeList(c, &m.Matrix.Start, c.int32)
	codeList(c, &m.Matrix.Index, c.int32)
	codeList(c, &m.Matrix.Value, c.float)
	codeList(c, &m.ColNames, c.string)
	codeList(c, &m.RowNames, c.string)
}

func (c *codec) logical(m *mip.Model) {
	column := func(v *mip.Var) { codeInt(c, v) }
	codeList(c, &m.SOS, func(set *mip.SOS) {
		c.string(&set.Name)
		codeInt(c, &set.Order)
		codeList(c, &set.Members, column)
		codeList(c, &set.Weights, c.float)
	})
	codeList(c, &m.Indicators, func(i *mip.Indicator) {
		column(&i.If)
		codeInt(c, &i.Value)
		c.string(&i.Then.Name)
		c.float(&i.Then.Lower)
		c.float(&i.Then.Upper)
		codeList(c, &i.Then.Terms, func(t *mip.Term) {
			column(&t.Var)
			c.float(&t.Coef)
		})
	})
	codeList(c, &m.Semicontinuous, func(s *mip.Semicontinuous) {
		column(&s.Var)
		c.float(&s.Lower)
		c.float(&s.Upper)
	})
}

func (c *codec) step(t *step) {
	codeByte(c, &t.kind)
	for _, flag := range [...]*bool{&t.upper, &t.fixed, &t.integer} {
		c.bool(flag)
	}
	for _, index := range [...]*int32{&t.row, &t.col, &t.partner, &t.start, &t.split, &t.end} {
		c.int32(index)
	}
	for _, number := range [...]*float64{&t.value, &t.cost, &t.weight, &t.bounds.lower, &t.bounds.upper, &t.other.lower, &t.other.upper} {
		c.float(number)
	}
}

// word writes the low size bytes of v, or reads and returns as many.
func (c *codec) word(v uint64, size int) uint64 {
	if !c.reading {
		if len(c.data) >= recordPiece {
			c.flush()
		}
		c.data = binary.LittleEndian.AppendUint64(grown(c.data, 8), v)
		c.data = c.data[:len(c.data)-8+size]
		return v
	}
	var word [8]byte
	n := copy(word[:size], c.data)
	c.data, c.short = c.data[n:], c.short || n < size
	return binary.LittleEndian.Uint64(word[:])
}

// store sets a field when reading. Writing leaves the record untouched, so it may be shared.
func store[T any](c *codec, field *T, v T) {
	if c.reading {
		*field = v
	}
}

func (c *codec) int32(v *int32)   { store(c, v, int32(c.word(uint64(*v), 4))) }
func (c *codec) float(v *float64) { store(c, v, math.Float64frombits(c.word(math.Float64bits(*v), 8))) }

func codeInt[T ~int](c *codec, v *T) { store(c, v, T(int32(c.word(uint64(*v), 4)))) }

func codeByte[T ~int8 | ~uint8](c *codec, v *T) { store(c, v, T(c.word(uint64(*v), 1))) }

func (c *codec) bool(v *bool) {
	var bit uint64
	if *v {
		bit = 1
	}
	store(c, v, c.word(bit, 1) != 0)
}

func (c *codec) string(v *string) {
	text := []byte(*v)
	codeList(c, &text, func(b *byte) { codeByte(c, b) })
	store(c, v, string(text))
}

// leastSize returns a lower bound on the bytes that an item of a list takes in the
// file: a fifth of what it takes in memory. So a false length cannot ask for much.
func leastSize[T any](*[]T) uint64 { return uint64(max(reflect.TypeFor[T]().Size()/5, 1)) }

func codeList[T any](c *codec, list *[]T, code func(*T)) {
	n := c.word(uint64(len(*list)), 4)
	if c.reading && n > 0 {
		if n*leastSize(list) > uint64(len(c.data)) {
			c.short = true
			return
		}
		*list = make([]T, n)
	}
	for k := range *list {
		code(&(*list)[k])
	}
}
