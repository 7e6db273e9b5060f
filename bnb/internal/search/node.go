package search

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/branch"
	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// A node gets at most basePasses passes, and one for each integer, before it must branch.
// Strong branching could otherwise shave a wide column one unit at a time.
const basePasses = 20

// heuristicsInterval is the most work between two turns of the heuristics, where a plunge takes long.
const heuristicsInterval = work.Unit / 2

// verdict is what a step of the node loop has made of the node.
type verdict int

const (
	// proceed goes on to the next step.
	proceed verdict = iota
	// resolve starts another pass, since the bounds or the LP have changed.
	resolve
	// pruned means that the node's bound is past the cutoff.
	pruned
	// infeasible means that the node holds nothing better than the incumbent.
	infeasible
	branched
	// postponed leaves the node open, since the solve must stop.
	postponed
	// undecidable means that floating point can neither close nor split the node.
	undecidable
)

// nodeLoop solves the nodes of the tree.
type nodeLoop struct {
	*parts
	path      *tree.Path
	branching *branch.Reliability
	// halves is nil beside orbital fixing, which needs branchings on single columns.
	halves    *branch.Halves
	leaves    leafSolver
	cutPolicy cuts.NodePolicy
	// separates is set if cuts are looked for in the tree.
	separates    bool
	reducedCosts *stats.Timer
	// heuristicsDue is the work at which the heuristics get a turn even amid a plunge.
	heuristicsDue int64

	// current is the node in hand, and passes counts those that it has had.
	current *tree.Node
	passes  int
	// lpWork is what the solves of the LP have taken at the last node that had it.
	lpWork int64
	// fractional lists the integers that are fractional in the LP's solution.
	fractional []int32
	fixings    []domain.Bound
}

func newNodeLoop(p *parts) *nodeLoop {
	l := &nodeLoop{parts: p, heuristicsDue: heuristicsInterval, path: tree.NewPath(p.domain, p.learner), reducedCosts: p.Stats.Timer(params.ReducedCosts)}
	l.branching = branch.NewReliability(branch.Config{
		Params: p.Params, Budget: p.Budget, Stats: p.Stats, Problem: p.Problem, Domain: p.domain, LP: p.lp, Solver: p.learner,
		Incumbent: p.Incumbent, Pseudocosts: p.Pseudocosts, Priorities: p.Stage.Priorities,
		Round: p.primal.context.SimpleRounding, Exclude: l.exclude,
	})
	l.halves = branch.NewHalves(l.branching)
	l.leaves = leafSolver{parts: p, branching: l.branching}
	return l
}

// solve closes a node or branches on it.
func (l *nodeLoop) solve(n *tree.Node) {
	l.Budget.Own.Nodes++
	l.Budget.Own.Work += nodeTicks
	v := l.activate(n)
	for l.passes = 0; v == resolve; l.passes++ {
		v = l.pass(n)
	}
	switch v {
	case pruned:
		l.prune(n)
	case infeasible:
		l.pruneInfeasible(n)
	case postponed:
		l.Tree.Push(n)
	case undecidable:
		l.Incumbent.Lose(n.Bound)
	}
}

// pass takes the node through the steps of branch-and-cut, until one has a verdict.
func (l *nodeLoop) pass(n *tree.Node) verdict {
	steps := [...]func(*nodeLoop, *tree.Node) verdict{
		(*nodeLoop).propagate,
		(*nodeLoop).solveLP,
		(*nodeLoop).checkLimits,
		(*nodeLoop).enforceConstraints,
		(*nodeLoop).checkIntegrality,
		(*nodeLoop).callBack,
		(*nodeLoop).runHeuristicsAndCuts,
		(*nodeLoop).bisectIfStuck,
		(*nodeLoop).fixByReducedCosts,
	}
	for _, step := range steps {
		v := step(l, n)
		if v != proceed {
			return v
		}
	}
	return l.branch(n)
}

