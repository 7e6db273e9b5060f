package search

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/cdcl"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
)

const (
	// A turn takes at least leastClauseTurn for each nonzero, since it starts from the root.
	leastClauseTurn = 300
	// The clauses keep up with the LP while their bound trails by at most one step, or by this share of the gap and of what the LP has gained.
	keepsUp = 0.1
	// They get their whole share if the tree has hopelessTree times the work so far still to come.
	hopelessTree = 30
	// They keep stalledShare of it while the first LP has yet to say how far they trail. They fall towards that
	// while they bring nothing, halfway in stalledWork.
	stalledShare, stalledWork = 0.25, work.Unit
	// They give up after so many points in a row that bring no incumbent: the LP or a constraint knows more than they do.
	maxFalsePoints = 3
	// They take the tree's nogoods of up to maxHeard bounds.
	maxHeard = 6
)

// clauseProver takes turns with the LP, and tries to end the search by clause learning alone. One solver
// looks for ever better points until none is left; another raises a bound by cores. They share bounds, short nogoods and points with the tree.
type clauseProver struct {
	*parts
	descent *cdcl.Solver
	cores   *cdcl.Cores
	// aim is the objective of the incumbent that descent starts from, and builtAt the cutoff of the last try to build them.
	aim, builtAt float64
	bound        float64
	// trivial is the bound that the columns' own bounds give.
	trivial float64

	// credit is the work that they have earned up to counted.
	credit  float64
	counted int64
	// fruitless is their work since they last moved a bound.
	fruitless   int64
	turns       int
	falsePoints int
}

func newClauseProver(p *parts) *clauseProver {
	return &clauseProver{parts: p, builtAt: math.NaN(), aim: math.Inf(1), bound: math.Inf(-1), counted: p.Budget.Work()}
}

// turn spends what the other work has earned, and reports whether it did.
func (c *clauseProver) turn() bool {
	c.credit += c.share() * float64(c.Budget.Work()-c.counted)
	c.counted = c.Budget.Work()
	if c.credit <= 0 || c.falsePoints >= maxFalsePoints || c.Budget.Exhausted() || c.learner.Infeasible() {
		return false
	}
	timer := c.Stats.Timer(params.ClauseProof)
	defer c.Stats.Resume(c.Stats.Start(timer))
	before, cutoff, bound := c.counted, c.Incumbent.Cutoff, c.Store.Bound
	if c.build() {
		c.search(max(int64(c.credit), c.Problem.Allowance(leastClauseTurn)))
	}
	c.counted = c.Budget.Work()
	c.credit = min(c.credit-float64(c.counted-before), 0)
	c.fruitless += c.counted - before
	if c.Incumbent.Cutoff < cutoff || c.Store.Bound > bound || c.learner.Infeasible() {
		timer.Found++
		c.fruitless = 0
	}
	return true
}

// share returns the part of the other work that the clauses earn. It is large where they know as much as the LP, and the tree gets nowhere.
func (c *clauseProver) share() float64 {
	p, spent := &c.Params.Clauses, c.Budget.Work()
	left := c.primal.WorkLeft()
	lattice, bound := c.Incumbent.Lattice, c.Store.Bound
	if c.turns == 0 || c.lp.HasIterate() || lattice.Ceil(c.bound) < bound-max(keepsUp*min(c.Incumbent.GapAbove(bound), bound-c.trivial), lattice.Step) {
		return p.LeastShare
	}
	share := stalledShare
	if !math.IsInf(c.History.uncutBound, 1) {
		share += (1 - stalledShare) / (1 + float64(c.fruitless)/stalledWork)
	}
	return max(p.LeastShare, p.Share*min(left/float64(spent)/hopelessTree, share))
}

// build makes the solvers, and reports whether there are any. A range that is too wide for them may shrink with the cutoff.
func (c *clauseProver) build() bool {
	if c.descent != nil || c.builtAt == c.Incumbent.Strict {
		return c.descent != nil
	}
	c.builtAt = c.Incumbent.Strict
	lower, upper := c.domain.RootLower, c.domain.RootUpper
	c.Budget.Own.Work += c.Problem.Size()
	if !cdcl.CanProve(c.Problem, lower, upper) || !c.Memory.Fits(Footprint(c.Problem.Model)) {
		return false
	}
	c.descent = cdcl.New(c.Problem, lower, upper)
	if problem.HasCosts(c.Problem.Model) {
		c.cores = cdcl.NewCores(cdcl.New(c.Problem, lower, upper), c.Problem.Cost)
		c.trivial = c.cores.Bound()
	} else {
		c.bound, c.trivial = c.Problem.Offset, c.Problem.Offset
	}
	c.Budget.Own.Work += int64(2 * cdcl.Ticks * float64(c.descent.Work))
	return true
}

