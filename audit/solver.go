package audit

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

const (
	// A model of at most exactSize rows and as many columns is enumerated, for at
	// most exactNodes ranges. Beyond that, exact arithmetic is too slow.
	exactSize, exactNodes = 25, 20_000
	// objectiveMargin is the relative error allowed in an objective, as feasibility has 1e-6.
	objectiveMargin = 1e-6
	// A reduced model's sides carry round-off, which can cost an exact solver a point.
	// It gets a second try with each side moved out by this share of the row's largest number.
	roundOffShare = 1.0 / (1 << 40)
	// That number is taken to be at least this: a small side may be what is left of larger terms.
	leastMagnitude = 16
)

// answer is what a solver made of a model. Its objectives, like all in this
// package, are those of the minimisation.
type answer struct {
	status mip.Status
	// point is feasible, and optimal if the status says so. It may be nil.
	point []float64
	// bound is an objective that no point beats.
	bound float64
}

func (a answer) isFinal() bool {
	return a.status == mip.Optimal || a.status == mip.Infeasible || a.status == mip.Unbounded
}

// rulesOut reports whether the answer proves that no point is as good as goal.
func (a answer) rulesOut(goal float64) bool { return isWorse(a.bound, goal) }

func objective(m *mip.Model, x []float64) float64 { return m.Sense.Sign() * m.Objective(x) }

func isWorse(value, than float64) bool {
	return value > than && !(value-than <= objectiveMargin*max(1, math.Abs(than)) && !math.IsInf(than, 0))
}

// solver solves a model without presolve. A point as good as goal, if that is
// finite, is expected to exist, and start is nil or a feasible point.
type solver interface {
	solve(ctx context.Context, m *mip.Model, start []float64, goal float64) answer
}

// enumerator is the exact solver, which shares no code with the others.
type enumerator struct{}

func (enumerator) solve(ctx context.Context, m *mip.Model, _ []float64, goal float64) answer {
	a := enumerate(ctx, m, true)
	if a.rulesOut(goal) {
		return enumerate(ctx, widened(m), true)
	}
	return a
}

func enumerate(ctx context.Context, m *mip.Model, rounded bool) answer {
	found := testmodel.Oracle{Rounded: rounded, MaxNodes: exactNodes}.Solve(ctx, m)
	a := answer{status: found.Status, point: found.Values, bound: math.Inf(-1)}
	switch found.Status {
	case mip.Optimal:
		a.bound = m.Sense.Sign() * found.Objective
	case mip.Infeasible:
		a.bound = math.Inf(1)
	}
	return a
}

func widened(m *mip.Model) *mip.Model {
	wide := m.Clone()
	widen := func(lower, upper *float64, size float64) {
		*lower -= roundOffShare * max(size, math.Abs(*lower))
		*upper += roundOffShare * max(size, math.Abs(*upper))
	}
	largest := make([]float64, m.NumRows())
	for p, i := range m.Matrix.Index {
		largest[i] = max(largest[i], math.Abs(m.Matrix.Value[p]))
	}
	for i, size := range largest {
		widen(&wide.RowLower[i], &wide.RowUpper[i], max(size, leastMagnitude))
	}
	for j := range wide.Cost {
		widen(&wide.ColLower[j], &wide.ColUpper[j], leastMagnitude)
	}
	for k := range wide.Indicators {
		row, size := &wide.Indicators[k].Then, float64(leastMagnitude)
		for _, term := range row.Terms {
			size = max(size, math.Abs(term.Coef))
		}
		widen(&row.Lower, &row.Upper, size)
	}
	return wide
}

// searcher is branch and bound, for models too large to enumerate.
type searcher struct{ options bnb.Options }

func (s searcher) solve(ctx context.Context, m *mip.Model, start []float64, _ float64) answer {
	s.options.NoPresolve, s.options.Start = true, start
	return search(ctx, m, s.options)
}

// reach looks for a point as good as goal, and stops at the first. With presolve it
// is quicker, but then only the point may be trusted, and only once it is checked.
func (s searcher) reach(ctx context.Context, m *mip.Model, goal float64) answer {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.options.Tolerances.RelativeGap = -1
	s.options.Progress = func(p bnb.Progress) {
		if sign := m.Sense.Sign(); !isWorse(sign*p.Objective, goal) || isWorse(sign*p.Bound, goal) {
			stop()
		}
	}
	return search(ctx, m, s.options)
}

func search(ctx context.Context, m *mip.Model, options bnb.Options) answer {
	result, err := bnb.Solve(ctx, m, options)
	if err != nil {
		return answer{status: mip.NumericalTrouble, bound: math.Inf(-1)}
	}
	a := answer{status: result.Status, bound: m.Sense.Sign() * result.Bound}
	if result.Solution != nil {
		a.point = result.Solution.Values
	}
	switch result.Status {
	case mip.Infeasible:
		a.bound = math.Inf(1)
	case mip.Unbounded, mip.NumericalTrouble:
		a.bound = math.Inf(-1)
	}
	return a
}
