package cuts

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
)

const (
	// probingEffort is the work for each nonzero that a round gives to probing.
	probingEffort = 50
	// maxImplications caps what is stored of one probe.
	maxImplications = 500
)

// Prober tries both values of each fractional binary once, for the implications that the separators need.
type Prober struct {
	problem     *problem.Problem
	domain      *domain.Domain
	pseudocosts *pseudocost.Table
	probed      []bool
}

// NewProber returns a prober that has tried no column.
func NewProber(p *problem.Problem, d *domain.Domain, pseudocosts *pseudocost.Table) *Prober {
	return &Prober{p, d, pseudocosts, make([]bool, p.NumCols())}
}

// Probe tries the columns that are fractional at x, and returns how many it fixed. The domain must be at depth 0.
func (p *Prober) Probe(ctx context.Context, x []float64, fractional []int32) (fixed int) {
	d := p.domain
	limit := d.Work + min(probingEffort*int64(p.problem.NumNonzeros()), p.problem.Allowance(probingEffort))
	for _, j := range fractional {
		if d.Work > limit || d.Failed() || ctx.Err() != nil {
			break
		}
		if p.probed[j] || !d.Binary(j) {
			continue
		}
		p.probed[j] = true
		feasible := p.try(clique.Of(j, true), x) && p.try(clique.Of(j, false), x)
		if !feasible {
			fixed++
		}
	}
	return fixed
}

// try stores what a literal implies, or makes it false if it cannot hold. It reports whether it can.
func (p *Prober) try(l clique.Literal, x []float64) bool {
	d := p.domain
	d.Decide(problem.BoundOf(l))
	feasible := d.Propagate()
	if !feasible {
		d.Backtrack(0)
		d.Tighten(problem.BoundOf(l.Not()))
		d.Propagate()
		return false
	}
	p.pseudocosts.ObserveInferences(problem.BoundOf(l), len(d.Trail())-1)
	kept := 0
	for _, step := range d.Trail()[1:] {
		// Only an implication that the LP's solution does not yet meet can give a cut soon.
		if kept < maxImplications && (!d.Binary(step.Col) || !step.Admits(x, p.problem.Tolerances.Feasibility)) {
			p.problem.AddImplication(d, l, step.Bound)
			kept++
		}
	}
	d.Backtrack(0)
	return true
}
