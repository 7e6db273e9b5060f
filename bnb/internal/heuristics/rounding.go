package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// maxRoundingFailures is how many fixings may fail before a rounding gives up.
	maxRoundingFailures = 50
	// A value within sureRounding of a whole number is never rounded away from it.
	sureRounding = 0.1
	// baseIterations is what one LP of a heuristic gets beside one iteration for each row.
	baseIterations = 1000
)

// RoundFreely offers x with its fractional columns rounded, if each has a direction that no row minds.
func (w *Workshop) RoundFreely(x []float64, fractional []int32) bool {
	p := w.Problem
	for _, j := range fractional {
		if p.UpLocks[j] > 0 && p.DownLocks[j] > 0 {
			return false
		}
	}
	w.point = append(w.point[:0], x...)
	for _, j := range fractional {
		if p.DownLocks[j] == 0 && (p.UpLocks[j] > 0 || p.Cost[j] > 0) {
			w.point[j] = math.Floor(x[j])
		} else {
			w.point[j] = math.Ceil(x[j])
		}
	}
	return w.Offer(w.point)
}

// propagationRounding rounds the LP's solution at random, one column at a time with propagation between.
type propagationRounding struct{}

func (*propagationRounding) Run(ctx context.Context, w *Workshop) {
	target := slices.Clone(w.LP.Values())
	defer w.borrow()()
	order := w.mostDecidedFirst(target)
	for _, j := range order {
		if w.Problem.Fractional(target[j]) {
			target[j] = math.Floor(target[j] + sureRounding + (1-2*sureRounding)*w.Random.Float64())
		}
	}
	if w.fixNear(ctx, order, target) {
		w.finish()
	}
}

// mostDecidedFirst orders the integers so that those off their lower bound come first, the fullest leading.
// Fixing those implies the most, and leaves the columns at zero to fill the gaps.
func (w *Workshop) mostDecidedFirst(x []float64) []int32 {
	order := w.shuffledIntegers()
	fill := func(j int32) float64 { return min(x[j]-w.Domain.RootLower[j], 1) }
	count := 0
	for k, j := range order {
		if fill(j) > w.Problem.Tolerances.Integrality {
			order[k], order[count] = order[count], j
			count++
		}
	}
	slices.SortStableFunc(order[:count], func(a, b int32) int { return cmp.Compare(fill(b), fill(a)) })
	return order
}

// fixNear fixes the columns in order, each as near to its target as
// propagation allows, and reports whether it got through them all.
func (w *Workshop) fixNear(ctx context.Context, order []int32, target []float64) bool {
	failures := 0
	for _, j := range order {
		if w.Domain.Fixed(j) {
			continue
		}
		v := w.clamp(j, target[j])
		if w.tryFixing(j, v) {
			continue
		}
		other := v + 1
		if other > w.Domain.Upper[j] || target[j] < v && v > w.Domain.Lower[j] {
			other = v - 1
		}
		if failures++; failures > maxRoundingFailures || w.spent(ctx) || !w.tryFixing(j, other) {
			return false
		}
	}
	return true
}

// finish offers the point that the domain stands for once all integers are fixed.
func (w *Workshop) finish() {
	if len(w.Problem.Integers) == w.Problem.NumCols() {
		w.Offer(w.Domain.Lower)
	} else if w.SolveLP(w.iterationLimit()) == mip.Optimal {
		w.Offer(w.LP.Values())
	}
}

// iterationLimit keeps one LP of a heuristic from costing more than a solve from nothing.
func (w *Workshop) iterationLimit() int { return baseIterations + w.Problem.NumRows() }
