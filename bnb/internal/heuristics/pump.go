package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	maxPumpRounds = 100
	// objectiveDecay fades the model's objective out of the distance, round by round.
	objectiveDecay = 0.85
	// A repeated rounding has between minFlips and three times as many columns flipped.
	minFlips = 10
	// flipJitter keeps the flips from repeating too.
	flipJitter = 0.3
)

// pump is the objective feasibility pump (Achterberg and Berthold, 2007). It rounds the LP's solution, with
// propagation, and solves for the LP solution nearest to the rounding, in turn.
type pump struct{}

func (*pump) Run(ctx context.Context, hc *Context) {
	p := hc.Problem
	start := hc.LP.Start()
	defer hc.LP.ResumeObjective(ctx, start)
	x := slices.Clone(hc.LP.Adjusted())
	cost, seen := make([]float64, p.NumCols()), map[float64]bool{}
	weight := math.Sqrt(float64(len(p.Integers))) / max(norm(p.Cost), 1e-9)
	for round := 0; round < maxPumpRounds && !hc.spent(ctx); round++ {
		rounded := roundWithPropagation(ctx, hc, x)
		if !math.IsInf(hc.Cutoff(), 1) {
			return
		}
		if key := fingerprint(p.Integers, rounded); seen[key] {
			flip(hc, x, rounded)
		} else {
			seen[key] = true
		}
		weight *= objectiveDecay
		for j, c := range p.Cost {
			cost[j] = weight * c
		}
		for _, j := range p.Integers {
			cost[j] += pull(hc, j, x[j], rounded[j])
		}
		hc.LP.SetCosts(cost)
		if hc.LP.Solve(ctx, 2*hc.iterationLimit(), math.Inf(1)) != mip.Optimal {
			return
		}
		copy(x, hc.LP.Values())
		if hc.fractional = p.AppendFractional(hc.fractional[:0], x); len(hc.fractional) == 0 {
			hc.offerCompleted(ctx, x)
			return
		}
	}
}

func norm(v []float64) float64 {
	squares := 0.0
	for _, entry := range v {
		squares += entry * entry
	}
	return math.Sqrt(squares)
}

// fingerprint is equal for equal roundings, and seldom otherwise.
func fingerprint(integers []int32, x []float64) float64 {
	sum := 0.0
	for _, j := range integers {
		if x[j] != 0 {
			sum += x[j] * math.Sin(float64(j)+1)
		}
	}
	return sum
}

// roundWithPropagation returns a rounding of x. If propagation finds no fault in it, it is offered.
func roundWithPropagation(ctx context.Context, hc *Context, x []float64) []float64 {
	depth := hc.Domain.Depth()
	integral := hc.fixNear(ctx, hc.mostDecidedFirst(x), x)
	rounded := slices.Clone(x)
	for _, j := range hc.Problem.Integers {
		rounded[j] = hc.clamp(j, x[j])
	}
	hc.Domain.Backtrack(depth)
	if integral {
		hc.offerCompleted(ctx, rounded)
	}
	return rounded
}

// pull returns the slope, near v, of the distance from column j to its target.
func pull(hc *Context, j int32, v, target float64) float64 {
	switch {
	case target <= hc.Domain.Lower[j]:
		return 1
	case target >= hc.Domain.Upper[j]:
		return -1
	case !hc.Problem.Fractional(v) && math.Round(v) == target:
		return 0
	}
	return math.Copysign(1, v-target)
}

// flip moves the columns of the rounding that are farthest from x, give or take noise, one step.
func flip(hc *Context, x, rounded []float64) {
	order := hc.shuffledIntegers()
	gap := make([]float64, len(x))
	for _, j := range order {
		gap[j] = math.Abs(x[j]-rounded[j]) + flipJitter*hc.Random.Float64()
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(gap[b], gap[a]) })
	for _, j := range order[:min(len(order), minFlips+hc.Random.IntN(2*minFlips))] {
		if rounded[j] < x[j] || rounded[j] <= hc.Domain.Lower[j] {
			rounded[j] = hc.clamp(j, rounded[j]+1)
		} else {
			rounded[j]--
		}
	}
}
