package claims

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

const (
	// oracleNodes finishes most models, and keeps the oracle about as fast as the solves.
	oracleNodes = 300
	// mostRewrites leaves the family's structure for presolve and the cuts to find.
	mostRewrites = 4
	// largestCost leaves a factor of a thousand to what a model may hold.
	largestCost = 1e17
	// largestDividedRow limits the terms of a divided row, so that
	// their rounding stays well within the feasibility tolerance.
	largestDividedRow = 2e8
)

// Case is a generated model and the best point known for it.
type Case struct {
	Seed   uint64
	Family string
	// Rewrites names what was done to the family's model, in order.
	Rewrites []string
	Model    *mip.Model

	// base is the family's model, and maps lead from its columns to those of Model.
	base *problem
	maps []*pointMap
	// given is Model. exact is the same but for the rows that were divided.
	given, exact *problem
	divided      []int

	planted []float64
	best    Point
	// truth is the oracle's status, if it was asked about a model with logical constraints. Only those can be unbounded.
	truth mip.Status
}

// Generate returns the case of a seed. The seed chooses the family too if the name is empty.
func Generate(seed uint64, familyName string) (*Case, error) {
	k, families := int(seed%uint64(len(families))), slices.Concat(families, logicalFamilies)
	if names := slices.Concat(Families(), LogicalFamilies()); familyName != "" {
		if k = slices.Index(names, familyName); k < 0 {
			return nil, fmt.Errorf("there is no family %q; there are %s", familyName, strings.Join(names, ", "))
		}
	}
	d := &draft{dice: dice{rand.New(rand.NewPCG(seed, 1))}}
	families[k].build(d)
	c := &Case{Seed: seed, Family: families[k].name, base: &d.problem, exact: d.clone(), planted: d.planted}
	for range d.count(0, mostRewrites) {
		c.rewrite(d.dice)
	}
	c.rewriteObjective(d.dice)
	c.given = c.exact.clone()
	if d.oneIn(5) || d.divided {
		c.divideRows(d.dice)
	}
	c.Model = c.given.model()
	c.Model.Name = fmt.Sprintf("%s-%d", c.Family, seed)
	c.keep(c.forward(pointOf(d.planted)))
	return c, nil
}

func (c *Case) rewrite(d dice) {
	chosen, e := rewrites[d.IntN(len(rewrites))], editor{dice: d, problem: c.exact.clone()}
	points := chosen.apply(&e)
	if e.refused {
		return
	}
	c.exact, c.Rewrites = e.problem, append(c.Rewrites, chosen.name)
	if points != nil {
		c.maps = append(c.maps, points)
	}
}

// rewriteObjective may round, which is harmless: the judge prices points by the result.
func (c *Case) rewriteObjective(d dice) {
	p := c.exact
	factor, largest := d.oneOf(d.powerOfTen(-9, 9), math.Ldexp(1, d.count(-30, 30))), math.Abs(p.offset)
	for _, col := range p.cols {
		largest = max(largest, math.Abs(col.cost)*max(1, col.reach()))
	}
	if d.oneIn(4) && factor*largest < largestCost {
		p.scaleObjective(factor)
		c.Rewrites = append(c.Rewrites, fmt.Sprintf("factor %g", factor))
	}
	switch d.IntN(8) {
	case 0:
		p.offset += d.nonzero(d.powerOfTen(3, 13))
		c.Rewrites = append(c.Rewrites, "constant")
	case 1:
		value, _ := p.objective(c.forward(pointOf(c.planted)))
		p.offset -= float(value)
		c.Rewrites = append(c.Rewrites, "cancelling constant")
	}
	if d.oneIn(3) {
		p.scaleObjective(-1)
		p.sense = mip.Maximize
		c.Rewrites = append(c.Rewrites, "maximize")
	}
}

func (p *problem) scaleObjective(factor float64) {
	p.offset *= factor
	for j := range p.cols {
		p.cols[j].cost *= factor
	}
}

// divideRows gives some rows decimal fractions, rounded as if they were read from a file.
func (c *Case) divideRows(d dice) {
	for i := range c.given.rows {
		r, divisor := &c.given.rows[i], d.powerOfTen(1, 3)
		terms, smallest := 0.0, infinity
		for j, a := range r.coefs {
			if a != 0 {
				terms, smallest = terms+math.Abs(a)*c.given.cols[j].reach(), min(smallest, math.Abs(a))
			}
		}
		if d.oneIn(2) || terms/divisor > largestDividedRow || smallest < 1 {
			continue
		}
		r.lower, r.upper = r.lower/divisor, r.upper/divisor
		for j := range r.coefs {
			r.coefs[j] /= divisor
		}
		c.divided = append(c.divided, i)
	}
	if c.divided != nil {
		c.Rewrites = append(c.Rewrites, "divide-rows")
	}
}

func (c *Case) forward(x Point) Point {
	x = slices.Clone(x)
	for _, m := range c.maps {
		x = m.forward(x)
	}
	return x
}

func (c *Case) back(x Point) Point {
	x = slices.Clone(x)
	for _, m := range slices.Backward(c.maps) {
		x = m.back(x)
	}
	return x
}

// Best returns the best point of Model that is known to be feasible, or nil.
func (c *Case) Best() Point { return c.best }

// keep makes x the best point if it is feasible and better.
func (c *Case) keep(x Point) {
	if c.best != nil {
		value, _ := c.exact.objective(x)
		if best, _ := c.exact.objective(c.best); c.exact.worseBy(value, best) >= 0 {
			return
		}
	}
	if c.exact.holds(x) {
		c.best = x
	}
}

// AskOracle looks for a better point with the exact oracle. It returns
// Optimal, Infeasible or Unbounded if the oracle finished, and otherwise Unknown.
func (c *Case) AskOracle(ctx context.Context) mip.Status {
	status, x := testmodel.Oracle{MaxNodes: oracleNodes}.BestPoint(ctx, c.base.model())
	if x != nil {
		c.keep(c.forward(x))
	}
	if c.Model.NumLogical() > 0 {
		c.truth = status
	}
	return status
}

// MayBeUnbounded is true if the model has logical constraints, and the oracle has found no bound for it.
func (c *Case) MayBeUnbounded() bool {
	return c.Model.NumLogical() > 0 && (c.truth == mip.Unbounded || c.truth == mip.Unknown)
}

// Learn takes the integers of a solver's point, and completes them exactly if it can.
func (c *Case) Learn(ctx context.Context, values []float64) {
	x := c.given.rounded(values)
	if x == nil {
		return
	}
	c.keep(x)
	if c.Model.NumIntegers() == c.Model.NumCols() {
		return
	}
	fixed := c.base.withIntegersAt(c.back(x))
	if _, completed := (testmodel.Oracle{}).BestPoint(ctx, fixed.model()); completed != nil {
		c.keep(c.forward(completed))
	}
}

// rounded returns the values with the integer columns rounded, or nil if they are no point of p.
func (p *problem) rounded(values []float64) Point {
	if len(values) != len(p.cols) {
		return nil
	}
	x := make(Point, len(values))
	for j, v := range values {
		if p.cols[j].integer {
			v = math.Round(v)
		}
		if x[j] = rat(v); x[j] == nil {
			return nil
		}
	}
	return x
}
