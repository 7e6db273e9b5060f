package lp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

// Range says that a number of the model, now Value, may be anything from Lower to Upper. The ends may be infinite.
type Range struct{ Value, Lower, Upper float64 }

// Ranges returns how far each column's cost and each row's side may move, one at a time, with an optimal
// basis of m's relaxation still optimal. So within its range a cost leaves the values as they are, and a side the duals.
//
// A row's side is the one at which the basis holds it, or else the nearer one; an equation's two move together.
// At a degenerate optimum other bases have other ranges, and the values or duals may hold beyond these.
// If ctx ends first, the error is the context's.
func Ranges(ctx context.Context, m *mip.Model, basis *mip.Basis) (costs, sides []Range, err error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if basis == nil {
		return nil, nil, errors.New("lp: ranges need a basis")
	}
	if caught := guard.Catch(func() { costs, sides, err = rangesOf(ctx, m, basis) }); caught != nil {
		return nil, nil, fmt.Errorf("lp: %w", caught)
	}
	return costs, sides, err
}

func rangesOf(ctx context.Context, m *mip.Model, basis *mip.Basis) (costs, sides []Range, err error) {
	s, err := lpcore.New(ctx, m, lpcore.Options{})
	if err != nil {
		return nil, nil, err
	}
	if err := s.SetBasis(basis); err != nil {
		return nil, nil, fmt.Errorf("lp: %w", err)
	}
	activities := s.RowActivities()
	costs, sides = make([]Range, m.NumCols()), make([]Range, m.NumRows())
	for j := 0; j < len(costs) && ctx.Err() == nil; j++ {
		cost, steps := m.Cost[j], s.CostSteps(j)
		costs[j] = Range{cost, cost + steps.Down, cost + steps.Up}
	}
	for i := 0; i < len(sides) && ctx.Err() == nil; i++ {
		sides[i] = sideRange(s, i, m.RowLower[i], m.RowUpper[i], activities[i])
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return costs, sides, nil
}

func sideRange(s *lpcore.Solver, i int, lower, upper, activity float64) Range {
	status := s.RowStatus(i)
	if status != mip.AtLower && status != mip.AtUpper {
		switch {
		case lower == upper:
			return Range{lower, lower, lower}
		case activity-lower < upper-activity:
			return Range{lower, math.Inf(-1), max(activity, lower)}
		}
		return Range{upper, min(activity, upper), math.Inf(1)}
	}
	switch steps := s.ActivitySteps(i); {
	case lower == upper:
		return Range{lower, lower + steps.Down, lower + steps.Up}
	case status == mip.AtLower:
		return Range{lower, lower + steps.Down, min(lower+steps.Up, upper)}
	default:
		return Range{upper, max(upper+steps.Down, lower), upper + steps.Up}
	}
}
