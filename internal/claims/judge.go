package claims

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// tolerance is the documented margin of rows, bounds and integer columns.
	tolerance = 1e-6
	// roundOff is the share of its terms that a sum may be off by: about eight units in the last place.
	roundOff = 0x1p-49
	// costShare is the share of the smallest cost that a bound may be off by.
	costShare = 1e-9
	// At no gap the search may stop within 4e-15 of the objective's terms or 1e-6 of the smallest
	// cost. It measures these in the presolved model, so the judge allows eight times as much.
	closedGapOfTerms, closedGapOfCost = 8 * 4e-15, 8 * 1e-6
	// exactIntegers is the magnitude up to which floats hold every integer.
	exactIntegers = 1 << 53
)

// Claim is what a solver says about a model.
type Claim struct {
	Status mip.Status
	// Solution may be nil.
	Solution *mip.Solution
	Bound    float64
	Nodes    int64
}

// Gap is the distance from the optimum that was asked for. Either part suffices.
type Gap struct{ Relative, Absolute float64 }

// Kind names a way to be wrong.
type Kind string

// The kinds of fault.
const (
	FalseOptimal    Kind = "false optimal"
	FalseInfeasible Kind = "false infeasible"
	FalseUnbounded  Kind = "false unbounded"
	FalseBound      Kind = "false bound"
	FalseObjective  Kind = "false objective"
	OpenGap         Kind = "optimal with an open gap"
	BrokenSolution  Kind = "broken solution"
	Failure         Kind = "error"
	Panic           Kind = "panic"
	Hang            Kind = "hang"
)

// Fault is a false claim, or a solve that did not end properly.
type Fault struct {
	Kind   Kind
	Detail string
}

func (f *Fault) String() string { return string(f.Kind) + ": " + f.Detail }

// Judge returns the gravest fault of a claim that the points known so far prove, or nil.
func (c *Case) Judge(claim Claim, gap Gap) *Fault {
	switch {
	case claim.Status == mip.Unbounded && !c.MayBeUnbounded():
		return &Fault{FalseUnbounded, "the model is not"}
	case c.truth == mip.Unbounded && c.given.sense.Sign()*claim.Bound > -infinity:
		return &Fault{FalseBound, fmt.Sprintf("it is %v, and the model is unbounded", claim.Bound)}
	case (claim.Status == mip.Infeasible || claim.Status == mip.ObjectiveLimit) && c.best != nil:
		return &Fault{FalseInfeasible, fmt.Sprint("there is the point ", c.best.Floats())}
	case claim.Status == mip.Optimal && claim.Solution == nil:
		return &Fault{FalseOptimal, "there is no solution"}
	}
	if claim.Solution != nil {
		if fault := c.JudgePoint(claim.Solution.Values); fault != nil {
			return fault
		}
		if fault := c.judgeObjective(claim.Solution); fault != nil {
			return fault
		}
	}
	if claim.Status == mip.Optimal {
		if fault := c.judgeOptimal(claim, gap); fault != nil {
			return fault
		}
	}
	return c.judgeBound(claim.Bound)
}

// JudgePoint returns nil if the values are a solution of Model within the documented tolerances.
func (c *Case) JudgePoint(values []float64) *Fault {
	x := c.given.rounded(values)
	if x == nil {
		return &Fault{BrokenSolution, fmt.Sprint("the values are ", values)}
	}
	for j, col := range c.given.cols {
		if violation(x[j], col.lower, col.upper) > tolerance || math.Abs(values[j]-float(x[j])) > tolerance {
			return &Fault{BrokenSolution, fmt.Sprintf("column %d is %v", j, values[j])}
		}
	}
	for i, r := range c.given.rows {
		if by, terms := c.given.breach(r, x); by > 0 {
			return &Fault{BrokenSolution, fmt.Sprintf("row %d, with terms of %.3g, is broken by %g", i, terms, by)}
		}
	}
	meets := func(r row) bool {
		by, _ := c.given.breach(r, x)
		return by == 0
	}
	if !c.given.meetsLogical(meets) {
		return &Fault{BrokenSolution, fmt.Sprint("a logical constraint is broken at ", values)}
	}
	return nil
}

