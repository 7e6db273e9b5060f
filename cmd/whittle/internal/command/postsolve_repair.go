package command

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

const (
	// fewestDigits is what CBC prints. A file of shorter numbers is taken to have dropped its zeros.
	fewestDigits = 8
	// The reach of the lost digits is sampled this many times, and widened by
	// reachMargin, since the samples may all fall short of the true error.
	reachSamples = 8
	reachMargin  = 4
)

// repairDigits mends x, the postsolved point of reduced, if the digits that the
// solution file lacks explain why it fails the check. The integers and the choices in
// logical constraints are fixed, and a linear program moves each continuous column by no more
// than those digits can have moved it. The result passes the check, or is nil.
func repairDigits(ctx context.Context, record *presolve.Record, reduced, x []float64) []float64 {
	m, tolerances := record.Original(), mip.Tolerances{}.OrDefaults()
	start, reach := slices.Clone(x), digitReach(record, reduced, x)
	for j, integer := range m.Integer {
		if !integer {
			reach[j] = reachMargin*reach[j] + tolerances.Feasibility
			continue
		}
		if start[j] = math.Round(x[j]); math.Abs(start[j]-x[j]) > reachMargin*reach[j]+tolerances.Integrality {
			return nil
		}
		reach[j] = 0
	}
	fixed, err := m.Fixed(start)
	if err != nil {
		return nil
	}
	// The solver's own point may have used the tolerance, so the second try does too.
	for _, slack := range []float64{0, tolerances.Feasibility / 2} {
		result, err := lp.Solve(ctx, correctionModel(fixed, start, reach, slack), lp.Options{})
		if err != nil || result.Status != mip.Optimal {
			continue
		}
		repaired := result.Solution.Values
		for j := range repaired {
			repaired[j] += start[j]
		}
		if mip.Check(m, repaired, tolerances) == nil {
			return repaired
		}
	}
	return nil
}

// digitReach returns how far each column of x moves when the continuous values in
// reduced move by half a unit of their last digit.
func digitReach(record *presolve.Record, reduced, x []float64) []float64 {
	integer, columns, digits := record.Original().Integer, record.Columns(), printedDigits(reduced)
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // Runs must repeat.
	reach, moved := make([]float64, len(x)), slices.Clone(reduced)
	for range reachSamples {
		for k, v := range reduced {
			if v != 0 && !integer[columns[k]] {
				unit := math.Pow(10, math.Floor(math.Log10(math.Abs(v)))+1-float64(digits))
				moved[k] = v + unit*(float64(random.IntN(2))-0.5)
			}
		}
		other, _ := record.Values(moved) // nil only if a value overflows
		for j, v := range other {
			reach[j] = max(reach[j], math.Abs(v-x[j]))
		}
	}
	return reach
}

// printedDigits returns the most significant digits that any of the values needs.
func printedDigits(values []float64) int {
	digits := fewestDigits
	for _, v := range values {
		mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
		digits = max(digits, len(mantissa)-len("."))
	}
	return digits
}

// correctionModel is m in terms of a step from start, which keeps large values out of the arithmetic.
func correctionModel(m *mip.Model, start, reach []float64, slack float64) *mip.Model {
	c := m.Relaxation()
	c.ColLower, c.ColUpper = make([]float64, m.NumCols()), make([]float64, m.NumCols())
	for j, v := range start {
		c.ColLower[j] = min(max(m.ColLower[j]-v, -reach[j]), reach[j])
		c.ColUpper[j] = max(min(m.ColUpper[j]-v, reach[j]), -reach[j])
	}
	c.RowLower, c.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	for i, activity := range m.Activities(start) {
		c.RowLower[i] -= activity + slack
		c.RowUpper[i] -= activity - slack
	}
	return c
}
