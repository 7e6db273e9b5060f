package prover

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

const (
	// A column is tried by strong branching until it has reliableSamples each way, for at most childIterations a child.
	reliableSamples, childIterations = 6, 100
	// Strong branching ends after lookahead candidates in a row that are no better.
	lookahead = 8
	// A value within integralWithin of an integer is left to the exact solve.
	integralWithin = 1e-6
	// A column that a path has branched on shavings times is halved instead.
	shavings = 8
	// leastGain keeps a child that gains nothing from making all products equal.
	leastGain = 1e-6
)

// split is a branching between col ≤ at and col ≥ at + 1.
type split struct {
	col int32
	at  *big.Rat
	// first is the end that the likelier leaf sets.
	first end
	// from is the parent's objective, and distance how far each end moves the column. Both are 0 if unknown.
	from     float64
	distance [2]float64
}

// value returns the bound that the child with this end gets.
func (s *split) value(e end) *big.Rat {
	if e == upper {
		return s.at
	}
	return new(big.Rat).Add(s.at, one())
}

// average is a mean gain for each unit that a column moves.
type average struct{ sum, count float64 }

// brancher is reliability branching (Achterberg, Koch and Martin, 2005).
type brancher struct {
	lp      *relaxation
	gains   [][2]average
	overall average
}

func (b *brancher) observe(s *split, e end, objective float64) {
	if s.distance[e] > 0 {
		gain := max(objective-s.from, 0) / s.distance[e]
		own := &b.gains[s.col][e]
		own.sum, own.count, b.overall.sum, b.overall.count = own.sum+gain, own.count+1, b.overall.sum+gain, b.overall.count+1
	}
}

func (b *brancher) expected(s *split) (gains [2]float64) {
	for e, own := range b.gains[s.col] {
		if own.count == 0 {
			own = average{b.overall.sum + 1, b.overall.count + 1}
		}
		gains[e] = s.distance[e] * own.sum / own.count
	}
	return gains
}

type candidate struct {
	split
	value float64
	gains [2]float64
}

func (c *candidate) score() float64 {
	return max(c.gains[lower], leastGain) * max(c.gains[upper], leastGain)
}

func (b *brancher) candidates() (all []candidate) {
	d, objective := b.lp.domain, b.lp.Objective()
	for j, x := range b.lp.Values() {
		fraction, col := x-math.Floor(x), int32(j)
		if b.lp.problem.Integer[j] && min(fraction, 1-fraction) > integralWithin && x > d.limit(col, lower) && x < d.limit(col, upper) {
			c := candidate{split: split{col: col, from: objective, distance: [2]float64{1 - fraction, fraction}}, value: x}
			c.gains = b.expected(&c.split)
			all = append(all, c)
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) })
	return all
}

// choose returns a split of the LP's optimum, or nil if that is integral.
func (b *brancher) choose(ctx context.Context, cutoff float64) *split {
	all := b.candidates()
	if len(all) == 0 {
		return nil
	}
	best, idle, saved := &all[0], 0, false
	for k := 0; k < len(all) && idle < lookahead && len(all) > 1; k++ {
		c, closes := &all[k], false
		if own := b.gains[c.col]; min(own[lower].count, own[upper].count) < reliableSamples {
			if !saved {
				b.lp.Save()
			}
			saved, closes = true, b.tryChildren(ctx, c, cutoff)
			idle++
		}
		if closes || c.score() > best.score() {
			best, idle = c, 0
		}
		if closes {
			break
		}
	}
	best.at, best.first = binary(math.Floor(best.value)), endFor(best.gains[lower] > best.gains[upper])
	return b.unlessShaving(&best.split)
}

// tryChildren is strong branching. It reports whether a child is a leaf, which makes the split all but free.
func (b *brancher) tryChildren(ctx context.Context, c *candidate, cutoff float64) (closes bool) {
	for _, e := range [...]end{lower, upper} {
		ends := [2]float64{b.lp.domain.limit(c.col, lower), b.lp.domain.limit(c.col, upper)}
		ends[e] = math.Floor(c.value) + float64(1-e)
		b.lp.SetColumnBounds(int(c.col), ends[lower], ends[upper])
		status := b.lp.Solve(ctx, lpcore.Limits{Iterations: childIterations, Cutoff: cutoff, HasCutoff: !math.IsInf(cutoff, 0)})
		objective := b.lp.Objective()
		b.lp.Restore()
		if status == mip.Infeasible || status == mip.ObjectiveLimit || objective >= cutoff {
			c.gains[e] = math.Inf(1)
			return true
		}
		c.gains[e] = max(objective-c.from, 0)
		b.observe(&c.split, e, objective)
	}
	return false
}

// unlessShaving halves the range of a column that the path has moved in many small steps.
func (b *brancher) unlessShaving(s *split) *split {
	ends, steps := b.lp.domain.bounds[s.col], 0
	for _, at := range ends {
		for ; at != nil && at != at.atRoot; at = at.previous {
			steps++
		}
	}
	if steps < shavings || steps%2 == 1 || ends[lower] == nil || ends[upper] == nil {
		return s
	}
	middle := new(big.Rat).Add(ends[lower].exact, ends[upper].exact)
	return &split{col: s.col, at: floor(middle.Quo(middle, big.NewRat(2, 1))), first: s.first}
}