// activate gives the domain the node's bounds, and the LP a basis to start from.
func (l *nodeLoop) activate(n *tree.Node) verdict {
	inferences, feasible := l.path.MoveTo(n)
	if feasible && l.path.Replayed() && n.Decided == 0 {
		l.Pseudocosts.ObserveInferences(n.Branch, inferences)
	}
	feasible = feasible && l.constraints.propagate(l.path)
	if !feasible {
		return infeasible
	}
	l.warmStart(n)
	return resolve
}

// warmStart gives the LP the parent's basis, unless it is still near that.
func (l *nodeLoop) warmStart(n *tree.Node) {
	last := l.Tree.Solved
	near := last != nil && !l.lp.Interior() && (n.Parent == last || n.Parent == last.Parent && !l.lp.Strayed(l.lpWork))
	if !near && !l.lp.Interior() {
		// A new basis must be factorised anyway, so dropping rows costs little now.
		l.lp.DropIdleCuts(l.Params.Cuts.NodeIdleSolves)
	}
	if !near && n.Start != nil {
		l.Budget.Fail(l.lp.Resume(n.Start))
	}
	n.Start, l.Tree.Solved, l.lpWork = nil, n, 0
}

func (l *nodeLoop) propagate(n *tree.Node) verdict {
	feasible := l.learner.Propagate()
	if !feasible {
		return infeasible
	}
	l.observer.Tightened(n, "propagation")
	return proceed
}

func (l *nodeLoop) solveLP(n *tree.Node) verdict {
	iterations, ticks := l.lp.Iterations(), l.lp.Work()
	status, bound := l.solveCertified()
	l.branching.NoteSolve(l.lp.Iterations() - iterations)
	l.lpWork += l.lp.Work() - ticks
	switch status {
	case mip.Optimal, mip.ObjectiveLimit:
		n.Raise(bound)
	case mip.Infeasible:
		return infeasible
	default:
		n.Raise(bound)
		if halt.CutShort(status) {
			return postponed
		}
		// A ray below a node with a proved bound can only be round-off.
		if status == mip.Unbounded && l.Problem.NumLogical() > 0 && math.IsInf(n.Bound, -1) {
			return l.leaves.afterUnboundedLP(n)
		}
		return l.leaves.afterFailedLP(n)
	}
	l.updatePseudocosts(n)
	if status == mip.ObjectiveLimit || n.Bound > l.Incumbent.Cutoff {
		return pruned
	}
	l.lp.AgeCuts()
	l.fractional = l.lp.AppendFractional(l.fractional[:0])
	return proceed
}

// updatePseudocosts notes, once, what the node's branching has gained.
func (l *nodeLoop) updatePseudocosts(n *tree.Node) {
	if n.Distance > 0 {
		gain := max(l.lp.Estimate()-n.Parent.Objective, 0)
		l.Pseudocosts.ObserveGain(n.Branch, n.Distance, gain)
		l.cutPolicy.NoteBranching(gain / l.Incumbent.GapAbove(n.Parent.Objective))
		n.Distance = 0
	}
}

func (l *nodeLoop) checkLimits(*tree.Node) verdict {
	if l.passes > 0 && l.Budget.MustStop() {
		return postponed
	}
	return proceed
}

// enforceConstraints adds their cuts at once. It branches on them only if there is no fraction, whose choice is better informed.
func (l *nodeLoop) enforceConstraints(n *tree.Node) verdict {
	x := l.lp.Adjusted()
	v, children := l.constraints.enforce(x)
	switch {
	case v != branched:
		return v
	case len(l.fractional) > 0:
		return proceed
	case l.Tree.StartsPlunge():
		l.primal.Offer(x) // the store rounds it to the constraints
	}
	return l.openWith(n, children, l.warmStartToKeep())
}

func (l *nodeLoop) checkIntegrality(n *tree.Node) verdict {
	if len(l.fractional) > 0 {
		return proceed
	}
	return l.leaves.atIntegralSolution(n)
}

// callBack shows the caller's callbacks the first LP solution of each node.
func (l *nodeLoop) callBack(*tree.Node) verdict {
	if l.passes > 0 {
		return proceed
	}
	added, improved := l.runCallbacks()
	if added > 0 || improved {
		return resolve
	}
	return proceed
}

