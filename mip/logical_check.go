package mip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// checkLogical names the first logical constraint that x violates.
func checkLogical(m *Model, x []float64, tol Tolerances) error {
	for k, set := range m.SOS {
		first := -1
		for place, v := range set.Members {
			switch {
			case math.Abs(x[v]) <= tol.Feasibility:
			case first < 0:
				first = place
			case place-first >= set.Order:
				u := set.Members[first]
				return fmt.Errorf("SOS%d %s has both %s at %v and %s at %v", set.Order, m.SOSName(k), m.ColName(int(u)), x[u], m.ColName(int(v)), x[v])
			}
		}
	}
	for k, c := range m.Indicators {
		if c.isActive(x) && !m.meetsRow(c.Then, x, tol) {
			activity := 0.0
			for _, term := range c.Then.Terms {
				activity += term.Coef * x[term.Var]
			}
			return fmt.Errorf("indicator %s is %v, outside [%v, %v], with %s at %d",
				m.IndicatorName(k), activity, c.Then.Lower, c.Then.Upper, m.ColName(int(c.If)), c.Value)
		}
	}
	for _, c := range m.Semicontinuous {
		if v := x[c.Var]; math.Abs(v) > tol.Feasibility && !within(v, c.Lower, c.Upper, tol.Feasibility) {
			return fmt.Errorf("semicontinuous column %s is %v, neither 0 nor in [%v, %v]", m.ColName(int(c.Var)), v, c.Lower, c.Upper)
		}
	}
	return nil
}

// meetsRow holds a row outside the matrix to what [Check] asks of those within it.
func (m *Model) meetsRow(row Row, x []float64, tol Tolerances) bool {
	var rounded safe.Sum
	integral := true
	for _, term := range row.Terms {
		integral = integral && m.Integer[term.Var] && isIntegral(term.Coef)
		rounded.AddProduct(term.Coef, math.Round(x[term.Var]))
	}
	return row.Holds(x, tol) && (!integral || meetsIntegralSides(rounded, row.Lower, row.Upper))
}

func (m *Model) validateLogical() error {
	if m.NumLogical() == 0 {
		return nil
	}
	seen := columnMarks{last: make([]int, m.NumCols()), model: m}
	for k, set := range m.SOS {
		if err := validateSOS(set, &seen); err != nil {
			return fmt.Errorf("set %s: %w", m.SOSName(k), err)
		}
	}
	for k, c := range m.Indicators {
		if err := m.validateIndicator(c, &seen); err != nil {
			return fmt.Errorf("indicator %s: %w", m.IndicatorName(k), err)
		}
	}
	seen.list++
	for _, c := range m.Semicontinuous {
		if err := cmp.Or(seen.add(c.Var), validateRange(c.Lower, c.Upper)); err != nil {
			return fmt.Errorf("a semicontinuous column: %w", err)
		}
	}
	return nil
}

// columnMarks finds the columns of a list that repeat, or are not the model's.
type columnMarks struct {
	model *Model
	// list counts the lists, and last has for each column the latest that held it.
	list int
	last []int
}

func (c *columnMarks) add(v Var) error {
	switch {
	case v < 0 || int(v) >= len(c.last):
		return foreignColumn(v)
	case c.last[v] == c.list:
		return fmt.Errorf("column %s is listed twice", c.model.ColName(int(v)))
	}
	c.last[v] = c.list
	return nil
}

func validateSOS(set SOS, seen *columnMarks) error {
	switch {
	case set.Order != 1 && set.Order != 2:
		return fmt.Errorf("the order %d is neither 1 nor 2", set.Order)
	case len(set.Weights) != 0 && len(set.Weights) != len(set.Members):
		return fmt.Errorf("there are %d weights for %d members", len(set.Weights), len(set.Members))
	case !slices.IsSorted(set.Weights) || slices.ContainsFunc(set.Weights, func(w float64) bool { return !isModest(w) }):
		return errors.New("the weights are not finite and in rising order")
	}
	seen.list++
	for _, v := range set.Members {
		if err := seen.add(v); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) validateIndicator(c Indicator, seen *columnMarks) error {
	switch {
	case c.If < 0 || int(c.If) >= m.NumCols():
		return foreignColumn(c.If)
	case !m.Integer[c.If] || m.ColLower[c.If] <= -1 || m.ColUpper[c.If] >= 2:
		return fmt.Errorf("column %s is not binary", m.ColName(int(c.If)))
	case c.Value != 0 && c.Value != 1:
		return fmt.Errorf("the value %d is neither 0 nor 1", c.Value)
	}
	seen.list++
	for _, term := range c.Then.Terms {
		if err := seen.add(term.Var); err != nil {
			return err
		}
		if !isModest(term.Coef) {
			return fmt.Errorf("the coefficient of %s is %v", m.ColName(int(term.Var)), term.Coef)
		}
	}
	return validateRange(c.Then.Lower, c.Then.Upper)
}
