package iis

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// repairGap is the share by which a violation may exceed the least.
	repairGap = 1e-6
	// noise is the round-off that is taken out of a changed side or bound.
	noise = 1e-9
)

// Change moves one side of a row, or one bound of a column.
type Change struct {
	Member
	From, To float64
}

// Repaired is the outcome of [Repair].
type Repaired struct {
	// Status is Optimal if no repair has a smaller violation, and Infeasible if there is
	// none, since what is kept cannot hold. Otherwise it says what ended the search.
	Status mip.Status
	// Model is nil if no repair was found. Otherwise it is the model with the Changes made, and Values is a solution of it.
	Model  *mip.Model
	Values []float64
	// Changes is empty if the model is feasible as it is.
	Changes []Change
	// Violation is the sum of the changes' sizes. No repair has less than Bound.
	Violation, Bound float64
}

// Repair finds the least total violation of rows and bounds that makes m feasible, and at equal violation prefers rows.
// Integrality and logical constraints always hold. So do the bounds of an indicator's binary and of a semicontinuous column.
// The error is for an invalid model; the end of ctx is a status.
func Repair(ctx context.Context, m *mip.Model, options Options) (*Repaired, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	r := &repairer{model: m, kept: newKept(m, options.Keep), options: options}
	// Binaries that may leave their bounds make a far harder model, so the rows go first. Their violation then limits that of each bound.
	rowsOnly, _ := r.elastic(0)
	best, err := r.solve(ctx, rowsOnly, nil)
	if err != nil || options.Keep.Bounds || best.Model != nil && len(best.Changes) == 0 {
		return best, err
	}
	if best.Status != mip.Optimal && best.Status != mip.Infeasible {
		best.Bound = 0
		return best, nil
	}
	toBeat := best.Violation * (1 - repairGap)
	elastic, boundsGive := r.elastic(toBeat)
	if !boundsGive {
		return best, nil
	}
	next, err := r.solve(ctx, elastic, best.Values)
	if err != nil || next.Violation < toBeat {
		return next, err
	}
	best.Status, best.Bound = next.Status, min(best.Bound, next.Bound)
	return best, nil
}

type repairer struct {
	model   *mip.Model
	kept    *kept
	options Options
}

// solve takes an elastic model, and nil or values of the model's own columns to start from.
func (r *repairer) solve(ctx context.Context, elastic mip.Source, start []float64) (*Repaired, error) {
	m, err := elastic.Model()
	if err != nil {
		return nil, err
	}
	options := bnb.Options{Seed: r.options.Seed, Threads: r.options.Threads, Tolerances: mip.Tolerances{RelativeGap: repairGap / 2}}
	if start != nil {
		options.Start = (&mip.Solution{Values: start}).Start(m.NumCols())
	}
	result, err := bnb.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	repaired := &Repaired{Status: result.Status, Violation: math.Inf(1), Bound: max(result.Bound, 0)}
	if result.Solution != nil {
		repaired.admit(r.model, slices.Clip(result.Solution.Values[:r.model.NumCols()]))
	}
	return repaired, nil
}

// elastic returns the model in which the sides may give at a cost of 1 a unit, and the bounds too, by up to reach. It reports whether any bound can.
func (r *repairer) elastic(reach float64) (b *mip.Builder, boundsGive bool) {
	m := r.model
	b = m.Builder()
	b.Sense, b.Offset = mip.Minimize, 0
	byRow, hard := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows()), r.hardBounds()
	for i, lower := range m.RowLower {
		switch upper := m.RowUpper[i]; {
		case r.kept.rows[i]:
		case lower <= upper:
			loosen(b, i, lower, upper)
		default:
			var terms []mip.Term
			for p := byRow.Start[i]; p < byRow.Start[i+1]; p++ {
				terms = append(terms, mip.Var(byRow.Index[p]).Times(byRow.Value[p]))
			}
			loosen(b, i, lower, math.Inf(1))
			loosen(b, b.AtMost("", upper, terms...), math.Inf(-1), upper)
		}
	}
	for j, lower := range m.ColLower {
		v, upper := mip.Var(j), m.ColUpper[j]
		b.SetCost(v, 0)
		least, most := lower-reach, upper+reach
		if m.Integer[j] {
			least, most = min(math.Ceil(least), lower), max(math.Floor(most), upper)
		}
		if hard[j] || least == lower && most == upper {
			continue
		}
		boundsGive = true
		b.SetBounds(v, least, most)
		if least < lower {
			loosen(b, b.AtLeast("", lower, v.Times(1)), lower, math.Inf(1))
		}
		if most > upper {
			loosen(b, b.AtMost("", upper, v.Times(1)), math.Inf(-1), upper)
		}
	}
	return b, boundsGive
}

// hardBounds marks the columns whose bounds are part of a logical constraint.
func (r *repairer) hardBounds() []bool {
	hard := make([]bool, r.model.NumCols())
	for _, c := range r.model.Indicators {
		hard[c.If] = true
	}
	for _, c := range r.model.Semicontinuous {
		hard[c.Var] = true
	}
	return hard
}

// loosen gives a row these sides, and a column that pays for passing each.
func loosen(b *mip.Builder, row int, lower, upper float64) {
	b.SetSides(row, lower, upper)
	if !math.IsInf(lower, -1) {
		b.SetCoefficient(row, b.Continuous("", 0, math.Inf(1), 1), 1)
	}
	if !math.IsInf(upper, 1) {
		b.SetCoefficient(row, b.Continuous("", 0, math.Inf(1), 1), -1)
	}
}

// admit makes the changes after which x is a solution of m.
func (r *Repaired) admit(m *mip.Model, x []float64) {
	r.Model, r.Values, r.Violation = m.Clone(), x, 0
	tolerance := mip.Tolerances{}.OrDefaults().Primal
	move := func(kind Kind, index int, end *float64, to, excess float64) {
		if excess > tolerance {
			to = withoutNoise(to)
			r.Changes, r.Violation = append(r.Changes, Change{Member{kind, index}, *end, to}), r.Violation+math.Abs(to-*end)
			*end = to
		}
	}
	for i, activity := range m.Activities(x) {
		move(RowLower, i, &r.Model.RowLower[i], activity, m.RowLower[i]-activity)
		move(RowUpper, i, &r.Model.RowUpper[i], activity, activity-m.RowUpper[i])
	}
	for j, value := range x {
		move(ColLower, j, &r.Model.ColLower[j], value, m.ColLower[j]-value)
		move(ColUpper, j, &r.Model.ColUpper[j], value, value-m.ColUpper[j])
	}
	r.Bound = min(r.Bound, r.Violation)
}

// withoutNoise returns the nearest number with six decimals if v is that but for round-off.
func withoutNoise(v float64) float64 {
	if short := math.Round(v*1e6) / 1e6; math.Abs(short-v) <= noise {
		return short + 0
	}
	return v
}
