// Package heuristics looks for good solutions without proving anything about them.
package heuristics

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

// Heuristic is one way to look. Run leaves the domain and the LP's solution as it found them.
type Heuristic interface {
	Run(ctx context.Context, hc *Context)
}

// Host is the search that a heuristic works for.
type Host interface {
	// Offer hands in a point that seems feasible, and reports whether it is the new incumbent.
	Offer(x []float64) bool
	// Incumbent returns the best point in this model's columns, or nil.
	Incumbent() []float64
	// Cutoff is the objective above which a solution is of no use.
	Cutoff() float64
	// Gap returns the distance from the bound to the cutoff, relative to the larger of them: at most 1.
	Gap() float64
	// GapSize returns that distance itself, but at most the size of the objective.
	GapSize() float64
	// Propagate and SolveLP learn from a dead end before they report it.
	Propagate() bool
	SolveLP(iterations int) mip.Status
	// SolveWithin searches a part of the problem for at most so much work, offers what it finds,
	// and reports whether it searched all of it. The part may have more rows, and other costs or none.
	SolveWithin(part *mip.Model, work int64) bool
	// Work returns all the work that the search has done, heuristics included.
	Work() int64
	// WorkLeft guesses the work that the tree has still to do. That may be infinite.
	WorkLeft() float64
	// Pace keeps the thread in step with any others. LPs do that by themselves.
	Pace()
	// Allow limits the LPs that follow to so much work in all, or with 0 lifts the limit.
	Allow(work int64)
	// Allowed returns the most work for a step that starts now, or 0 for no limit.
	Allowed() int64
}

// Context is what a heuristic works with.
type Context struct {
	Host
	Params      *params.Set
	Problem     *problem.Problem
	Domain      *domain.Domain
	LP          *relax.Relaxation
	Pseudocosts *pseudocost.Table
	Random      *rand.Rand
	// Guide is nil unless the LP is amid a solve, and must be left alone.
	Guide *Guide
	// Unsolved has the heuristics for a first solution run in spite of the incumbent.
	Unsolved bool
	Parents  Parents
	// OwnWork counts what the heuristics do outside the domain, the LP and sub-MIPs.
	OwnWork int64

	// unfinished, unless nil, is the LP solution of a dive that got far, but not to a solution.
	unfinished []float64
	timing     Timing
	limit      int64
	point      []float64
	fractional []int32
}

// Guide is an approximate solution of the relaxation. It need not be feasible.
type Guide struct{ Values, ReducedCosts []float64 }

// values returns those of the LP's solution, or of what stands in for it.
func (hc *Context) values() []float64 {
	if hc.Guide != nil {
		return hc.Guide.Values
	}
	return hc.LP.Adjusted()
}

func (hc *Context) reducedCosts() []float64 {
	if hc.Guide != nil {
		return hc.Guide.ReducedCosts
	}
	return hc.LP.ReducedCosts()
}

// allowance returns the work that the running heuristic has left.
func (hc *Context) allowance() int64 { return hc.limit - hc.Work() }

func (hc *Context) spent(ctx context.Context) bool { return hc.allowance() <= 0 || ctx.Err() != nil }

// saveState lets a heuristic change the domain and the LP until it calls the returned function.
func (hc *Context) saveState() (restore func()) {
	depth := hc.Domain.Depth()
	hc.Domain.Open()
	if hc.Guide != nil {
		return func() { hc.Domain.Backtrack(depth) }
	}
	hc.LP.Save()
	return func() {
		hc.Domain.Backtrack(depth)
		hc.LP.Restore()
		hc.LP.Release()
	}
}

// try imposes b at a new depth, and takes it back if it fails.
func (hc *Context) try(b domain.Bound) bool {
	hc.Domain.Decide(b)
	return hc.holds()
}

// tryFixing is try for x[j] = v.
func (hc *Context) tryFixing(j int32, v float64) bool {
	hc.Domain.Open()
	hc.Domain.Fix(j, v)
	return hc.holds()
}

func (hc *Context) holds() bool {
	if hc.Propagate() {
		return true
	}
	hc.Domain.Backtrack(hc.Domain.Depth() - 1)
	return false
}

// clamp returns the integer nearest to v within the current bounds of column j.
func (hc *Context) clamp(j int32, v float64) float64 {
	return min(max(math.Round(v), hc.Domain.Lower[j]), hc.Domain.Upper[j])
}

// shuffledIntegers returns the integer columns that are free at depth 0, in random order.
func (hc *Context) shuffledIntegers() []int32 {
	var columns []int32
	for _, j := range hc.Problem.Integers {
		if hc.Domain.RootLower[j] < hc.Domain.RootUpper[j] {
			columns = append(columns, j)
		}
	}
	hc.Random.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
	hc.OwnWork += 10 * int64(len(columns))
	return columns
}
