package prover

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// The cut loop ends after maxRounds, or after maxStalls in a row that each close less than stallShare of the gap.
	maxRounds, maxStalls, stallShare = 50, 3, 0.005
	// A round adds at most maxCuts, no two of them at a cosine above maxParallelism.
	maxCuts, maxParallelism = 200, 0.8
	// If all cuts close less than futileShare of the gap, they only slow the nodes.
	futileShare = 0.03
)

// roundRows returns the rows of integers whose sides are no multiples of their coefficients' divisor, divided by it and rounded.
func roundRows(d *domain) (rounded []*row) {
	for _, r := range d.problem.rows {
		step := r.step(d.problem.Integer)
		for e, s := range r.sides {
			if step == nil || s == nil {
				continue
			}
			if steps := new(big.Rat).Quo(s.exact, step); !steps.IsInt() && math.Abs(nearest(steps)) < largestBound {
				cut, side := r.over(step), inwards(end(e), steps)
				multiplier := new(big.Rat).Quo(big.NewRat(int64(end(e).sign()), 1), step)
				sum := multipleOf(s.fact, multiplier)
				sum.premises[0].side = s.exact
				cut.setSide(end(e), side, d.round(statement{cut, senseOf(end(e)), side}, sum))
				if largestSize(cut.value) < largestBound {
					rounded = append(rounded, cut)
				}
			}
		}
	}
	return rounded
}

// addCuts runs the root's cut loop, until its bound passes the cutoff or stalls.
func addCuts(ctx context.Context, lp *relaxation, cutoff float64) error {
	first, uncut, before, stalls := len(lp.rows), 0.0, 0.0, 0
	for round := 0; lp.solve(ctx, math.Inf(1)) == mip.Optimal; round++ {
		bound := lp.Objective()
		if round == 0 {
			uncut = bound
		} else if stalls++; bound-before > stallShare*(cutoff-before) {
			stalls = 0
		}
		if bound >= cutoff {
			break
		}
		lp.dropSlackCuts(first)
		var cuts []*row
		if round < maxRounds && stalls < maxStalls && lp.solve(ctx, math.Inf(1)) == mip.Optimal {
			cuts = separate(ctx, lp)
		}
		if len(cuts) == 0 {
			if bound-uncut < futileShare*(cutoff-uncut) && !math.IsInf(cutoff, 1) {
				lp.RemoveRows(slices.Concat(make([]bool, first), slices.Repeat([]bool{true}, len(lp.rows)-first)))
				lp.rows = lp.rows[:first]
			}
			break
		}
		if err := lp.addRows(cuts); err != nil {
			return err
		}
		before = bound
	}
	return nil
}

// separate returns the deepest cuts that differ enough from each other, with their derivations made.
func separate(ctx context.Context, lp *relaxation) (cuts []*row) {
	m := newMIR(lp)
	found := append(gomoryCuts(ctx, m), aggregationCuts(ctx, m)...)
	slices.SortStableFunc(found, func(a, b *splitCut) int { return cmp.Compare(b.score(), a.score()) })
	var chosen []*splitCut
	dense, room := make([]float64, lp.NumCols()), lp.problem.NumNonzeros()/2+2000
	for _, cut := range found {
		if len(chosen) == maxCuts || room < 0 || ctx.Err() != nil {
			break
		}
		for p, j := range cut.index {
			dense[j] = cut.value[p] / cut.norm
		}
		parallel := slices.ContainsFunc(chosen, func(other *splitCut) bool {
			return sparse.Dot(other.index, other.value, dense) > maxParallelism*other.norm
		})
		for _, j := range cut.index {
			dense[j] = 0
		}
		if parallel {
			continue
		}
		if derived := cut.derive(lp, m.value); derived != nil {
			chosen, cuts, room = append(chosen, cut), append(cuts, derived), room-len(derived.index)
		}
	}
	return cuts
}
