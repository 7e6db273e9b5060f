package simplex

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// For any duals y and any point x̄, with d = c − [A I]ᵀy and r = [A I]x̄, every feasible x has
//
//	cᵀx = cᵀx̄ − yᵀr + dᵀ(x − x̄).
//
// QuickBound takes r and d from what the method has already measured, and charges
// their errors over each variable's range. Where that costs too much, the caller
// sums the rows afresh, with DualCorrection if need be.

const (
	// entryError is the round-off allowed for each entry of a column, as a share of the largest cost and dual.
	// Scaled entries are below five, and errors seldom all point one way.
	entryError = 8 * safe.Epsilon
	// The tolerances of SolveStrictly, as shares of the usual ones: a little above round-off.
	strictPrimalShare, strictDualShare = 1e-3, 1e-5
)

// residuals are what polish last measured.
type residuals struct {
	// weighted is Σ|yᵢrᵢ|, and size is Σ|x̄ⱼ| times one more than the length of column j.
	weighted, size float64
	// dual is the largest reduced cost of a basic variable.
	dual float64
	// They hold while measured is set and the count of iterations stands at this.
	measured   bool
	iterations int64
}

// QuickBound returns, right after a Solve that minimises, an objective that no point within the
// bounds beats. A variable without a bound is taken to move by at most reach, if its reduced cost
// is only round-off. If it is more, the result is -Inf.
func (s *Solver) QuickBound(reach float64) float64 {
	s.prepare()
	r := &s.run.residuals
	if !r.measured || r.iterations != s.iterations {
		s.primalResidual()
		r.dual = s.dualResidual()
	}
	largestDual := 0.0
	for _, y := range s.duals {
		largestDual = greater(largestDual, math.Abs(y))
	}
	c := charge{Solver: s, reach: reach, drift: 2 * r.dual, perEntry: entryError * (s.largestCost + largestDual)}
	s.run.drift, s.run.perEntry = c.drift, c.perEntry
	lost := r.weighted + c.perEntry*r.size
	// Past this a reduced cost is surely of its sign.
	certain := c.drift + c.perEntry*float64(s.m+1)
	for j := range s.eachPriced {
		d := s.reducedCost[j]
		if s.perturbed {
			d += s.trueCost[j] - s.cost[j]
		}
		if d*s.direction[j] <= certain {
			lost += c.of(j, d, s.value[j])
		}
	}
	for position, j := range s.basic {
		if int(j) < s.n || s.duals[int(j)-s.n] != 0 {
			lost += c.of(j, s.trueCost[j]-s.cost[j], s.basicValue[position])
		}
	}
	bound := safe.AddDown(safe.AddDown(s.objectiveFor(s.trueCost), -lost), s.offset)
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}

// charge prices the moves of single variables for QuickBound.
type charge struct {
	*Solver
	reach float64
	// A column's reduced cost is right to within drift, and perEntry for each entry and for its cost.
	drift, perEntry float64
}

// of returns the most that the objective falls if variable j, whose reduced cost is about d, moves from x.
func (c *charge) of(j int32, d, x float64) float64 {
	noise := c.drift + c.perEntry*float64(c.a.length(j)+1)
	doubt := noise
	if int(j) >= c.n {
		d, doubt = -c.duals[int(j)-c.n], 0
	}
	down, up := x-c.lower[j], c.upper[j]-x
	if math.Abs(d) <= noise && down+up > math.MaxFloat64 {
		far := c.reach/c.scale[j] + math.Abs(x)
		if down > math.MaxFloat64 {
			down = far
		}
		if up > math.MaxFloat64 {
			up = far
		}
	}
	lost := 0.0
	if slope := d + doubt; slope > 0 && down > 0 {
		lost = slope * down
	}
	if slope := doubt - d; slope > 0 && up > 0 {
		lost = greater(lost, slope*up)
	}
	return lost
}

// ReducedCostError returns by how much the last QuickBound took ReducedCost(j) to be possibly wrong.
func (s *Solver) ReducedCostError(j int) float64 {
	return (s.run.drift + s.run.perEntry*float64(s.a.length(int32(j))+1)) / s.scale[j]
}

// DualCorrection returns multipliers of the rows whose sum has the coefficient excess(j)
// in each basic column j. Basic rows get none. The result is good until the next call.
func (s *Solver) DualCorrection(excess func(j int32) float64) (rows []int32, multipliers []float64) {
	s.prepare()
	// The solve drops tiny entries, so the right-hand side is brought up to the size of one.
	out, largest := &s.outputs.correction, 0.0
	out.reset()
	for position, j := range s.basic {
		if int(j) >= s.n {
			continue
		}
		if v := excess(j) * s.scale[j]; v != 0 {
			out.push(int32(position), v)
			largest = greater(largest, math.Abs(v))
		}
	}
	y, unit := &s.scratch, powerOfTwo(largest)
	y.Clear()
	for p, position := range out.index {
		y.Add(position, out.value[p]/unit)
	}
	s.factor.SolveTransposed(y)
	out.reset()
	for _, i := range y.Index {
		if j := s.n + int(i); s.status[j] != mip.Basic && y.Value[i] != 0 {
			out.push(i, y.Value[i]*unit/s.scale[j])
		}
	}
	return out.index, out.value
}

// SolveStrictly is Solve with tolerances near round-off. That may be too much to ask, so give it a limit.
func (s *Solver) SolveStrictly(ctx context.Context, limits Limits) mip.Status {
	usual, strict := s.options.Tolerances, s.options.Tolerances
	strict.Primal, strict.Dual = strictPrimalShare*usual.Primal, strictDualShare*usual.Dual
	s.setTolerances(strict)
	defer s.setTolerances(usual)
	s.factored, s.dualsKnown, s.valuesKnown, s.dualFeasible = false, false, false, false
	return s.Solve(ctx, limits)
}

func (s *Solver) setTolerances(tolerances mip.Tolerances) {
	s.options.Tolerances, s.dualMargin = tolerances, tolerances.Dual
	for position := range int32(s.m) {
		s.loadBasicBounds(position)
	}
}
