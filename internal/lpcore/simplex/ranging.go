package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// negligibleRate is the entry of the scaled tableau below which it counts as round-off.
const negligibleRate = 1e-11

// Steps is how far a number may fall and rise: from Down, at most 0, to Up.
type Steps struct{ Down, Up float64 }

func anyStep() Steps { return Steps{math.Inf(-1), math.Inf(1)} }

// keep narrows the steps to those that leave slack + rate·step at 0 or above. A slack below 0 is round-off.
func (s *Steps) keep(slack, rate float64) {
	switch slack = max(slack, 0); {
	case rate > negligibleRate:
		s.Down = max(s.Down, -slack/rate)
	case rate < -negligibleRate:
		s.Up = min(s.Up, -slack/rate)
	}
}

func (s Steps) times(factor float64) Steps {
	return Steps{min(s.Down*factor, s.Up*factor), max(s.Down*factor, s.Up*factor)}
}

// CostSteps returns how far the cost of column j may move, in the model's units, with the basis still dual feasible.
func (s *Solver) CostSteps(j int32) Steps {
	it, steps := &s.it, anyStep()
	it.prepare()
	it.restoreCosts()
	keepSign := func(k int32, rate float64) {
		if direction := it.basis.direction[k]; it.basis.status[k] == mip.AtZero {
			steps.keep(0, rate)
			steps.keep(0, -rate)
		} else {
			steps.keep(direction*it.costs.reduced[k], direction*rate)
		}
	}
	if position := it.basis.position[j]; position == none {
		keepSign(j, 1)
	} else {
		s.row.pricePacked(s.tableau.btran(int(position)))
		for p, k := range s.row.index {
			keepSign(k, -s.row.value[p])
		}
	}
	return steps.times(s.lp.Sign / s.lp.Scale[j])
}

// ActivitySteps returns how far the activity of the nonbasic row i may move, with the basic variables still within their bounds.
func (s *Solver) ActivitySteps(i int) Steps {
	it, steps, logical := &s.it, anyStep(), s.lp.Logical(i)
	it.prepare()
	column := &it.factor.scratch
	column.Clear()
	column.Add(int32(i), 1)
	it.factor.lu.Solve(column)
	for _, position := range column.Index {
		j, x, rate := it.basis.basic[position], it.values.value[position], -column.Value[position]
		steps.keep(x-s.lp.Lower[j], rate)
		steps.keep(s.lp.Upper[j]-x, -rate)
	}
	return steps.times(s.lp.Unit(logical))
}
