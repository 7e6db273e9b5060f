package search

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/conflict"
	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// constraints applies what the constraint handlers of one search ask for.
type constraints struct {
	handlers []constraint.Handler
	budget   *budget.Budget
	domain   *domain.Domain
	lp       *relax.Relaxation
	learner  *conflict.Learner
}

// propagate imposes the handlers' deductions at the last node of the path, and reports whether any point is left.
func (c *constraints) propagate(path *tree.Path) (feasible bool) {
	for _, h := range c.handlers {
		for _, deduction := range h.Propagate(path.Nodes()) {
			// The opposite of a continuous bound overlaps it, so a nogood with that would remove solutions.
			explained := deduction.Reason != nil && c.domain.Integer[deduction.Col]
			if explained && !c.domain.Failed() && !c.domain.Holds(deduction.Bound) {
				// As a nogood, the domain makes the deduction itself, and can explain it.
				c.learner.AddNogood(append(slices.Clip(deduction.Reason), c.domain.Opposite(deduction.Bound)))
				c.learner.Propagate()
			}
			path.Impose(deduction.Bound)
		}
		feasible = c.learner.Propagate()
		if !feasible {
			return false
		}
	}
	return true
}

// enforce applies the cuts of the first handler that rejects the LP's solution, or else returns its children.
func (c *constraints) enforce() (v verdict, children [][]domain.Bound) {
	for _, h := range c.handlers {
		switch e := h.Enforce(c.lp.Values()); {
		case e.Infeasible:
			c.learner.SetInfeasible()
			return infeasible, nil
		case len(e.Cuts) > 0:
			c.budget.Fail(c.lp.AddCuts(e.Cuts))
			return resolve, nil
		case len(e.Children) > 0:
			for _, b := range slices.Concat(e.Children...) {
				c.lp.FollowLocally(b.Col)
			}
			return branched, e.Children
		}
	}
	return proceed, nil
}

// enforceAt removes the LP's solution at a node if it violates a constraint.
func (p *parts) enforceAt(n *tree.Node) verdict {
	v, children := p.constraints.enforce()
	if v != branched {
		return v
	}
	return p.open(n, seq.Map(children, func(bounds []domain.Bound) *tree.Node { return n.Child(bounds[0], bounds[1:]...) }))
}

// withRows returns m with all the rows that the handlers know.
func (c *constraints) withRows(m *mip.Model) *mip.Model {
	var rows sparse.Matrix
	var sides []float64
	for _, h := range c.handlers {
		for _, cut := range h.Rows() {
			rows.Append(cut.Index, cut.Value)
			sides = append(sides, cut.Side)
		}
	}
	if len(sides) == 0 {
		return m
	}
	return problem.WithRows(m, &rows, slices.Repeat([]float64{math.Inf(-1)}, len(sides)), sides)
}
