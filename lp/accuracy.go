package lp

import (
	"context"
	"errors"
	"math"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// maxFigures is all that double precision holds.
const maxFigures = 16

// Accuracy says how well a solution solves a linear program, in the model's own units.
type Accuracy struct {
	// Primal (XFEAS) is the largest violation of a row or bound.
	Primal float64
	// Dual (ZFEAS) is the largest dual or reduced cost whose sign calls for a side or bound that is infinite.
	Dual float64
	// Figures (SIGF) is the number of figures in which the primal and dual
	// objectives p and d agree: −⌈log₁₀(|p − d| / (1 + |d|))⌉, from 0 to 16.
	Figures int
	// Condition estimates the condition number of the basis in the 1-norm, from
	// below. It is NaN without a basis or if the context ends first, and +Inf for a singular one.
	Condition float64
}

// Measure returns the accuracy of a solution with duals. It computes the
// reduced costs and both objectives itself.
func Measure(ctx context.Context, m *mip.Model, solution *mip.Solution) (Accuracy, error) {
	if err := m.Validate(); err != nil {
		return Accuracy{}, err
	}
	if solution == nil || len(solution.Values) != m.NumCols() || len(solution.Duals) != m.NumRows() {
		return Accuracy{}, errors.New("the solution does not have a value for each column and a dual for each row")
	}
	a := measureErrors(m, solution)
	if b := solution.Basis; b != nil {
		if len(b.Cols) != m.NumCols() || len(b.Rows) != m.NumRows() {
			return Accuracy{}, errors.New("the basis does not have a place for each column and row")
		}
		a.Condition = condition(ctx, m, b)
	}
	return a, nil
}

func measureErrors(m *mip.Model, solution *mip.Solution) Accuracy {
	a, dualObjective := Accuracy{Condition: math.NaN()}, m.Offset
	count := func(x, rate, lower, upper float64) {
		a.Primal = max(a.Primal, lower-x, x-upper)
		bound := lower
		if m.Sense.Sign()*rate < 0 {
			bound = upper
		}
		if math.IsInf(bound, 0) {
			a.Dual = max(a.Dual, math.Abs(rate))
		} else {
			dualObjective += rate * bound
		}
	}
	for j, x := range solution.Values {
		rows, values := m.Column(j)
		count(x, m.Cost[j]-sparse.Dot(rows, values, solution.Duals), m.ColLower[j], m.ColUpper[j])
	}
	for i, activity := range m.Activities(solution.Values) {
		count(activity, solution.Duals[i], m.RowLower[i], m.RowUpper[i])
	}
	if gap := math.Abs(m.Objective(solution.Values)-dualObjective) / (1 + math.Abs(dualObjective)); gap < 1 {
		a.Figures = int(min(-math.Ceil(math.Log10(gap)), maxFigures))
	}
	return a
}
