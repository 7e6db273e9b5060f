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
	"github.com/whittle/whittle/mip"
)

// Heuristic is one way to look. Run leaves the domain and the LP's solution as it found them.
type Heuristic interface {
	Run(ctx context.Context, w *Workshop)
}

// Host is the search that a heuristic works for.
type Host interface {
	// Offer hands in a point that seems feasible, and reports whether it is the new incumbent.
	Offer(x []float64) bool
	// Incumbent returns the best point in this model's columns, or nil.
	Incumbent() []float64
	// Cutoff is the objective above which a solution is of no use.
	Cutoff() float64
	// Propagate and SolveLP learn from a dead end before they report it.
	Propagate() bool
	SolveLP(iterations int) mip.Status
	// SolveWithin searches a part of the problem for at most so much work, offers what it finds,
	// and reports whether it searched all of it. If the part has no costs, any point of it will do.
	SolveWithin(part *mip.Model, work int64) bool
	// Work returns all the work that the search has done, heuristics included.
	Work() int64
}

// Workshop is what a heuristic works with.
type Workshop struct {
	Host
	Problem *problem.Problem
	Domain  *domain.Domain
	LP      *relax.Relaxation
	Costs   *pseudocost.Table
	Random  *rand.Rand
	// OwnWork counts what the heuristics do outside the domain, the LP and sub-MIPs.
	OwnWork int64

	moment     Moment
	limit      int64
	point      []float64
	fractional []int32
}

// allowance returns the work that the running heuristic has left.
func (w *Workshop) allowance() int64 { return w.limit - w.Work() }

func (w *Workshop) spent(ctx context.Context) bool { return w.allowance() <= 0 || ctx.Err() != nil }

// borrow lends out the domain and the LP until the returned function is called.
func (w *Workshop) borrow() (giveBack func()) {
	depth := w.Domain.Depth()
	w.LP.Save()
	w.Domain.Open()
	return func() {
		w.Domain.Backtrack(depth)
		w.LP.Restore()
		w.LP.Release()
	}
}

// try imposes b at a new depth, and takes it back if it fails.
func (w *Workshop) try(b domain.Bound) bool {
	w.Domain.Decide(b)
	return w.holds()
}

// tryFixing is try for x[j] = v.
func (w *Workshop) tryFixing(j int32, v float64) bool {
	w.Domain.Open()
	w.Domain.Fix(j, v)
	return w.holds()
}

func (w *Workshop) holds() bool {
	if w.Propagate() {
		return true
	}
	w.Domain.Backtrack(w.Domain.Depth() - 1)
	return false
}

// clamp returns the whole number nearest to v within the current bounds of column j.
func (w *Workshop) clamp(j int32, v float64) float64 {
	return min(max(math.Round(v), w.Domain.Lower[j]), w.Domain.Upper[j])
}

// shuffledIntegers returns the integer columns that are free at depth 0, in random order.
func (w *Workshop) shuffledIntegers() []int32 {
	var columns []int32
	for _, j := range w.Problem.Integers {
		if w.Domain.RootLower[j] < w.Domain.RootUpper[j] {
			columns = append(columns, j)
		}
	}
	w.Random.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
	w.OwnWork += 10 * int64(len(columns))
	return columns
}
