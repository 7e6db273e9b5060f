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
			if deduction.Unless != nil && !c.domain.Failed() && !c.domain.Holds(deduction.Bound) {
				// With the clause, the domain makes the deduction itself, and can explain it.
				c.learner.AddClause(append(slices.Clip(deduction.Unless), deduction.Bound))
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

// enforce applies the cuts of the first handler that has any against x, or else returns the children of the first that has those.
func (c *constraints) enforce(x []float64) (v verdict, children [][]domain.Bound) {
	for _, h := range c.handlers {
		switch e := h.Enforce(x); {
		case e.Infeasible:
			c.learner.SetInfeasible()
			return infeasible, nil
		case len(e.Cuts) > 0:
			c.budget.Fail(c.lp.AddCuts(e.Cuts))
			return resolve, nil
		case len(e.Children) > 0 && children == nil:
			v, children = branched, e.Children
		}
	}
	return v, children
}

// split returns the children of the first handler that may stop a ray, or nil.
func (c *constraints) split(ray []float64) [][]domain.Bound {
	for _, h := range c.handlers {
		if children := h.Split(ray); children != nil {
			return children
		}
	}
	return nil
}

// enforceAt removes a point from a node if it violates a constraint.
func (p *parts) enforceAt(n *tree.Node, x []float64) verdict {
	v, children := p.constraints.enforce(x)
	if v != branched {
		return v
	}
	return p.openWith(n, children, p.warmStartToKeep())
}

// openWith replaces a node by a child for each list of bounds. start may be nil.
func (p *parts) openWith(n *tree.Node, children [][]domain.Bound, start *relax.Start) verdict {
	return p.open(n, seq.Map(children, func(bounds []domain.Bound) *tree.Node {
		child := n.Child(bounds[0], bounds[1:]...)
		child.Estimate, child.Start = max(child.Estimate, child.Bound), start
		return child
	}))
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
