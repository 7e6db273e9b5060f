package pdlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/lpcore/ipm"
)

// divergence is the size of a scaled value or dual past which the program is taken to have no optimum.
const divergence = 1e10

// Quality says how good the latest point is, in the problem's own units.
type Quality struct {
	Objective float64
	// Error is the largest of the primal residual, the dual residual and the gap, each relative to the data.
	Error    float64
	diverges bool
}

// Quality returns that of the point as of the last check.
func (s *Solver) Quality() Quality { return s.quality }

// measure sets the quality of s.next, and keeps its duals if they give the best bound.
func (s *Solver) measure() {
	p, sc, unit := s.problem, s.scaled, s.scaled.primalUnit*s.scaled.costUnit
	sc.multiply(s.activity, s.next.x)
	var violations, wrongSigns, dual float64
	for i, y := range s.next.y {
		excess := max(sc.rowLower[i]-s.activity[i], s.activity[i]-sc.rowUpper[i], 0) * sc.primalUnit / sc.rowScale[i]
		violations += excess * excess
		dual += least(y, sc.rowLower[i], sc.rowUpper[i])
	}
	for j, cost := range sc.cost {
		reducedCost := cost - sc.a.Dot(j, s.next.y)
		if term := least(reducedCost, sc.lower[j], sc.upper[j]); !math.IsInf(term, 0) {
			dual += term
			continue
		}
		wrong := reducedCost * sc.costUnit / sc.colScale[j]
		wrongSigns += wrong * wrong
		dual += reducedCost * s.next.x[j]
	}
	primal := unit * floats.Dot(sc.cost, s.next.x)
	dual *= unit
	s.quality = Quality{
		Objective: primal + p.Offset,
		Error: max(math.Sqrt(violations)/(1+sideNorm(p.RowLower, p.RowUpper)), math.Sqrt(wrongSigns)/(1+floats.Norm(p.Cost, 2)),
			math.Abs(primal-dual)/(1+math.Abs(primal)+math.Abs(dual))),
		diverges: !(max(floats.Norm(s.next.x, math.Inf(1)), floats.Norm(s.next.y, math.Inf(1))) < divergence),
	}
	if wrongSigns == 0 && dual > s.bound {
		s.bound = dual
		copy(s.boundDuals, s.next.y)
	}
	s.work += 3 * sc.pass()
}

// least returns the least of rate·v for v from lower to upper.
func least(rate, lower, upper float64) float64 {
	switch {
	case rate > 0:
		return rate * lower
	case rate < 0:
		return rate * upper
	}
	return 0
}

// BoundDuals returns the duals that have given the best Lagrangian bound, or the latest if none has given one.
func (s *Solver) BoundDuals() []float64 {
	if math.IsInf(s.bound, -1) {
		return s.unscaledDuals(s.next.y)
	}
	return s.unscaledDuals(s.boundDuals)
}

func (s *Solver) unscaledDuals(y []float64) []float64 {
	duals := floats.MulTo(make([]float64, len(y)), y, s.scaled.rowScale)
	floats.Scale(s.scaled.costUnit, duals)
	return duals
}

// Point returns the latest point as a result that a crossover can start from. It has no status, and no bound.
func (s *Solver) Point() *ipm.Result {
	p, sc := s.problem, s.scaled
	r := &ipm.Result{
		Values: make([]float64, len(p.Cost)), ReducedCosts: make([]float64, len(p.Cost)), Duals: s.unscaledDuals(s.next.y),
		Bound: math.Inf(-1), CostUnit: sc.costUnit * sc.primalUnit,
	}
	for j, x := range s.next.x {
		unit := sc.colScale[j] * sc.primalUnit
		switch x {
		case sc.lower[j]:
			r.Values[j] = p.ColLower[j]
		case sc.upper[j]:
			r.Values[j] = p.ColUpper[j]
		default:
			r.Values[j] = min(max(x*unit, p.ColLower[j]), p.ColUpper[j])
		}
		r.ReducedCosts[j], r.Units = p.Cost[j]-p.Columns.Dot(j, r.Duals), append(r.Units, unit)
	}
	for _, scale := range sc.rowScale {
		r.Units = append(r.Units, sc.primalUnit/scale)
	}
	s.work += 2 * sc.pass()
	return r
}
