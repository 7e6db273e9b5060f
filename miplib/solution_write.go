package miplib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/mip"
)

// WriteSolution writes a solution of m to the named file, as [EncodeSolution] does.
func WriteSolution(path string, m *mip.Model, solution *mip.Solution) error {
	return compression.Write(path, func(w io.Writer) error { return EncodeSolution(w, m, solution) })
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
	return compression.Write(path, func(w io.Writer) error {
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
