package solutions

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
)

// guessedGap stands in for the relative gap while there is no incumbent.
const guessedGap = 0.1

// Tracker follows the incumbent of a [Store] in the columns of one presolved problem, and keeps its cutoffs.
type Tracker struct {
	Cutoffs
	// Point is the presolved incumbent, or nil.
	Point []float64
	// Moved, unless nil, is called whenever the cutoffs may have moved.
	Moved func()

	store     *Store
	problem   *problem.Problem
	postsolve func([]float64) ([]float64, error)
}

// NewTracker returns a tracker for a problem, whose points postsolve maps to the store's model.
func NewTracker(store *Store, p *problem.Problem, point []float64, postsolve func([]float64) ([]float64, error)) *Tracker {
	t := &Tracker{store: store, problem: p, postsolve: postsolve}
	t.Follow(point)
	return t
}

// Follow takes point as the presolved form of the store's incumbent.
func (t *Tracker) Follow(point []float64) {
	s := t.store
	t.Point, t.Cutoffs = point, s.Gap.Cutoffs(s.Best, t.problem.Lattice, s.SearchCeiling())
	s.Conceded = min(s.Conceded, t.Removed)
	if t.Moved != nil {
		t.Moved()
	}
}

// Offer hands the store the solution that a point of the problem stands for, and reports whether it is the new incumbent.
func (t *Tracker) Offer(x []float64, source string) bool {
	s := t.store
	if s.full {
		return false
	}
	x = slices.Clone(x)
	RoundIntegers(t.problem.Model, x)
	s.budget.Own.Work += int64(s.Model.NumNonzeros())
	original, err := t.postsolve(x)
	if err != nil {
		s.budget.Fail(err)
		return false
	}
	before, margin := s.Best.Objective, s.CeilingMargin
	s.Consider(original, source)
	if s.Best.Objective < before {
		t.Follow(x)
	} else if s.CeilingMargin < margin {
		t.Follow(t.Point)
	}
	return s.Best.Objective < before
}

// Prunes reports whether a bound closes a node.
func (t *Tracker) Prunes(bound float64) bool { return bound > t.Cutoff || math.IsInf(bound, 1) }

// RaiseBound notes a bound on all that is still to be searched.
func (t *Tracker) RaiseBound(bound float64) {
	t.store.Bound = max(t.store.Bound, t.Lattice.Ceil(bound))
}

// Concede notes the bound of something that is left out, since a solution within the gap may lie there.
func (t *Tracker) Concede(bound float64) {
	if s := t.store; bound < s.Conceded {
		s.Conceded = min(s.Conceded, t.Lattice.Ceil(bound))
	}
}

// Lose notes the bound of something that floating point cannot decide.
func (t *Tracker) Lose(bound float64) { t.store.Lost = min(t.store.Lost, t.Lattice.Ceil(bound)) }

// Negligible is [Store.Negligible].
func (t *Tracker) Negligible(objective float64) float64 { return t.store.Negligible(objective) }

// GapAbove returns how far a bound has still to rise, or a guess while there is no incumbent.
func (t *Tracker) GapAbove(bound float64) float64 {
	gap := t.Cutoff - bound
	if math.IsInf(gap, 1) {
		gap = GuessGap(bound)
	}
	return max(gap, t.Negligible(bound))
}

// GuessGap returns a likely distance from a bound to the optimum.
func GuessGap(bound float64) float64 { return guessedGap * math.Abs(bound) }
