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
	// A value within sureRounding of an integer is never rounded away from it.
	sureRounding = 0.1
	// baseIterations is what one LP of a heuristic gets beside one iteration for each row.
	baseIterations = 1000
)

// SimpleRounding offers x with its fractional columns rounded, if each has a direction with no locks.
func (hc *Context) SimpleRounding(x []float64, fractional []int32) bool {
	p := hc.Problem
	for _, j := range fractional {
		if p.UpLocks[j] > 0 && p.DownLocks[j] > 0 {
			return false
		}
	}
	hc.point = append(hc.point[:0], x...)
	for _, j := range fractional {
		if p.DownLocks[j] == 0 && (p.UpLocks[j] > 0 || p.Cost[j] > 0) {
			hc.point[j] = math.Floor(x[j])
		} else {
			hc.point[j] = math.Ceil(x[j])
		}
	}
	return hc.Offer(hc.point)
}

// propagationRounding rounds the LP's solution at random, one column at a time with propagation between.
type propagationRounding struct{}

func (*propagationRounding) Run(ctx context.Context, hc *Context) {
	target := slices.Clone(hc.values())
	defer hc.saveState()()
	order := hc.mostDecidedFirst(target)
	for _, j := range order {
		if hc.Problem.Fractional(target[j]) {
			target[j] = math.Floor(target[j] + sureRounding + (1-2*sureRounding)*hc.Random.Float64())
		}
	}
	if hc.fixNear(ctx, order, target) {
		hc.finish(ctx)
	}
}

// mostDecidedFirst orders the integers so that those off their lower bound come first, the fullest leading.
// Fixing those implies the most, and leaves the columns at zero to fill the gaps.
func (hc *Context) mostDecidedFirst(x []float64) []int32 {
	order := hc.shuffledIntegers()
	fill := func(j int32) float64 { return min(x[j]-hc.Domain.RootLower[j], 1) }
	count := 0
	for k, j := range order {
		if fill(j) > hc.Problem.Tolerances.Integrality {
			order[k], order[count] = order[count], j
			count++
		}
	}
	slices.SortStableFunc(order[:count], func(a, b int32) int { return cmp.Compare(fill(b), fill(a)) })
	return order
}

// fixNear fixes the columns in order, each as near to its target as
// propagation allows, and reports whether it got through them all.
func (hc *Context) fixNear(ctx context.Context, order []int32, target []float64) bool {
	failures := 0
	for _, j := range order {
		if hc.Domain.Fixed(j) {
			continue
		}
		v := hc.clamp(j, target[j])
		if hc.tryFixing(j, v) {
			continue
		}
		other := v + 1
		if other > hc.Domain.Upper[j] || target[j] < v && v > hc.Domain.Lower[j] {
			other = v - 1
		}
		if failures++; failures > maxRoundingFailures || hc.spent(ctx) || !hc.tryFixing(j, other) {
			return false
		}
	}
	return true
}

// finish offers the point that the domain stands for once all integers are fixed.
func (hc *Context) finish(ctx context.Context) {
	if len(hc.Problem.Integers) == hc.Problem.NumCols() || hc.Guide != nil {
		hc.offerCompleted(ctx, hc.Domain.Lower)
	} else if hc.SolveLP(hc.iterationLimit()) == mip.Optimal {
		hc.Offer(hc.LP.Adjusted())
	}
}

// iterationLimit keeps one LP of a heuristic from costing more than a solve from nothing.
func (hc *Context) iterationLimit() int { return baseIterations + hc.Problem.NumRows() }
