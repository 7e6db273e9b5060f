package miplib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// WriteSolution writes a solution of m to the named file, as [EncodeSolution] does.
func WriteSolution(path string, m *mip.Model, solution *mip.Solution) error {
	return toFile(path, func(w io.Writer) error { return EncodeSolution(w, m, solution) })
}

// EncodeSolution writes a solution of m in MIPLIB's format: "=obj= value", then
// "name value" for each column that is not 0. The numbers read back exactly. A
// nil solution gives "=infeas=", which stands for "none found" too.
func EncodeSolution(w io.Writer, m *mip.Model, solution *mip.Solution) error {
	p := &printer{ctx: context.Background(), out: w}
	if solution == nil {
		p.line("=infeas=")
		return p.flush()
	}
	if m == nil {
		return errNilModel
	}
	if err := checkValues(solution.Values, m.NumCols(), "columns"); err != nil {
		return err
	}
	if !isFinite(solution.Objective) {
		return fmt.Errorf("the objective is %v", solution.Objective)
	}
	p.namedValue("=obj=", solution.Objective)
	for j, name := range namingOf(inSolution).fit(columnNames(m), "C") {
		if solution.Values[j] != 0 {
			p.namedValue(name, solution.Values[j])
		}
	}
	return p.flush()
}

// WriteDuals writes "row value" for each row of m: the rate at which the
// objective changes with the row's side.
func WriteDuals(path string, m *mip.Model, solution *mip.Solution) error {
	return toFile(path, func(w io.Writer) error {
		if m == nil || solution == nil {
			return errors.New("there is no model or no solution")
		}
		if err := checkValues(solution.Duals, m.NumRows(), "rows"); err != nil {
			return err
		}
		p := &printer{ctx: context.Background(), out: w}
		for i, name := range namingOf(inSolution).fit(rowNames(m), "R")[:m.NumRows()] {
			p.namedValue(name, solution.Duals[i])
		}
		return p.flush()
	})
}

func (p *printer) namedValue(name string, value float64) {
	p.text(name, " ")
	p.number(value)
	p.line()
}

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func checkValues(values []float64, count int, what string) error {
	if len(values) != count {
		return fmt.Errorf("there are %d values for %d %s", len(values), count, what)
	}
	if k := slices.IndexFunc(values, func(v float64) bool { return !isFinite(v) }); k >= 0 {
		return fmt.Errorf("value %d is %v", k, values[k])
	}
	return nil
}

// WriteBasis writes an MPS basis file. Each basic column is paired with a
// nonbasic row, in an XL line if the row is at its lower side and an XU line if
// at its upper one. A UL line names a column at its upper bound.
func WriteBasis(path string, m *mip.Model, basis *mip.Basis) error {
	return toFile(path, func(w io.Writer) error {
		if err := checkBasis(m, basis); err != nil {
			return err
		}
		named := renamed(m, WriteOptions{Format: FreeMPS, Warn: func(error) {}})
		p := &printer{ctx: context.Background(), out: w}
		p.line("NAME          ", named.Name)
		i := 0
		for j, status := range basis.Cols {
			if status == mip.AtUpper {
				p.line(" UL ", named.ColNames[j])
			}
			if status != mip.Basic {
				continue
			}
			for basis.Rows[i] == mip.Basic {
				i++
			}
			kind := " XL "
			if basis.Rows[i] == mip.AtUpper {
				kind = " XU "
			}
			p.text(kind, named.ColNames[j])
			p.tab(14)
			p.line(named.RowNames[i])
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