// runHeuristicsAndCuts rounds the first LP solution of every node. The cuts get the first node of a plunge,
// and so do the costly heuristics, which also get a node of a plunge that takes long.
func (l *nodeLoop) runHeuristicsAndCuts(n *tree.Node) verdict {
	if l.passes > 0 {
		return proceed
	}
	changed := l.primal.round(l.fractional)
	first := l.Tree.StartsPlunge() && n.Depth > 0
	if first || l.Budget.Work() >= l.heuristicsDue {
		changed = l.primal.run(heuristics.InTree) || changed
		l.heuristicsDue = l.Budget.Work() + heuristicsInterval
	}
	if first {
		changed = l.separate() || changed
	}
	changed = l.primal.improveIncumbent() || changed
	if changed {
		return resolve
	}
	return proceed
}

// separate runs a round of cuts if they are within their share of the work, and reports whether it did.
func (l *nodeLoop) separate() bool {
	before := l.Budget.Work()
	if !l.separates || !l.cutPolicy.Allows(l.Params.Cuts.NodeWorkShare, before) {
		return false
	}
	status := l.learner.SolveLP(0)
	if status == mip.Optimal {
		bound, gain := l.lp.Estimate(), 0.0
		added := l.separation.AtNode()
		if added > 0 {
			l.learner.SolveLP(0)
			gain = max(l.lp.Estimate()-bound, 0) / l.Incumbent.GapAbove(bound)
		}
		l.cutPolicy.NoteRound(gain)
	}
	l.cutPolicy.Charge(l.Budget.Work() - before)
	return true
}

func (l *nodeLoop) bisectIfStuck(n *tree.Node) verdict {
	if l.passes <= basePasses+len(l.Problem.Integers) {
		return proceed
	}
	children := l.branching.BlindChildren(n, branch.Bisect(l.domain, l.lp.Adjusted(), l.fractional))
	return l.open(n, children[:])
}

// fixByReducedCosts tightens the integers that cannot move far without passing the cutoff.
func (l *nodeLoop) fixByReducedCosts(n *tree.Node) verdict {
	if !l.Params.Skips(params.ReducedCosts) && !math.IsInf(l.Incumbent.Strict, 1) {
		l.reducedCosts.Calls++
		// The node keeps them, and takes less room for all at once.
		l.fixings = l.fixings[:0]
		l.lp.FixByReducedCosts(l.Incumbent.Strict, func(b domain.Bound) { l.fixings = append(l.fixings, b) })
		l.reducedCosts.Found += int64(len(l.fixings))
		l.path.Impose(l.fixings...)
		l.observer.Tightened(n, "reduced-cost fixing")
	}
	feasible := l.learner.Propagate()
	if !feasible {
		return infeasible
	}
	return proceed
}

func (l *nodeLoop) branch(n *tree.Node) verdict {
	candidate, chosen := l.branching.Choose(n, l.fractional, l.halves != nil && l.halves.Leads())
	if !chosen {
		return resolve
	}
	if l.halves != nil {
		l.halves.NotePasses(l.passes)
		if halves := l.halves.Choose(candidate, l.fractional); halves != nil {
			n.Estimate = l.branching.Estimate(l.fractional)
			return l.openWith(n, halves, l.warmStartToKeep())
		}
	}
	children := l.branching.Children(n, candidate, l.fractional, l.warmStartToKeep())
	return l.open(n, children[:])
}

// exclude removes from the node in hand a branch whose bound is past the cutoff.
func (l *nodeLoop) exclude(b domain.Bound, bound float64) {
	l.Incumbent.Concede(bound)
	l.observer.Excluded(l.current, b, bound)
	l.path.Impose(l.domain.Opposite(b))
}

func (l *nodeLoop) pruneInfeasible(n *tree.Node) {
	if n.Distance > 0 {
		l.Pseudocosts.ObserveCutoff(n.Branch)
	}
	n.Bound = math.Inf(1)
	l.prune(n)
}