// breach returns by how much x breaks a row, or 0 if that is within the tolerance, and the size of the row's terms.
func (p *problem) breach(r row, x Point) (by, terms float64) {
	activity, terms := dot(r.coefs, x)
	if by = violation(activity, r.lower, r.upper); by <= tolerance+roundOff*terms && !p.allInteger(r) {
		return 0, terms
	}
	return by, terms
}

func (c *Case) judgeObjective(solution *mip.Solution) *Fault {
	value, terms := c.given.objective(pointOf(solution.Values))
	reported := rat(solution.Objective)
	if reported == nil || math.Abs(c.given.worseBy(reported, value)) > c.forgiven(terms) {
		return &Fault{FalseObjective, fmt.Sprintf("%v is reported for a solution with %v", solution.Objective, float(value))}
	}
	return nil
}

func (c *Case) judgeOptimal(claim Claim, gap Gap) *Fault {
	objective := claim.Solution.Objective
	value, terms := c.given.objective(c.given.rounded(claim.Solution.Values))
	asked := max(gap.Relative*math.Abs(objective), gap.Absolute)
	if c.best != nil {
		best, bestTerms := c.given.objective(c.best)
		terms = max(terms, bestTerms)
		// The two exact objectives are compared, so that a large constant hides nothing.
		if by := c.given.worseBy(value, best); !c.isDividedRowNoise(by - asked - c.closedGap(terms)) {
			return &Fault{FalseOptimal, fmt.Sprintf("a point with %v beats %v by %g", float(best), objective, by)}
		}
	}
	if apart := math.Abs(objective - claim.Bound); !(apart <= asked+c.closedGap(terms)+c.forgiven(terms)) {
		return &Fault{OpenGap, fmt.Sprintf("the objective %v is %g from the bound %v", objective, apart, claim.Bound)}
	}
	return nil
}

func (c *Case) judgeBound(bound float64) *Fault {
	if math.IsNaN(bound) {
		return &Fault{FalseBound, "it is NaN"}
	}
	if c.best == nil {
		return nil
	}
	best, terms := c.given.objective(c.best)
	by := c.given.sense.Sign() * bound
	if !math.IsInf(bound, 0) {
		by = c.given.worseBy(rat(bound), best)
	}
	if !c.isDividedRowNoise(by - c.forgiven(terms)) {
		return &Fault{FalseBound, fmt.Sprintf("a point with %v beats %v by %g", float(best), bound, by)}
	}
	return nil
}

// forgiven returns the round-off of an objective or bound whose terms have the given size.
func (c *Case) forgiven(terms float64) float64 {
	terms += math.Abs(c.given.offset)
	if c.integerObjective(terms) && isIntegral(c.given.offset) {
		return 0
	}
	return roundOff*terms + costShare*c.smallestCost()
}

// closedGap returns the gap that counts as none.
func (c *Case) closedGap(terms float64) float64 {
	if c.integerObjective(terms) {
		return 0
	}
	return max(closedGapOfTerms*terms, closedGapOfCost*c.smallestCost())
}

// integerObjective reports whether the objective's terms are integers that floats add exactly.
func (c *Case) integerObjective(terms float64) bool {
	for _, col := range c.given.cols {
		if col.cost != 0 && !(col.integer && isIntegral(col.cost)) {
			return false
		}
	}
	return terms < exactIntegers
}

func (c *Case) smallestCost() float64 {
	smallest := 0.0
	for _, col := range c.given.cols {
		if size := math.Abs(col.cost); size != 0 && (smallest == 0 || size < smallest) {
			smallest = size
		}
	}
	return smallest
}
