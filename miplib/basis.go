package miplib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/mip"
)

// noRow fills the second field of a UL line, without which Clp drops the line.
const noRow = "_dummy_"

// WriteBasis writes an MPS basis file. Each basic column is paired with a
// nonbasic row, in an XL line if the row is at its lower side and an XU line if
// at its upper one. A UL line names a column at its upper bound.
func WriteBasis(path string, m *mip.Model, basis *mip.Basis) error {
	return compression.Write(path, func(w io.Writer) error {
		if err := checkBasis(m, basis); err != nil {
			return err
		}
		named := renamed(m, WriteOptions{Format: FreeMPS, Warn: func(error) {}})
		p := &printer{ctx: context.Background(), out: w}
		p.line("NAME          ", named.Name)
		i := 0
		for j, status := range basis.Cols {
			if status == mip.AtUpper {
				p.record("UL", named.ColNames[j], noRow)
			}
			if status != mip.Basic {
				continue
			}
			for basis.Rows[i] == mip.Basic {
				i++
			}
			kind := "XL"
			if basis.Rows[i] == mip.AtUpper {
				kind = "XU"
			}
			p.record(kind, named.ColNames[j], named.RowNames[i])
			i++
		}
		p.line("ENDATA")
		return p.flush()
	})
}

func checkBasis(m *mip.Model, basis *mip.Basis) error {
	if m == nil || basis == nil || len(basis.Cols) != m.NumCols() || len(basis.Rows) != m.NumRows() {
		return errors.New("there is no basis of this model")
	}
	basic := 0
	for _, status := range slices.Concat(basis.Cols, basis.Rows) {
		if status == mip.Basic {
			basic++
		}
	}
	if basic != m.NumRows() {
		return fmt.Errorf("the basis has %d members for %d rows", basic, m.NumRows())
	}
	return nil
}
