package lp

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// roundOff is the share of its largest term that a sum may be off by.
	roundOff = 1e-11
	// slackShare of the objective may be lost to values that are only near their bounds.
	// With the large duals of nearly parallel rows, a distance within the tolerance can cost more.
	slackShare = 1e-7
	// leeway widens a method's tolerance for a check in the model's own units, since the method works on a scaled one.
	leeway = 10
)

// isOptimal checks from m alone that a solution is feasible and that its duals
// and its basis, if it has one, agree with it.
func isOptimal(m *mip.Model, s *mip.Solution, tolerances mip.Tolerances) bool {
	if s.Duals == nil {
		return false
	}
	if s.Basis == nil {
		return isInteriorOptimal(m, s, tolerances)
	}
	c := optimalityCheck{tolerances: tolerances.OrDefaults(), sign: m.Sense.Sign()}
	activity, largest := make([]float64, m.NumRows()), make([]float64, m.NumRows())
	for j, x := range s.Values {
		index, values := m.Column(j)
		reducedCost, size := m.Cost[j], 0.0
		for p, i := range index {
			activity[i] += values[p] * x
			if term := math.Abs(values[p] * x); term > largest[i] {
				largest[i] = term
			}
			reducedCost -= values[p] * s.Duals[i]
			size += math.Abs(values[p] * s.Duals[i])
		}
		if !c.holds(place{x, m.ColLower[j], m.ColUpper[j], math.Abs(x), reducedCost, size}, s.Basis.Cols[j]) {
			return false
		}
	}
	for i, x := range activity {
		if !c.holds(place{x, m.RowLower[i], m.RowUpper[i], largest[i], s.Duals[i], 0}, s.Basis.Rows[i]) {
			return false
		}
	}
	return c.basic == m.NumRows() && c.lost <= slackShare*(1+math.Abs(s.Objective))
}

// place is the value and dual of a column or row, each with the size of the terms behind it.
type place struct {
	value, lower, upper, valueSize float64
	dual, dualSize                 float64
}

type optimalityCheck struct {
	tolerances mip.Tolerances
	sign       float64
	basic      int
	lost       float64 // each nonbasic dual times the distance from its bound
}

// holds checks p and its status.
func (c *optimalityCheck) holds(p place, status mip.BasisStatus) bool {
	margin, dualMargin := c.tolerances.Primal+roundOff*p.valueSize, c.tolerances.Dual+roundOff*p.dualSize
	atLower, atUpper, dual := p.value <= p.lower+margin, p.value >= p.upper-margin, c.sign*p.dual
	if !(p.value >= p.lower-margin && p.value <= p.upper+margin && (dual <= dualMargin || atLower) && (dual >= -dualMargin || atUpper)) {
		return false
	}
	switch status {
	case mip.AtLower:
		c.lost += math.Abs(dual * (p.value - p.lower))
		return atLower
	case mip.AtUpper:
		c.lost += math.Abs(dual * (p.value - p.upper))
		return atUpper
	case mip.Basic:
		c.basic++
		return math.Abs(dual) <= dualMargin
	default:
		return math.Abs(p.value) <= margin && math.IsInf(p.lower, -1) && math.IsInf(p.upper, 1)
	}
}

// isInteriorOptimal is isOptimal for a solution without a basis, which is never quite complementary.
func isInteriorOptimal(m *mip.Model, solution *mip.Solution, tolerances mip.Tolerances) bool {
	// The method aims at eight figures, and a stalled run may have one fewer.
	const leastFigures = 7
	if len(solution.Duals) != m.NumRows() {
		return false
	}
	a := measureErrors(m, solution)
	return a.Figures >= leastFigures && a.Dual <= leeway*tolerances.OrDefaults().Dual && mip.Check(m, solution.Values, tolerances) == nil
}
