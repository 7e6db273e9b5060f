package solutions

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/mip"
)

// newTestStore returns the store of: minimise 2x + 4y with x + y ≥ 3, over integers.
func newTestStore(t *testing.T) *Store {
	t.Helper()
	var b mip.Builder
	b.AtLeast("", 3, b.Integer("x", 0, 9, 2).Times(1), b.Integer("y", 0, 9, 4).Times(1))
	return NewStore(build(t, &b), mip.Tolerances{RelativeGap: -1}.OrDefaults(), &budget.Budget{Context: t.Context()})
}

func TestStoreKeepsOnlyBetterSolutions(t *testing.T) {
	s := newTestStore(t)
	var announced []string
	s.Ceiling, s.Check = 20, func(x []float64) bool { return x[0] != 3 }
	s.Improved = func(source string) { announced = append(announced, source) }
	for _, c := range []struct {
		source          string
		x, y, objective float64
	}{
		{"infeasible", 1, 1, math.Inf(1)},
		{"above the ceiling", 9, 9, 54},
		{"first", 0, 3, 12},
		{"equal", 6, 0, 12},
		{"rejected", 3, 0, math.Inf(1)},
		{"rounded", 2 + 1e-8, 1, 8},
	} {
		if got := s.Consider([]float64{c.x, c.y}, c.source); got != c.objective {
			t.Errorf("%s: the objective is %v, want %v", c.source, got, c.objective)
		}
	}
	if !slices.Equal(announced, []string{"first", "rounded"}) || !slices.Equal(s.Best.Values, []float64{2, 1}) {
		t.Errorf("announced %v, and kept %v", announced, s.Best.Values)
	}
}

func TestStoreRepairsTheContinuousColumns(t *testing.T) {
	var b mip.Builder
	b.AtLeast("", 2.5, b.Binary("x", 1).Times(1), b.Continuous("y", 0, 9, 2).Times(1))
	s := NewStore(build(t, &b), mip.Tolerances{}.OrDefaults(), &budget.Budget{Context: t.Context()})
	if got := s.Consider([]float64{1, 0}, ""); got != 4 {
		t.Errorf("got %v at %v", got, s.Best.Values)
	}
}

func TestConcludeCountsWhatWasLost(t *testing.T) {
	for _, c := range []struct {
		x    []float64
		lost float64
		want mip.Status
	}{
		{[]float64{3, 0}, math.Inf(1), mip.Optimal},
		{[]float64{3, 0}, 6, mip.Optimal},
		{[]float64{3, 0}, 4, mip.NumericalTrouble},
		{[]float64{0, 0}, math.Inf(1), mip.Infeasible},
		{[]float64{0, 0}, 4, mip.NumericalTrouble},
	} {
		s := newTestStore(t)
		s.Consider(c.x, "")
		s.Lost = c.lost
		if got := s.Conclude(); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestTrackerFollowsTheIncumbent(t *testing.T) {
	s, moves := newTestStore(t), 0
	swap := func(x []float64) ([]float64, error) { return []float64{x[1], x[0]}, nil }
	tracker := NewTracker(s, problem.New(s.Model, nil, s.Tolerances), nil, swap)
	tracker.Moved = func() { moves++ }
	if tracker.Prunes(1e9) || !tracker.Prunes(math.Inf(1)) {
		t.Error("with no incumbent, only an infeasible node is pruned")
	}
	if !tracker.Offer([]float64{0, 5}, "") || tracker.Offer([]float64{0, 6}, "") || moves != 1 {
		t.Fatalf("the cutoff moved %d times, and the incumbent is %v", moves, s.Best)
	}
	if !slices.Equal(tracker.Point, []float64{0, 5}) || !slices.Equal(s.Best.Values, []float64{5, 0}) {
		t.Errorf("the presolved point is %v and the original %v", tracker.Point, s.Best.Values)
	}
	// The objective is even, so the next better solution has 8.
	if tracker.Prunes(8) || !tracker.Prunes(8.5) {
		t.Errorf("the cutoff is %v", tracker.Cutoff)
	}
	tracker.RaiseBound(4.5)
	tracker.RaiseBound(1)
	tracker.Concede(6.5)
	tracker.Lose(2.5)
	if s.Bound != 6 || s.Conceded != 8 || s.Lost != 4 || s.ProvedBound() != 4 {
		t.Errorf("the bound is %v, with %v conceded and %v lost", s.Bound, s.Conceded, s.Lost)
	}
}

func TestAFailedPostsolveEndsTheSolve(t *testing.T) {
	s, broken := newTestStore(t), errors.New("broken")
	tracker := NewTracker(s, problem.New(s.Model, nil, s.Tolerances), nil, func([]float64) ([]float64, error) { return nil, broken })
	if tracker.Offer([]float64{3, 0}, "") || !errors.Is(s.budget.Err(), broken) {
		t.Errorf("got %v", s.budget.Err())
	}
}
