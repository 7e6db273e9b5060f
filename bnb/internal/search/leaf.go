package search

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/branch"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// maxBlindNodes is how many nodes are branched on without a fraction to go by, before such nodes are given up.
const maxBlindNodes = 1000

// leafSolver decides the nodes whose LP has no fraction to branch on.
type leafSolver struct {
	*parts
	branching             *branch.Reliability
	blindNodes, failedLPs int
}

// atIntegralSolution takes a node whose LP solution is integral within the tolerance. That closes it
// only if a checked solution meets its proved bound: a big-M row can turn a tiny fraction into a large flow.
func (l *leafSolver) atIntegralSolution(n *tree.Node) verdict {
	x := slices.Clone(l.lp.Adjusted())
	l.primal.offer(x)
	if !l.closes(n) {
		n.Raise(l.lp.BestBound())
	}
	if l.closes(n) {
		return pruned
	}
	// The check of the solution may have brought new rows to light.
	v := l.enforceAt(n, x)
	if v != proceed {
		return v
	}
	x = l.sharpen(n, x)
	switch {
	case l.closes(n):
		return pruned
	case l.Budget.CutsShort():
		return postponed
	}
	return l.branchNear(n, x)
}

func (l *leafSolver) closes(n *tree.Node) bool { return l.Incumbent.Prunes(n.Bound) }

// sharpen solves the LP again as exactly as it can, offers its solution if that is no longer x, and returns it.
func (l *leafSolver) sharpen(n *tree.Node, x []float64) []float64 {
	status, bound := l.lp.Sharpen(l.Budget.Context, l.Incumbent.Cutoff)
	n.Raise(bound)
	if status != mip.Optimal {
		return x
	}
	n.Raise(l.lp.BestBound())
	if !slices.Equal(x, l.lp.Adjusted()) {
		x = slices.Clone(l.lp.Adjusted())
		l.primal.offer(x)
	}
	return x
}

// afterFailedLP splits a node whose LP could not be solved, near where the LP stopped.
func (l *leafSolver) afterFailedLP(n *tree.Node) verdict {
	l.failedLPs++
	if l.failedLPs > maxBlindNodes {
		return undecidable
	}
	x := slices.Clone(l.lp.Values())
	for j, v := range x {
		if !(math.Abs(v) < safe.MaxInteger) {
			x[j] = 0
		}
	}
	return l.branchNear(n, x)
}

// afterUnboundedLP splits a node on a logical constraint that may stop the LP's ray.
// If there is none, the model is unbounded unless the node has no solution.
func (l *leafSolver) afterUnboundedLP(n *tree.Node) verdict {
	if children := l.constraints.split(l.lp.PrimalRay()); children != nil {
		return l.openWith(n, children, nil)
	}
	costless := l.nodeModel()
	costless.Cost = make([]float64, costless.NumCols())
	x, complete := l.SolveSubMIP(SubMIP{Model: costless, Implied: l.Problem.Implied(), Ceiling: math.Inf(1), Whole: true})
	switch {
	case x != nil:
		l.unbounded = true
		return postponed
	case complete:
		return infeasible
	case l.Budget.CutsShort():
		return postponed
	}
	return undecidable
}

// nodeModel returns the model with the node's bounds on the columns that can be branched on.
func (l *leafSolver) nodeModel() *mip.Model {
	m := l.Problem.Restricted(l.Problem.ColLower, l.Problem.ColUpper)
	for j, discrete := range l.Problem.Discrete {
		if discrete {
			m.ColLower[j], m.ColUpper[j] = l.domain.Lower[j], l.domain.Upper[j]
		}
	}
	return m
}

func (l *leafSolver) branchNear(n *tree.Node, x []float64) verdict {
	candidate, found := branch.NearIntegral(l.Problem, l.domain, x)
	switch found {
	case branch.AllFixed:
		return l.solveFixed(n)
	case branch.TooLarge:
		return undecidable
	case branch.NoFraction:
		l.blindNodes++
		if l.blindNodes > maxBlindNodes {
			return undecidable
		}
	}
	children := l.branching.BlindChildren(n, candidate)
	return l.open(n, children[:])
}

// solveFixed decides a node with every integral column fixed, by an LP of its own in which no fraction can leak.
func (l *leafSolver) solveFixed(n *tree.Node) verdict {
	m := l.constraints.withRows(l.nodeModel())
	bound, x := l.solveRemainder(m, problem.Outward)
	if x == nil {
		// The last digits of the rows' numbers must not decide that there is no point.
		bound, x = l.solveRemainder(m, problem.Widened)
	}
	n.Raise(bound)
	if x != nil && !l.closes(n) {
		l.primal.offer(x)
	}
	switch {
	case l.closes(n):
		return pruned
	case l.Budget.CutsShort():
		return postponed
	case l.constraints.withRows(l.Problem.Model).NumRows() > m.NumRows():
		return l.solveFixed(n)
	}
	if children := l.constraints.split(nil); children != nil && l.blindNodes < maxBlindNodes {
		l.blindNodes++
		return l.openWith(n, children, nil)
	}
	return undecidable
}

// solveRemainder returns a bound for the LP that the fixed columns leave of m, and its solution or nil.
func (l *leafSolver) solveRemainder(m *mip.Model, rounding problem.Rounding) (bound float64, x []float64) {
	rest := problem.Fix(m, l.Problem.Integral, l.domain.Lower, rounding)
	switch {
	case rest.Contradicted:
		return math.Inf(1), nil
	case rest.NumCols() == 0:
		return rest.Offset, rest.Point(nil)
	}
	proved := relax.SolveAlone(l.Budget.Context, rest.Model, nil, l.Incumbent.Cutoff, l.LP, l.Budget.Left())
	l.Budget.Own.Work += proved.Work
	if proved.Values == nil {
		return proved.Bound, nil
	}
	return proved.Bound, rest.Point(proved.Values)
}
