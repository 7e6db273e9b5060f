package solutions

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const (
	// rowRoundOff is the share of its terms by which a row may be missed because its values are floats.
	rowRoundOff = 4 * safe.Epsilon
	// Noise is the most by which a finished solution misses a row, beyond that. Tidy moves no value further.
	Noise = 1e-9
	// Tidy takes a value for a decimal of at most decimalDigits digits if it is within decimalShare of it.
	decimalDigits, decimalShare = 7, 1e-11
	// fixingTicks is the work of [mip.Model.Fixed], for each nonzero and column.
	fixingTicks = 40
)

// RoundIntegers gives the integer columns of x their nearest integer values.
func RoundIntegers(m *mip.Model, x []float64) {
	for j, integer := range m.Integer {
		if integer {
			x[j] = math.Round(x[j]) + 0
		}
	}
}

// Violation returns the most by which x misses a bound or a logical constraint, or a row beyond the round-off of its terms.
// That is stricter than [mip.Check], whose margin of 1e-9 of a term is a cent in ten million.
func Violation(m *mip.Model, x []float64) float64 {
	// rounded sums the terms that have round-off: an integer times an exact coefficient has none.
	worst, activity, rounded := logicalViolation(m, x), make([]safe.Sum, m.NumRows()), make([]float64, m.NumRows())
	for j, v := range x {
		if worst = max(worst, m.ColLower[j]-v, v-m.ColUpper[j]); v == 0 {
			continue
		}
		rows, values := m.Column(j)
		for p, i := range rows {
			activity[i].AddProduct(values[p], v)
			if !m.Integer[j] || !problem.IsExact(values[p]) {
				rounded[i] += math.Abs(values[p] * v)
			}
		}
	}
	for i, sum := range activity {
		worst = max(worst, excess(sum, m.RowUpper[i], rounded[i]), excess(sum.Neg(), -m.RowLower[i], rounded[i]))
	}
	return worst
}

// logicalViolation returns the least distance that some column must move for x to meet the logical constraints, whose indicators are bounds.
func logicalViolation(m *mip.Model, x []float64) (worst float64) {
	for _, set := range m.SOS {
		// Of two members that are too far apart, one must become 0.
		before := 0.0
		for k := set.Order; k < len(set.Members); k++ {
			before = max(before, math.Abs(x[set.Members[k-set.Order]]))
			worst = max(worst, min(before, math.Abs(x[set.Members[k]])))
		}
	}
	for _, c := range m.Indicators {
		if v := x[c.Then.Terms[0].Var]; x[c.If] == float64(c.Value) {
			worst = max(worst, c.Then.Lower-v, v-c.Then.Upper)
		}
	}
	for _, c := range m.Semicontinuous {
		v := x[c.Var]
		worst = max(worst, min(math.Abs(v), max(c.Lower-v, v-c.Upper)))
	}
	return worst
}

// excess returns by how much an activity passes an upper side, beyond the round-off of both.
func excess(activity safe.Sum, side, rounded float64) float64 {
	if math.IsInf(side, 1) {
		return 0
	}
	if !problem.IsExact(side) {
		rounded += math.Abs(side)
	}
	activity.Add(-side)
	return activity.Value() - rowRoundOff*rounded
}

// Tidy returns x with the round-off taken out of its continuous values: each that is
// next to a bound or a short decimal is put on it. The rows may hold better or worse for that.
func Tidy(m *mip.Model, x []float64) []float64 {
	tidy := slices.Clone(x)
	for j, v := range x {
		switch lower, upper := m.ColLower[j], m.ColUpper[j]; {
		case m.Integer[j]:
		case v <= lower+nearness(lower):
			tidy[j] = lower + 0
		case v >= upper-nearness(upper):
			tidy[j] = upper + 0
		default:
			tidy[j] = shortDecimal(v)
		}
	}
	return tidy
}

func nearness(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return 0
	}
	return max(Noise, rowRoundOff*math.Abs(bound))
}

// shortDecimal returns the short decimal or the integer that v stands for, or v.
func shortDecimal(v float64) float64 {
	size := math.Abs(v)
	if size <= decimalShare {
		return 0
	}
	scale := math.Pow10(max(decimalDigits-1-int(math.Floor(math.Log10(size))), 0))
	if short := math.Round(v*scale) / scale; math.Abs(short-v) <= min(decimalShare*max(size, 1), nearness(short)) {
		return short
	}
	return v
}

// Resolve returns the best point with the integer values of x and its choices in the logical constraints, from the linear
// program that they leave, or nil. It also returns the work done, which maxWork limits unless it is 0.
func Resolve(ctx context.Context, m *mip.Model, x []float64, tolerances mip.Tolerances, maxWork int64) (point []float64, spent int64) {
	spent = 4 * int64(m.NumNonzeros())
	linear := m
	if m.NumLogical() > 0 {
		fixed, err := m.Fixed(x)
		if spent += fixingTicks * int64(m.NumNonzeros()+m.NumCols()); err != nil {
			return nil, spent
		}
		linear = fixed
	}
	rest := problem.Fix(linear, m.Integer, x, problem.Nearest)
	tight := tolerances
	tight.Primal, tight.Dual = min(tight.Primal, Noise), min(tight.Dual, Noise)
	for _, t := range [...]mip.Tolerances{tight, tolerances} {
		result, err := lp.Solve(ctx, rest.Model, lp.Options{Tolerances: t, Threads: 1, WorkLimit: work.Left(maxWork, spent)})
		if err != nil {
			guard.Repeat(err)
			break
		}
		spent += result.Work
		if result.Status == mip.Optimal {
			return rest.Point(result.Solution.Values), spent
		}
		if result.Status != mip.NumericalTrouble && result.Status != mip.Infeasible {
			break
		}
	}
	return nil, spent
}