// search gives one of the solvers so much work, and passes on what it has learnt.
func (c *clauseProver) search(ticks int64) {
	if left := c.Budget.Left(); left > 0 {
		ticks = min(ticks, left)
	}
	solver, step := c.descent, c.descend
	if c.turns++; c.cores != nil && !c.cores.Done && c.turns%2 == 1 {
		solver, step = c.cores.Solver, c.findCores
	}
	charged, limit := solver.Work, solver.Work+int64(float64(ticks)/cdcl.Ticks)+1
	charge := func() {
		c.Budget.Own.Work, charged = c.Budget.Own.Work+int64(cdcl.Ticks*float64(solver.Work-charged)), solver.Work
	}
	solver.Polled = func() {
		charge()
		c.Budget.Pace()
	}
	solver.Restrict(c.domain.RootLower, c.domain.RootUpper)
	outcome := step(limit)
	for outcome == cdcl.Found && c.falsePoints < maxFalsePoints {
		outcome = step(limit)
	}
	c.passOn(solver, outcome == cdcl.Exhausted)
	charge()
	switch {
	case outcome == cdcl.Exhausted:
		c.close(math.Inf(1))
	case c.Incumbent.Prunes(c.bound):
		c.close(c.bound)
	default:
		c.Incumbent.RaiseBound(c.bound)
	}
}

// passOn gives the tree the bounds and short nogoods that a solver has learnt.
func (c *clauseProver) passOn(solver *cdcl.Solver, exhausted bool) {
	deductions, nogoods := solver.Deductions(c.domain.RootLower, c.domain.RootUpper), solver.Export()
	if ceiling := c.ceiling(); ceiling < c.Incumbent.Strict && (deductions != nil || nogoods != nil || exhausted) {
		c.Incumbent.Concede(ceiling)
	}
	c.learner.AddRootBounds(deductions...)
	for _, b := range deductions {
		c.sendNogood([]domain.Bound{c.domain.Opposite(b)})
	}
	for _, bounds := range nogoods {
		c.observer.Nogood(bounds)
		c.learner.AddNogood(bounds)
		c.sendNogood(bounds)
	}
}

// hear takes a nogood of the tree's. c may be nil, and must not be amid its turn.
func (c *clauseProver) hear(bounds []domain.Bound) {
	if c == nil || c.descent == nil || len(bounds) > maxHeard {
		return
	}
	c.descent.Import(bounds)
	if c.cores != nil {
		c.cores.Import(bounds)
	}
}

// ceiling is the most objective that is searched for. Without steps in the objective, only the gap keeps the incumbent itself out.
func (c *clauseProver) ceiling() float64 {
	if c.Incumbent.Lattice.Step > 0 {
		return c.Incumbent.Strict
	}
	return c.Incumbent.Cutoff
}

func (c *clauseProver) close(bound float64) {
	c.observer.Pruned(&tree.Node{Bound: bound})
	c.Incumbent.Concede(bound)
	c.learner.SetInfeasible()
	c.learner.AddRootBounds()
}

func (c *clauseProver) descend(limit int64) cdcl.Outcome {
	if best := c.Store.Best.Objective; best < c.aim && c.Incumbent.Point != nil {
		c.aim = best
		c.descent.Aim(c.Incumbent.Point)
	}
	c.descent.Cap(c.ceiling())
	outcome := c.descent.Search(c.Budget.Context, nil, cdcl.Limits{Work: limit, Conflicts: math.MaxInt32})
	if outcome == cdcl.Found {
		if c.falsePoints++; c.offer(c.descent.Point()) {
			c.falsePoints = 0
		}
	}
	return outcome
}

func (c *clauseProver) findCores(limit int64) cdcl.Outcome {
	if ceiling := c.ceiling(); !math.IsInf(ceiling, 1) {
		c.cores.Harden(ceiling)
	}
	outcome := c.cores.Run(c.Budget.Context, limit)
	if outcome == cdcl.Found {
		c.offer(c.cores.Point())
	}
	c.bound = max(c.bound, c.cores.Bound())
	return outcome
}

// offer completes a point, and reports whether it is the new incumbent.
func (c *clauseProver) offer(x []float64) bool {
	p := c.Problem
	if slices.Contains(p.Integral, false) {
		completion := heuristics.Complete(c.Budget.Context, p.Model, x, p.Tolerances, c.Budget.Left())
		x, c.Budget.Own.Work = completion.Values, c.Budget.Own.Work+completion.Work
	}
	return x != nil && c.primal.Offer(x)
}
