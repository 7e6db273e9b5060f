package miplib

import (
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// draft is a model as a reader puts it together.
type draft struct {
	mip.Model
	rows, columns *nameTable
	// given records, for each column, what the file has said about its bounds.
	given []boundFlags
	// warmed counts down to the next look ahead, whose loads end in sink.
	warmed, sink int
}

type boundFlags uint8

const (
	lowerGiven boundFlags = 1 << iota
	upperGiven
	semicontinuous
	binaryColumn
	onlyInProduct    // the column has occurred only joined to a number, as in 2x
	onlyBeforeHyphen // the column has occurred only as new does in new-york
)

var errTooManyNonzeros = fmt.Errorf("there are more nonzeros than the limit of %d", maxCount)

func newDraft() draft { return draft{rows: newNameTable(0), columns: newNameTable(0)} }

// column returns the index of the named column, which it adds if need be.
func (d *draft) column(name []byte) (j int32, isNew bool, err error) {
	if j, isNew, err = d.columns.add(name); isNew {
		d.Cost, d.Integer = push(d.Cost, 0), push(d.Integer, false)
		d.ColLower, d.ColUpper = push(d.ColLower, 0), push(d.ColUpper, math.Inf(1))
		d.given = push(d.given, 0)
	}
	return j, isNew, err
}

// checkRange refuses bounds or sides that no number could meet even singly.
func checkRange(lower, upper float64) error {
	switch {
	case math.IsInf(lower, 1):
		return errors.New("a lower limit cannot be +infinity")
	case math.IsInf(upper, -1):
		return errors.New("an upper limit cannot be -infinity")
	}
	return nil
}

// names returns the contents of the two tables.
func (d *draft) names() (columns, rows []string, err error) {
	if columns, err = d.columns.strings(); err == nil {
		rows, err = d.rows.strings()
	}
	return columns, rows, err
}

// finish returns the model, whose matrix and names must be complete.
func (d *draft) finish() (*mip.Model, error) {
	if err := d.reformulateSemicontinuous(); err != nil {
		return nil, err
	}
	m := d.Model // a copy, so that the name tables can be freed
	*d = draft{}
	for _, numbers := range [...]*[]float64{&m.Cost, &m.ColLower, &m.ColUpper, &m.RowLower, &m.RowUpper, &m.Matrix.Value} {
		*numbers = trimmed(*numbers)
	}
	m.Matrix.Start, m.Matrix.Index = trimmed(m.Matrix.Start), trimmed(m.Matrix.Index)
	return &m, nil
}

// reformulateSemicontinuous gives each column x that is 0 or in [l, u] a binary
// z and the rows x - l·z ≥ 0 and x - u·z ≤ 0.
func (d *draft) reformulateSemicontinuous() error {
	var byRow sparse.Matrix
	for j, flags := range d.given {
		lower, upper := d.ColLower[j], d.ColUpper[j]
		if flags&semicontinuous == 0 || lower <= 0 && upper >= 0 {
			continue
		}
		name := d.ColNames[j]
		if math.IsInf(lower, 0) || math.IsInf(upper, 0) {
			return fmt.Errorf("the semicontinuous column %s needs finite bounds", name)
		}
		if byRow.Start == nil {
			byRow = (*sparse.Matrix)(&d.Matrix).Transpose(d.NumRows())
		}
		d.ColLower[j], d.ColUpper[j] = min(lower, 0), max(upper, 0)
		z, err := d.addSwitch(name + "_on")
		if err != nil {
			return err
		}
		for _, link := range [...]struct {
			suffix              string
			bound, lower, upper float64
		}{{"_min", lower, 0, math.Inf(1)}, {"_max", upper, math.Inf(-1), 0}} {
			rowName, err := d.rows.unused(name + link.suffix)
			if err != nil {
				return err
			}
			d.RowNames = append(d.RowNames, rowName)
			d.RowLower, d.RowUpper = append(d.RowLower, link.lower), append(d.RowUpper, link.upper)
			byRow.Push(int32(j), 1)
			if link.bound != 0 {
				byRow.Push(z, -link.bound)
			}
			byRow.EndLine()
		}
	}
	if byRow.Start != nil {
		d.Matrix = mip.Matrix(byRow.Transpose(d.NumCols()))
	}
	return nil
}

func (d *draft) addSwitch(base string) (int32, error) {
	name, err := d.columns.unused(base)
	d.ColNames, d.Cost, d.Integer = append(d.ColNames, name), append(d.Cost, 0), append(d.Integer, true)
	d.ColLower, d.ColUpper = append(d.ColLower, 0), append(d.ColUpper, 1)
	return int32(d.NumCols() - 1), err
}
