package miplib

import (
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

var errNoIndicator = errors.New(`this logical constraint is not supported; state it with binaries, ` +
	`or as indicators of the form "b = 1 ==> ROW", perhaps with "and" and "else"`)

// nlIndicator is an indicator with its place in the file. One logical constraint may give several.
type nlIndicator struct {
	mip.Indicator
	logical int32
	line    int
}

// readLogical reads a logical constraint, which must be an implication by the value of a binary.
func (r *nlReader) readLogical(words [][]byte) error {
	index, err := r.open('L', words[0], r.logicals, "logical constraint")
	if err != nil {
		return err
	}
	r.logicalsRead++
	indicator := nlIndicator{logical: index, line: r.in.number}
	if err := r.needOperator(opImplies); err != nil {
		return err
	}
	if indicator.If, indicator.Value, err = r.readCondition(); err != nil {
		return err
	}
	if err := r.readConsequence(indicator, 0); err != nil {
		return err
	}
	indicator.Value = 1 - indicator.Value
	return r.readConsequence(indicator, 0)
}

func (r *nlReader) needOperator(want int) error {
	letter, rest, err := r.nextNode(0)
	if err != nil {
		return err
	}
	if code, err := parseCount(rest); letter != 'o' || err != nil || code != want {
		return errNoIndicator
	}
	return nil
}

// readCondition reads "b = 0" or "b = 1".
func (r *nlReader) readCondition() (binary mip.Var, value int, err error) {
	if err := r.needOperator(opEqual); err != nil {
		return 0, 0, err
	}
	row, err := r.readComparison(opEqual, 0)
	switch {
	case err != nil:
		return 0, 0, err
	case len(row.Terms) == 1 && row.Lower == 0:
		return row.Terms[0].Var, 0, nil
	case len(row.Terms) == 1 && row.Lower == row.Terms[0].Coef:
		return row.Terms[0].Var, 1, nil
	}
	return 0, 0, errNoIndicator
}

// readConsequence adds a copy of indicator for each row of a conjunction, and none for the constant true.
func (r *nlReader) readConsequence(indicator nlIndicator, depth int) error {
	letter, rest, err := r.nextNode(depth)
	if err != nil {
		return err
	}
	code, err := parseCount(rest)
	switch {
	case err == nil && isNLNumber(letter) && code != 0:
		return nil
	case err != nil || letter != 'o':
		return errNoIndicator
	case code == opAnd:
		if err := r.readConsequence(indicator, depth+1); err != nil {
			return err
		}
		return r.readConsequence(indicator, depth+1)
	case code != opAtMost && code != opEqual && code != opAtLeast:
		return errNoIndicator
	}
	indicator.Then, err = r.readComparison(code, depth+1)
	r.indicators = append(r.indicators, indicator)
	return err
}

// readComparison reads the two operands of a comparison, as a row.
func (r *nlReader) readComparison(code, depth int) (mip.Row, error) {
	r.stack = r.stack[:0]
	constant, err := r.readDifference(depth)
	row := mip.Row{Lower: 0 - constant, Upper: 0 - constant}
	row.Terms = seq.Map(merged(r.stack), func(term nlTerm) mip.Term { return mip.Var(term.index).Times(term.value) })
	switch code {
	case opAtMost:
		row.Lower = math.Inf(-1)
	case opAtLeast:
		row.Upper = math.Inf(1)
	}
	return row, err
}

// addIndicators gives the model its indicators. The names, if any, are those of the logical constraints.
func (r *nlReader) addIndicators(names []string) error {
	m, part := &r.model, 0
	for k, c := range r.indicators {
		if !m.Integer[c.If] || m.ColLower[c.If] < 0 || m.ColUpper[c.If] > 1 {
			return &Error{File: r.in.file, Line: c.line, Err: fmt.Errorf("%s is not binary, so %w", m.ColName(int(c.If)), errNoIndicator)}
		}
		if part++; k == 0 || r.indicators[k-1].logical != c.logical {
			part = 1
		}
		if c.Then.Name = fmt.Sprint("L", c.logical); len(names) > 0 {
			c.Then.Name = names[c.logical]
		}
		if part > 1 {
			c.Then.Name += fmt.Sprint("_", part)
		}
		m.Indicators = append(m.Indicators, c.Indicator)
	}
	return nil
}
