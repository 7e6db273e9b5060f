package main

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/exact"
	"github.com/whittle/whittle/mip"
)

// logicalCheck says how a solution meets each kind of logical constraint.
type logicalCheck struct {
	Sets           violationReport `json:"sets"`
	Indicators     violationReport `json:"indicators"`
	Semicontinuous violationReport `json:"semicontinuous"`
}

func (l *logicalCheck) violated() int {
	return l.Sets.Violated + l.Indicators.Violated + l.Semicontinuous.Violated
}

// checkLogical measures x with no round-off, and holds an indicator's row to the rule of any other.
func checkLogical(ctx context.Context, m *mip.Model, x []float64, tolerance float64) (logicalCheck, error) {
	if m.NumLogical() == 0 {
		return logicalCheck{}, nil
	}
	chosen, err := chosenConstraints(m, x)
	if err != nil {
		return logicalCheck{}, err
	}
	found, err := exact.Check(ctx, chosen, &mip.Solution{Values: x}, tolerance)
	return logicalCheck{checkSets(m, x, tolerance), describeViolation(found.Rows), describeViolation(found.Bounds)}, err
}

// chosenConstraints returns a model over m's columns. Its rows are those of the indicators that x
// turns on, and its only bounds hold each semicontinuous column to 0 or its range, whichever is nearer.
func chosenConstraints(m *mip.Model, x []float64) (*mip.Model, error) {
	n := m.NumCols()
	columns := &mip.Model{
		ColNames: m.ColNames, Integer: m.Integer, Cost: make([]float64, n), Matrix: mip.Matrix{Start: make([]int32, n+1)},
		ColLower: slices.Repeat([]float64{math.Inf(-1)}, n), ColUpper: slices.Repeat([]float64{math.Inf(1)}, n),
	}
	for _, c := range m.Semicontinuous {
		if v := x[c.Var]; math.Abs(v) <= max(c.Lower-v, v-c.Upper) {
			c.Lower, c.Upper = 0, 0
		}
		columns.ColLower[c.Var], columns.ColUpper[c.Var] = c.Lower, c.Upper
	}
	b := columns.Builder()
	var names []string
	for k, c := range m.Indicators {
		if math.Round(x[c.If]) == float64(c.Value) {
			b.Between("", c.Then.Lower, c.Then.Upper, c.Then.Terms...)
			names = append(names, m.IndicatorName(k))
		}
	}
	chosen, err := b.Model()
	if err == nil {
		chosen.RowNames = names
	}
	return chosen, err
}

func checkSets(m *mip.Model, x []float64, tolerance float64) (r violationReport) {
	for k, set := range m.SOS {
		excess := setExcess(set, x)
		if excess > tolerance {
			r.Violated++
		}
		if excess > float64(r.Largest) {
			r.Largest, r.At = number(excess), m.SOSName(k)
		}
	}
	return r
}

// setExcess returns the least magnitude up to which members must count as 0 for the set to hold.
func setExcess(set mip.SOS, x []float64) (excess float64) {
	farBefore := 0.0 // the largest member that may not be nonzero together with member k
	for k := set.Order; k < len(set.Members); k++ {
		farBefore = max(farBefore, math.Abs(x[set.Members[k-set.Order]]))
		excess = max(excess, min(farBefore, math.Abs(x[set.Members[k]])))
	}
	return excess
}
