package prover

import (
	"math"
	"math/big"
)

// Gap is how far below the best solution the proved bound may lie: the larger of a share of its objective and an amount.
type Gap struct{ Relative, Absolute float64 }

const (
	// A leaf must pass the next better value of the objective by one in stepParts of a step.
	stepParts = 1024
	// gapBits keeps the target a short number.
	gapBits = 20
)

// goal is the best exact solution, and the bound that each leaf must reach for it.
type goal struct {
	problem *problem
	gap     Gap
	// step is nil unless each objective is a multiple of it.
	step *big.Rat

	// All three are nil while there is no solution, and each leaf must then be infeasible.
	values            []*big.Rat
	objective, target *big.Rat
}

func newGoal(p *problem, gap Gap) *goal {
	if p.NumIntegers() == 0 {
		gap = Gap{} // the exact solve that gives the solution gives the bound too
	}
	return &goal{problem: p, gap: gap, step: p.objective.step(p.Integer)}
}

// offer takes an exactly feasible point, if it is the best.
func (g *goal) offer(values []*big.Rat) {
	objective := g.problem.objective.at(values)
	if g.values != nil && objective.Cmp(g.objective) >= 0 {
		return
	}
	size := math.Abs(nearest(objective) + g.problem.Sense.Sign()*g.problem.Offset)
	room := binary(toBits(max(g.gap.Relative/(1+g.gap.Relative)*size, g.gap.Absolute)*(1-1.0/(1<<(gapBits-2))), gapBits))
	target := new(big.Rat).Sub(objective, room)
	if g.step != nil {
		// The last step of the proof rounds up to a multiple.
		steps := ceil(target.Quo(target, g.step))
		target.Mul(steps.Sub(steps, big.NewRat(stepParts-1, stepParts)), g.step)
	} else if grid := binary(toBits(nearest(room)/stepParts, 1)); grid.Sign() > 0 {
		target.Mul(ceil(target.Quo(target, grid)), grid)
	}
	if g.target == nil || target.Cmp(g.target) < 0 {
		g.target = target
	}
	g.values, g.objective = values, objective
}

// cutoff is the target in floating point, which is infinite if there is none.
func (g *goal) cutoff() float64 {
	if g.target == nil {
		return math.Inf(1)
	}
	return nearest(g.target)
}

func (g *goal) statement() statement { return statement{g.problem.objective, 'G', g.target} }

// conclude derives the claim from what the root has shown.
func (g *goal) conclude(c *certificate, root *fact) *Claim {
	if g.values == nil {
		c.derive(absurdity(), "lin", multipleOf(root, one()))
		return &Claim{}
	}
	bound, factor := g.target, one()
	if g.step != nil {
		steps := ceil(new(big.Rat).Quo(g.target, g.step))
		root = c.derive(statement{g.problem.objective.over(g.step), 'G', steps}, "rnd", multipleOf(root, new(big.Rat).Inv(g.step)))
		bound, factor = new(big.Rat).Mul(steps, g.step), g.step
	}
	c.derive(statement{g.problem.objective, 'G', bound}, "lin", multipleOf(root, factor))
	return &Claim{Values: g.values, Objective: g.objective, Bound: bound}
}
