package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/jump"
)

const (
	// A dive gives up once more than failureShare of the integers, and leastFailures, have no value left.
	failureShare, leastFailures = 0.02, 100
	// The passes over the matrix that a repair may take: in all, and without progress.
	repairPasses, repairStallPasses = 60, 20
	plansPerCall                    = 3
	// pollFixings are made between two looks at the budget.
	pollFixings = 64
	// farValue stands in for a missing bound of an integer column.
	farValue = 1e4
)

// fixPropagate fixes the integers one by one, with propagation and no LP, and has a local search repair what
// that leaves violated (Salvagnin, Roberti and Fischetti, "A fix-propagate-repair heuristic for mixed
// integer programming", 2025). Each call takes the next of several orders of columns and choices of values.
type fixPropagate struct{ calls int }

// fixingPlan returns the integers in the order in which to fix them, and a target for each column.
type fixingPlan func(hc *Context) (order []int32, target []float64)

// nextPlan returns the plan of the next call. Every other one follows the relaxation, once there is one.
func nextPlan(hc *Context, calls *int) fixingPlan {
	plans := [...]fixingPlan{cheapestCoverFirst, inModelOrderByLocks, inModelOrderUp, atRandomByLocks, dearestToZero}
	turn := *calls
	*calls++
	switch {
	case hc.timing == BeforeLP:
		return plans[turn%len(plans)]
	case turn%2 == 0:
		return fullestFirst
	}
	return plans[(turn/2+1)%len(plans)]
}

func (h *fixPropagate) Run(ctx context.Context, hc *Context) {
	for range plansPerCall {
		if math.IsInf(hc.Cutoff(), 1) && !hc.spent(ctx) {
			order, target := nextPlan(hc, &h.calls)(hc)
			hc.fixAndRepair(ctx, order, target)
		}
	}
}

func (hc *Context) fixAndRepair(ctx context.Context, order []int32, target []float64) {
	d, depth := hc.Domain, hc.Domain.Depth()
	failures, most := 0, max(leastFailures, int(failureShare*float64(len(order))))
	for k, j := range order {
		if failures > most || k%pollFixings == 0 && hc.spent(ctx) {
			d.Backtrack(depth)
			return
		}
		if !d.Fixed(j) && !hc.fixEitherWay(j, target[j]) {
			failures++
		}
	}
	x := make([]float64, len(target))
	for j, v := range target {
		if x[j] = min(max(v, d.Lower[j]), d.Upper[j]); hc.Problem.Integer[j] {
			x[j] = math.Round(x[j])
		}
	}
	d.Backtrack(depth)
	if failures == 0 {
		hc.offerCompleted(ctx, x)
	}
	if size := hc.Problem.Size(); math.IsInf(hc.Cutoff(), 1) && !hc.spent(ctx) {
		runJump(ctx, hc, x, jump.Options{Calm: true, Work: repairPasses * size, StallWork: repairStallPasses * size, ImproveWork: size})
	}
}

// fixEitherWay fixes column j at the value nearest to a target, or else at the next one, and reports whether either holds.
func (hc *Context) fixEitherWay(j int32, target float64) bool {
	d := hc.Domain
	v := hc.clamp(j, target)
	other := v + 1
	if other > d.Upper[j] || target < v && v > d.Lower[j] {
		other = v - 1
	}
	for _, value := range [...]float64{v, other} {
		d.Open()
		// Conflict analysis would cost more than the dive.
		if d.Fix(j, value); d.Propagate() {
			return true
		}
		d.Backtrack(d.Depth() - 1)
	}
	return false
}

// atBounds returns a target with each column at its upper bound if up says so, and otherwise at its lower.
func atBounds(hc *Context, up func(j int) bool) []float64 {
	target := make([]float64, hc.Problem.NumCols())
	for j := range target {
		lower, upper := hc.Domain.Lower[j], hc.Domain.Upper[j]
		switch {
		case !hc.Problem.Integer[j]:
		case up(j):
			target[j] = min(upper, max(lower, 0)+farValue)
		default:
			target[j] = max(lower, min(upper, 0)-farValue)
		}
	}
	hc.OwnWork += 4 * int64(len(target))
	return target
}

// byLocksThenCost reports whether fewer rows mind column j's rise than its fall.
func byLocksThenCost(hc *Context) func(j int) bool {
	p := hc.Problem
	return func(j int) bool {
		return p.UpLocks[j] < p.DownLocks[j] || p.UpLocks[j] == p.DownLocks[j] && p.Cost[j] < 0
	}
}

// inModelOrderByLocks follows the modeller, who tends to list the decisions before their consequences.
func inModelOrderByLocks(hc *Context) ([]int32, []float64) {
	return hc.Problem.Integers, atBounds(hc, byLocksThenCost(hc))
}

func inModelOrderUp(hc *Context) ([]int32, []float64) {
	return hc.Problem.Integers, atBounds(hc, func(j int) bool { return hc.Domain.Binary(int32(j)) })
}

func atRandomByLocks(hc *Context) ([]int32, []float64) {
	return hc.shuffledIntegers(), atBounds(hc, byLocksThenCost(hc))
}

// dearestToZero starts with the dearest columns, give or take, which a solution is least likely to use.
func dearestToZero(hc *Context) ([]int32, []float64) {
	order, dearness := hc.shuffledIntegers(), make([]float64, hc.Problem.NumCols())
	for _, j := range order {
		dearness[j] = math.Abs(hc.Problem.Cost[j]) * (1 + hc.Random.Float64())
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(dearness[b], dearness[a]) })
	hc.OwnWork += 100 * int64(len(order))
	return order, make([]float64, len(dearness))
}

// cheapestCoverFirst sets the binaries that some row wants, first those that serve the most rows for their cost.
func cheapestCoverFirst(hc *Context) ([]int32, []float64) {
	p, order := hc.Problem, hc.shuffledIntegers()
	price := func(j int32) float64 {
		if p.DownLocks[j] == 0 && p.Cost[j] >= 0 || !hc.Domain.Binary(j) {
			return math.Inf(1)
		}
		return p.Cost[j] / float64(max(p.DownLocks[j], 1))
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(price(a), price(b)) })
	hc.OwnWork += 100 * int64(len(order))
	return order, atBounds(hc, func(j int) bool { return !math.IsInf(price(int32(j)), 1) })
}

// fullestFirst rounds the relaxation's point, up wherever it can: what is set first rules the rest out by propagation.
func fullestFirst(hc *Context) ([]int32, []float64) {
	target := slices.Clone(hc.values())
	order := hc.mostDecidedFirst(target)
	for _, j := range order {
		target[j] = math.Ceil(target[j] - 0.5*hc.Random.Float64() - hc.Problem.Tolerances.Integrality)
	}
	return order, target
}
