package cdcl

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// A search under assumptions that takes stratumConflicts gets more of them, which should make it fail sooner.
	stratumConflicts = 2000
	// A try to leave an assumption out of a core, or to raise a term further, gets trialConflicts.
	trialConflicts = 30
	// A core is shrunk only up to maxShrunk assumptions.
	maxShrunk = 200
	// A stratum holds the weights from the heaviest down to stratumShare of it.
	stratumShare = 0.5
)

// Cores bounds the objective from below (Morgado, Dodaro and Marques-Silva, "Core-guided MaxSAT with soft cardinality
// constraints", 2014). It assumes each term at its least. If some cannot all be, their sum is at least 1: a new
// column stands for that sum, and takes over the least of their weights. Heavy terms are assumed first.
type Cores struct {
	*Solver
	// At every point, the objective is at least constant + Σ weight·(view - base).
	constant safe.Sum
	terms    []costTerm
	termOf   map[view]int
	// The terms before active are assumed, if their weight is at least stratum. The others wait until no core is left among those.
	active  int
	stratum float64
	// Done is set once there is no core to find.
	Done bool

	assumed []literal
}

type costTerm struct {
	view         view
	base, weight float64
}

// NewCores takes over a solver that has not searched, for the costs of its problem.
func NewCores(s *Solver, costs []float64) *Cores {
	c := &Cores{Solver: s, constant: safe.Of(s.offset), termOf: map[view]int{}, stratum: math.Inf(1)}
	for j, cost := range costs {
		v := view(2 * j)
		if cost < 0 {
			v++
		}
		if cost != 0 {
			c.addTerm(v, math.Abs(cost))
			c.constant.AddProduct(math.Abs(cost), s.trail.lower[v])
		}
		s.phase[j] = -cost * largestInteger
	}
	c.active = len(c.terms)
	c.assumeMore()
	return c
}

func (c *Cores) addTerm(v view, weight float64) {
	c.termOf[v] = len(c.terms)
	c.terms = append(c.terms, costTerm{v, c.trail.lower[v], weight})
}

// Bound returns one on the objective of all points that are left.
func (c *Cores) Bound() float64 {
	c.backtrack(0)
	bound := c.constant
	for _, t := range c.terms {
		if least := c.trail.lower[t.view]; least != t.base {
			bound.AddProduct(t.weight, safe.AddDown(least, -t.base))
		}
	}
	c.Work += int64(2 * len(c.terms))
	return bound.Lower()
}

// Harden keeps each term from rising so far that the bound would pass a ceiling.
func (c *Cores) Harden(ceiling float64) {
	room := safe.AddUp(ceiling, -c.Bound())
	c.failed = c.failed || room < 0
	for _, t := range c.terms {
		if t.weight > 0 && c.trail.integer[t.view>>1] && !c.failed {
			c.restrict(t.view^1, -c.trail.lower[t.view]-math.Floor(safe.DivUp(room, t.weight)))
		}
	}
}

// Run looks for cores until it finds a point, or the solver's work reaches a limit.
func (c *Cores) Run(ctx context.Context, limit int64) Outcome {
	for !c.Done && c.Work < limit && ctx.Err() == nil {
		if !c.settle() {
			return Exhausted
		}
		began := c.conflicts
		switch outcome := c.search(ctx, c.assume(), Limits{limit, stratumConflicts}); {
		case outcome == Refuted:
			c.relax(ctx, c.shrink(ctx, slices.Clone(c.analysis.core), limit), limit)
		case outcome == Found:
			c.Done = !c.assumeMore()
			return Found
		case outcome == Exhausted:
			return Exhausted
		case c.conflicts-began >= stratumConflicts:
			c.assumeMore()
		}
	}
	return Undecided
}

func (c *Cores) canRise(t costTerm) bool {
	return t.weight > 0 && c.trail.integer[t.view>>1] && c.trail.width(t.view) > 0
}

