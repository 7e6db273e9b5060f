package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/safe"
)

// Lifted covers. With its integers complemented to positive weights the row is
// a knapsack, and a cover is a set of binaries that overfills it by λ > 0.
// Both liftings below are superadditive, so general integers may stand outside the cover.

// minExcess is the least λ, relative to the side, that round-off cannot explain.
const minExcess = 1e-5

// liftCover leaves a cut over the complemented integers in g.lifted, and returns its side and efficacy.
func (g *generator) liftCover() (side, efficacy float64) {
	capacity := g.side
	g.cover = g.cover[:0]
	for k := range g.integers {
		t := &g.integers[k]
		if t.coef < 0 {
			capacity = safe.AddUp(capacity, safe.MulUp(-t.coef, t.width))
		}
		if t.width == 1 && t.fill() > atBound {
			g.cover = append(g.cover, int32(k))
		}
	}
	if capacity <= 0 || capacity > maxQuotient {
		return 0, 0
	}
	excess := g.chooseCover(capacity)
	if excess == 0 {
		return 0, 0
	}
	g.Work += int64(3 * len(g.integers))
	g.lifted = reuse.Resized(g.lifted, len(g.integers))
	slices.SortFunc(g.cover, func(a, b int32) int { return cmp.Compare(g.weight(b), g.weight(a)) })
	if len(g.continuous) == 0 {
		side = g.liftKnapsackCover(capacity)
	} else if side = g.liftFlowCover(excess); math.IsInf(side, 1) {
		return 0, 0
	}
	violation, squares := g.continuousPart()
	for k, coef := range g.lifted {
		if fill := g.integers[k].fill(); fill > atBound {
			violation += coef * fill
			squares += coef * coef
		}
	}
	if squares == 0 {
		return 0, 0
	}
	return side, (violation - side) / math.Sqrt(squares)
}

// fill is the term's value at the point once its weight is positive.
func (t *term) fill() float64 {
	if t.coef < 0 {
		return t.width - t.at
	}
	return t.at
}

func (g *generator) weight(k int32) float64 { return math.Abs(g.integers[k].coef) }

// chooseCover takes the fullest binaries until they overfill the knapsack, and returns λ, or 0.
// Rounding λ down is the same as raising the capacity.
func (g *generator) chooseCover(capacity float64) float64 {
	g.Work += int64(8 * len(g.cover))
	byLoad := g.random.IntN(2) == 0
	key := func(k int32) float64 {
		switch fill := g.integers[k].fill(); {
		case fill >= 1-atBound:
			return math.Inf(1)
		case byLoad:
			return fill * g.weight(k)
		default:
			return fill
		}
	}
	slices.SortFunc(g.cover, func(a, b int32) int { return cmp.Or(cmp.Compare(key(b), key(a)), int(a-b)) })
	excess := -capacity
	for size, k := range g.cover {
		if excess = safe.AddDown(excess, g.weight(k)); excess > minExcess*max(1, capacity) {
			g.cover = g.cover[:size+1]
			return excess
		}
	}
	return 0
}

// liftKnapsackCover lifts Σ y ≤ |cover|-1 as Letchford and Souli do: the
// cover's weights are capped at the level where they just fill the knapsack,
// and an item counts h if it outweighs the h heaviest of those.
func (g *generator) liftKnapsackCover(capacity float64) float64 {
	capacity += atBound
	size := len(g.cover)
	level, rest := 0.0, capacity
	for capped := size; capped > 0; capped-- {
		level = safe.DivUp(rest, float64(capped))
		lightest := g.weight(g.cover[capped-1])
		if lightest >= level {
			break
		}
		rest = safe.AddUp(rest, -lightest)
	}
	g.sums = g.sums[:0]
	sum := 0.0
	for _, k := range g.cover {
		sum = safe.AddUp(sum, min(level, g.weight(k)))
		g.sums = append(g.sums, sum)
	}
	for k := range g.lifted {
		g.lifted[k] = float64(sort.SearchFloat64s(g.sums, g.weight(int32(k))))
	}
	for _, k := range g.cover {
		g.lifted[k] = max(g.lifted[k], 1)
	}
	return float64(size - 1)
}

// liftFlowCover lifts Σ min(a, λ)·(y-1) + λ ≤ s, the cover of a knapsack with a
// continuous part s (Marchand and Wolsey). After variable bounds have been
// substituted, that is a lifted flow cover. The side is infinite if there is none.
func (g *generator) liftFlowCover(excess float64) float64 {
	g.sums = g.sums[:0]
	sum, side := 0.0, -excess
	for _, k := range g.cover {
		if g.weight(k) > excess {
			sum = safe.AddUp(sum, g.weight(k))
			g.sums = append(g.sums, sum)
		}
		side = safe.AddUp(side, min(g.weight(k), excess))
	}
	if len(g.sums) == 0 {
		return math.Inf(1)
	}
	for k := range g.lifted {
		weight := g.weight(int32(k))
		h := sort.SearchFloat64s(g.sums[:len(g.sums)-1], weight)
		if g.lifted[k] = max(0, safe.AddDown(safe.AddDown(weight, -g.sums[h]), excess)); h > 0 {
			g.lifted[k] = safe.AddDown(g.lifted[k], safe.MulDown(float64(h), excess))
		}
	}
	for _, k := range g.cover {
		g.lifted[k] = min(g.weight(k), excess)
	}
	return side
}

// takeCover replaces the row by its lifted cover.
func (g *generator) takeCover(side float64) {
	for k := range g.integers {
		t := &g.integers[k]
		if t.coef < 0 {
			g.complement(t)
		}
		t.coef = g.lifted[k]
	}
	g.side = side
}
