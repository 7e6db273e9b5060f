package miplib

import (
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

// draft is a model as a reader puts it together.
type draft struct {
	mip.Model
	logicalDraft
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
func (d *draft) finish(in *lines) (*mip.Model, error) {
	if err := d.finishLogical(in); err != nil {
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