// atMost returns the literal that a view rises by at most so much.
func (c *Cores) atMost(v view, rise float64) literal {
	return literal{v ^ 1, int32(-c.trail.lower[v] - rise)}
}

func (c *Cores) assume() []literal {
	c.assumed = c.assumed[:0]
	for _, t := range c.terms[:c.active] {
		if t.weight >= c.stratum && c.canRise(t) {
			c.assumed = append(c.assumed, c.atMost(t.view, 0))
		}
	}
	c.Work += int64(2 * c.active)
	return c.assumed
}

// assumeMore takes in the sums that wait, or else the next stratum. It reports whether there was either.
func (c *Cores) assumeMore() bool {
	if c.active < len(c.terms) {
		c.active = len(c.terms)
		return true
	}
	heaviest := 0.0
	for _, t := range c.terms {
		if t.weight < c.stratum && c.trail.integer[t.view>>1] {
			heaviest = max(heaviest, t.weight)
		}
	}
	c.stratum = stratumShare * heaviest
	return heaviest > 0
}

// shrink leaves out of a core each assumption without which a short search still refutes the rest.
func (c *Cores) shrink(ctx context.Context, core []literal, limit int64) []literal {
	for needed := 0; needed < len(core) && 1 < len(core) && len(core) <= maxShrunk && c.Work < limit; {
		rest := slices.Delete(slices.Clone(core), needed, needed+1)
		if c.search(ctx, rest, Limits{limit, trialConflicts}) != Refuted {
			needed++
			continue
		}
		unused := func(l literal) bool { return !slices.Contains(c.analysis.core, l) }
		needed = len(slices.DeleteFunc(core[:needed], unused))
		core = slices.DeleteFunc(rest, unused)
		c.Work += int64(len(core) * len(core))
	}
	return core
}

// relax moves the least weight of a core's terms to their sum.
func (c *Cores) relax(ctx context.Context, core []literal, limit int64) {
	if !c.settle() {
		return
	}
	if len(core) == 1 {
		c.exhaust(ctx, core[0].view^1, limit)
		return
	}
	views, weight, width := make([]view, len(core)), math.Inf(1), 0.0
	for k, l := range core {
		if c.trail.fails(l) {
			return // the bound has risen by itself, and the core says nothing more
		}
		views[k] = l.view ^ 1
		weight, width = min(weight, c.terms[c.termOf[views[k]]].weight), width+c.trail.width(views[k])
	}
	if width > largestInteger {
		c.Done = true
		return
	}
	for _, v := range views {
		t := &c.terms[c.termOf[v]]
		c.constant.AddProduct(weight, c.trail.lower[v]-t.base)
		t.weight = safe.AddDown(t.weight, -weight)
	}
	sum := c.addSum(views)
	c.addTerm(sum, weight)
	c.restrict(sum, 1)
	c.exhaust(ctx, sum, limit)
}

// addSum returns a view that is at least the rise of some others above their lower bounds. It is the root
// of a tree of sums of two, whose bounds make short nogoods.
func (c *Cores) addSum(views []view) view {
	if len(views) == 1 {
		return views[0]
	}
	t := &c.trail
	a, b := c.addSum(views[:len(views)/2]), c.addSum(views[len(views)/2:])
	sum := c.addColumn(t.width(a) + t.width(b))
	signOf := func(v view) float64 { return float64(1 - 2*(v&1)) }
	l := loader{Solver: c.Solver}
	l.addRow([]int32{a >> 1, b >> 1, sum >> 1}, []float64{signOf(a), signOf(b), -1}, 1, t.lower[a]+t.lower[b])
	c.Work += 3 * loadWork
	return sum
}

// exhaust raises a term's lower bound by growing steps, as long as short searches refute them.
func (c *Cores) exhaust(ctx context.Context, v view, limit int64) {
	for rise := 0.0; c.settle() && rise < c.trail.width(v); rise = 2*rise + 1 {
		if c.search(ctx, []literal{c.atMost(v, rise)}, Limits{limit, trialConflicts}) != Refuted {
			return
		}
	}
}
