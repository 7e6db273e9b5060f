package search

import (
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Callbacks are the caller's own separator and heuristic. Either may be nil.
type Callbacks struct {
	Cuts      func(x []float64) []mip.Row
	Heuristic func(x []float64) []float64
	// Cols counts the caller's columns. Extend gives a point of those the columns that a rewriting has added.
	Cols   int
	Extend func(x []float64) []float64
}

// runCallbacks shows the callbacks the LP's solution. It returns the number of cuts that they have added, and whether there is a new incumbent.
func (p *parts) runCallbacks() (added int, improved bool) {
	c := p.Callbacks
	if c == nil {
		return 0, false
	}
	timer := p.Stats.Timer(stats.Callbacks)
	defer p.Stats.Resume(p.Stats.Start(timer))
	x, err := p.Stage.Postsolve(p.lp.Adjusted())
	if err != nil {
		p.Budget.Fail(err)
		return 0, false
	}
	p.Budget.Own.Work += int64(p.Store.Model.NumNonzeros())
	if c.Cuts != nil {
		added = p.addCallersCuts(c.Cuts(slices.Clone(x[:c.Cols])))
		timer.Found += int64(added)
	}
	if c.Heuristic != nil {
		improved = p.takeCallersSolution(c.Heuristic(slices.Clone(x[:c.Cols])))
	}
	if improved {
		timer.Found++
	}
	return added, improved
}

// addCallersCuts adds the sides that the LP's solution violates. It drops those that presolve's records cannot express.
func (p *parts) addCallersCuts(rows []mip.Row) int {
	var cuts []*relax.Cut
	for _, row := range rows {
		if err := constraint.ValidateRow(row, p.Callbacks.Cols); err != nil {
			p.Budget.Fail(fmt.Errorf("cut %q: %w", row.Name, err))
			return 0
		}
		cuts = append(cuts, sidesOf(row)...)
	}
	x, tolerance := p.lp.Adjusted(), p.Problem.Tolerances.Feasibility
	cuts = slices.DeleteFunc(p.Stage.ForwardCuts(cuts), func(cut *relax.Cut) bool {
		return !(sparse.Dot(cut.Index, cut.Value, x) > cut.Side+tolerance)
	})
	for _, cut := range cuts {
		p.observer.Cut(cut, "the callback")
	}
	p.Budget.Fail(p.lp.AddCuts(cuts))
	return len(cuts)
}

// sidesOf returns a cut for each finite side of a row.
func sidesOf(row mip.Row) (cuts []*relax.Cut) {
	terms := slices.Clone(row.Terms)
	slices.SortStableFunc(terms, func(a, b mip.Term) int { return int(a.Var - b.Var) })
	for k, side := range [...]float64{row.Upper, -row.Lower} {
		sign, cut := float64(1-2*k), &relax.Cut{Side: side}
		for _, term := range terms {
			if last := len(cut.Index) - 1; last >= 0 && cut.Index[last] == int32(term.Var) {
				cut.Value[last] += sign * term.Coef
			} else {
				cut.Index, cut.Value = append(cut.Index, int32(term.Var)), append(cut.Value, sign*term.Coef)
			}
		}
		if math.Abs(side) < mip.Infinity {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func (p *parts) takeCallersSolution(x []float64) (improved bool) {
	switch c := p.Callbacks; {
	case x == nil:
		return false
	case len(x) != c.Cols:
		p.Budget.Fail(fmt.Errorf("the heuristic has returned %d values for %d columns", len(x), c.Cols))
		return false
	case slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) < mip.Infinity) }):
		return false
	}
	before := p.Store.Best.Objective
	p.Store.Consider(p.Callbacks.Extend(x), stats.Callbacks)
	improved = p.Store.Best.Objective < before
	if improved {
		p.Incumbent.Follow(p.Stage.Presolved(p.Store.Best.Values))
		p.primal.found(stats.Callbacks)
	}
	return improved
}
