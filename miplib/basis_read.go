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

// ReadBasis reads a basis of m from an MPS basis file, such as [WriteBasis] and Clp
// write. Values in the file are passed over, and an unknown name is an error.
func ReadBasis(ctx context.Context, path string, m *mip.Model, options ReadOptions) (*mip.Basis, error) {
	return fromFile(path, func(r io.Reader) (*mip.Basis, error) { return decodeBasis(ctx, r, path, m, options) })
}

func decodeBasis(ctx context.Context, r io.Reader, name string, m *mip.Model, options ReadOptions) (*mip.Basis, error) {
	if m == nil {
		return nil, errNilModel
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	in, err := newLines(newSource(ctx, r), name, options.MaxBytes)
	if err != nil {
		return nil, err
	}
	in.items = int64(m.NumCols() + m.NumRows())
	b := &basisReader{
		in:      in,
		columns: newBasisPart("column", newNameIndex(columnNames(m), "C"), restingStatuses(m)),
		rows:    newBasisPart("row", newNameIndex(rowNames(m), "R"), slices.Repeat([]mip.BasisStatus{mip.Basic}, m.NumRows())),
	}
	if err := b.read(); err != nil || in.err != nil {
		return nil, in.blameArchive(cmp.Or[error](in.err, in.locate(err)))
	}
	return &mip.Basis{Cols: b.columns.statuses, Rows: b.rows.statuses}, nil
}

// restingStatuses returns the status that each column has if the file leaves it out.
func restingStatuses(m *mip.Model) []mip.BasisStatus {
	statuses := make([]mip.BasisStatus, m.NumCols())
	for j := range statuses {
		switch {
		case !math.IsInf(m.ColLower[j], -1):
			statuses[j] = mip.AtLower
		case !math.IsInf(m.ColUpper[j], 1):
			statuses[j] = mip.AtUpper
		default:
			statuses[j] = mip.AtZero
		}
	}
	return statuses
}

type basisReader struct {
	in            *lines
	columns, rows basisPart
}

// next returns the next line that is no comment, or nil.
func (b *basisReader) next() []byte {
	for {
		if text := b.in.nextText(); !opens(text, "*") {
			return text
		}
	}
}

func (b *basisReader) read() error {
	if first, _ := cutFirst(b.next()); !is(first, "name") {
		return errors.New("a basis file starts with NAME")
	}
	for text := b.next(); !is(text, "endata"); text = b.next() {
		if text == nil {
			return endsBefore("ENDATA")
		}
		if err := b.record(bytes.FieldsFunc(text, isBlank)); err != nil {
			return err
		}
	}
	return b.in.drain()
}

// record reads "kind column [row] [value]".
func (b *basisReader) record(words [][]byte) error {
	kind, paired := words[0], is(words[0], "xl") || is(words[0], "xu")
	switch {
	case !paired && !is(kind, "ul") && !is(kind, "ll") && !is(kind, "bs"):
		return fmt.Errorf("%q is none of XL, XU, UL, LL and BS", excerpt(kind))
	case len(words) < 2 || paired && len(words) < 3 || len(words) > 4:
		return errors.New("expected a column, after XL or XU a row too, and at most a value")
	case is(kind, "xl"):
		return cmp.Or(b.columns.set(words[1], mip.Basic), b.rows.set(words[2], mip.AtLower))
	case is(kind, "xu"):
		return cmp.Or(b.columns.set(words[1], mip.Basic), b.rows.set(words[2], mip.AtUpper))
	case is(kind, "ul"):
		return b.columns.set(words[1], mip.AtUpper)
	case is(kind, "ll"):
		return b.columns.set(words[1], mip.AtLower)
	}
	return b.columns.set(words[1], mip.Basic)
}

// basisPart holds the statuses of the columns, or of the rows.
type basisPart struct {
	what     string
	names    *nameIndex
	statuses []mip.BasisStatus
	given    []bool
}

func newBasisPart(what string, names *nameIndex, statuses []mip.BasisStatus) basisPart {
	return basisPart{what, names, statuses, make([]bool, len(statuses))}
}

func (p *basisPart) set(name []byte, status mip.BasisStatus) error {
	k := int(p.names.find(name))
	switch {
	case k < 0 || k >= len(p.statuses): // the objective's name follows those of the rows
		return fmt.Errorf("the model has no %s %s", p.what, excerpt(name))
	case p.given[k]:
		return fmt.Errorf("%s %s is listed twice", p.what, excerpt(name))
	}
	p.statuses[k], p.given[k] = status, true
	return nil
}
