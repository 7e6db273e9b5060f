package heuristics

import (
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// pausedWeight is what a dive that has settled all of its fractions adds to its promise, as a multiple of that.
const pausedWeight = 8

// pausedDive is where a dive stood when its work ran out. Its next call goes on from there, at whatever node.
type pausedDive struct {
	problem *problem.Problem
	bounds  []domain.Bound
	start   *relax.Start
	// It began with so many fractions, and was rid of the share settled.
	fractions int
	settled   float64
}

// pause keeps a dive that was getting on when its work ran out, if any solution would be a gain.
func (d *dive) pause(hc *Context) {
	if hc.allowance() > 0 || len(d.steps) == 0 || d.settled() < stuckShare || hc.timing != InTurn || hc.Gap() < wideGap {
		return
	}
	d.paused = &pausedDive{problem: hc.Problem, bounds: localBounds(hc), start: d.start, fractions: d.first, settled: d.settled()}
}

// localBounds returns the bounds of integers that are tighter than at the root.
func localBounds(hc *Context) (bounds []domain.Bound) {
	d := hc.Domain
	for _, j := range hc.Problem.Integers {
		if d.Lower[j] > d.RootLower[j] {
			bounds = append(bounds, domain.Bound{Col: j, Value: d.Lower[j]})
		}
		if d.Upper[j] < d.RootUpper[j] {
			bounds = append(bounds, domain.Bound{Col: j, Upper: true, Value: d.Upper[j]})
		}
	}
	return bounds
}

// resume imposes those bounds of a paused dive that the node allows, and reports whether the LP has an optimum.
func (d *dive) resume(hc *Context) bool {
	p := d.paused
	if d.paused = nil; p == nil || p.problem != hc.Problem {
		return true
	}
	for _, b := range p.bounds {
		if !hc.Domain.Holds(b) && !hc.Domain.Holds(hc.Domain.Opposite(b)) {
			hc.try(b)
		}
	}
	d.first, d.fewest = p.fractions, p.fractions
	return hc.LP.ResumeOverRows(p.start) == nil && hc.SolveLP(hc.iterationLimit()) == mip.Optimal
}

// prospect multiplies the promise of a heuristic: a paused dive has less left to do than a new one.
func (e *Entry) prospect(hc *Context) float64 {
	if d, dives := e.heuristic.(*dive); dives && d.paused != nil && hc.Gap() >= wideGap {
		return 1 + pausedWeight*d.paused.settled
	}
	return 1
}
