package relax

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// A coefficient may be only round-off if it is below cancelledShare of its
	// own terms, or below droppedShare of the largest terms of any column.
	cancelledShare, droppedShare = 1e-12, 1e-15
	// maxRefinements is how often the multipliers are corrected. Each gains about ten digits.
	maxRefinements = 2
)

// Proof is one row that sums up an LP. From a ray it is Value·x ≤ Side, for
// every feasible x. From duals it is Value·x ≤ Side + z, for every feasible x
// whose objective is at most z.
type Proof struct {
	Index []int32
	Value []float64
	Side  float64
}

// combination sums the LP's rows with the multipliers of its last solve. Any
// multipliers give a valid row, so an inexact solve can make it weak but not wrong.
type combination struct {
	lp  *Relaxation
	row *safe.Row
	// of is what row now holds.
	of          multipliers
	refinements int
	// weights are the multipliers of the rows, as corrected, to the precision of a float.
	weights []float64
	// largest is the size of the terms of the column that has the largest.
	largest float64
	// point is nil unless the weights belong to another than the LP's.
	point []float64
	proof Proof
}

type multipliers uint8

const (
	none multipliers = iota
	duals
	ray
)

// InfeasibilityProof returns the proof of an infeasible solve, or nil. It is good until the next proof.
func (r *Relaxation) InfeasibilityProof() *Proof { return r.combined(ray).pack() }

// BoundProof returns the proof of the last solve's bound, or nil. It is good until the next proof.
func (r *Relaxation) BoundProof() *Proof { return r.combined(duals).pack() }

// combined returns the sum of the rows, and with duals of the objective.
func (r *Relaxation) combined(of multipliers) *combination {
	c := &r.combination
	if c.of == of {
		return c
	}
	if of == duals {
		c.sum(of, r.Duals())
	} else {
		c.sum(of, r.DualRay())
	}
	return c
}

// sum starts the combination afresh, with these weights of the first rows.
func (c *combination) sum(of multipliers, weights []float64) {
	r := c.lp
	c.row.Clear()
	c.of, c.refinements, c.largest, c.point = of, 0, 0, nil
	c.weights = reuse.Zeroed(c.weights, r.problem.NumRows()+len(r.Cuts))
	if of == duals {
		c.row.AddLine(r.objective.Index, r.objective.Value, 1)
		c.row.Side.Add(r.objective.Side)
	}
	for i, y := range weights {
		if y != 0 {
			c.subtract(i, y)
		}
	}
	for _, j := range c.row.Index {
		c.largest = max(c.largest, c.row.Coef(j).Size())
	}
}

// subtract takes y times row i from the sum, unless the row lacks the side for that.
// A small correction takes back part of the row's multiplier, and so keeps to that one's side.
func (c *combination) subtract(i int, y float64) {
	r, sign := c.lp, y
	if math.Abs(y) <= math.Abs(c.weights[i])/2 {
		sign = c.weights[i]
	}
	index, value, side, upper := r.Row(i)
	if sign < 0 {
		side = upper
	}
	if math.IsInf(side, 0) {
		return
	}
	c.weights[i] += y
	c.row.AddLine(index, value, -y)
	c.row.Side.AddProduct(-y, side)
	if c.of == ray && r.problem.IsRounded(i) {
		c.row.Side.Add(math.Abs(y) * r.problem.RowError(i, r.Values()))
	}
	r.domain.Work += int64(len(index))
}

// refine corrects the multipliers, beyond the precision of a float, so that the basic
// columns cancel as they should. It reports false if there is no more to gain.
func (c *combination) refine() bool {
	if c.refinements == maxRefinements {
		return false
	}
	c.refinements++
	rows, corrections := c.lp.DualCorrection(func(j int32) float64 {
		// A ray is about one basic variable, which must keep its coefficient.
		if coef := c.row.Coef(j); c.of == duals || c.mayBeRoundOff(coef) {
			return coef.Value()
		}
		return 0
	})
	for p, i := range rows {
		c.subtract(int(i), corrections[p])
	}
	return len(rows) > 0
}

func (c *combination) mayBeRoundOff(coef safe.Sum) bool {
	return math.Abs(coef.Value()) <= max(cancelledShare*coef.Size(), droppedShare*c.largest)
}

// drop takes a term out of the row with this side. Round-off on a column
// that lacks a bound is paid for as far as the problem's reach.
func (c *combination) drop(side *safe.Sum, coef safe.Sum, lower, upper float64) bool {
	if side.Drop(coef, lower, upper) {
		return true
	}
	lower, upper = c.lp.problem.WithinReach(lower, upper)
	return c.mayBeRoundOff(coef) && side.Drop(coef, lower, upper)
}

// doubt returns by how much a solution within the bounds may miss the sum, because some of the rows' numbers were rounded.
// Large multipliers make that more than the last digits. A linear program is taken as it is stored: no solution of it hinges on them.
func (c *combination) doubt(lower, upper []float64) float64 {
	p, sum := c.lp.problem, 0.0
	if len(p.Integers) == 0 {
		return 0
	}
	x := c.point
	if x == nil {
		x = c.lp.Values()
	}
	for i, y := range c.weights[:p.NumRows()] {
		if y != 0 {
			sum += math.Abs(y) * p.RowDoubt(i, x, lower, upper)
		}
	}
	return sum
}

// excess returns by how much the row is violated all over the LP's bounds.
// With duals that is a bound on the objective; with a ray, a positive one proves infeasibility.
func (c *combination) excess() float64 {
	r, side := c.lp, c.row.Side
	side.Add(c.doubt(r.lower, r.upper))
	for _, j := range c.row.Index {
		coef, lower, upper := c.row.Coef(j), r.lower[j], r.upper[j]
		if c.of == ray && !r.problem.Integral[j] {
			lower, upper = lower-problem.BoundError(lower), upper+problem.BoundError(upper)
		}
		if !c.drop(&side, coef, lower, upper) {
			return math.Inf(-1)
		}
	}
	return -side.Upper()
}

// refinedExcess is excess, with the multipliers corrected while it is not above wanted.
func (c *combination) refinedExcess(wanted float64) float64 {
	excess := c.excess()
	for excess <= wanted && c.refine() {
		excess = max(excess, c.excess())
	}
	return excess
}

// pack rounds the row to floats, over the bounds at depth 0. It returns nil if that cannot be paid for.
func (c *combination) pack() *Proof {
	d, proof, side := c.lp.domain, &c.proof, c.row.Side
	side.Add(c.doubt(d.RootLower, d.RootUpper))
	proof.Index, proof.Value = proof.Index[:0], proof.Value[:0]
	for _, j := range c.row.Index {
		coef, lower, upper := c.row.Coef(j), d.RootLower[j], d.RootUpper[j]
		if c.mayBeRoundOff(coef) {
			c.drop(&side, coef, lower, upper)
			continue
		}
		value, ok := side.Round(coef, lower, upper)
		if !ok {
			value = coef.Value()
			side.Replace(coef, value, -c.lp.problem.Reach, c.lp.problem.Reach)
		}
		proof.Index, proof.Value = append(proof.Index, j), append(proof.Value, value)
	}
	if proof.Side = side.Upper(); math.IsInf(proof.Side, 1) {
		return nil
	}
	return proof
}
