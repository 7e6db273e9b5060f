package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// fractionsPerRounding sets the pace: a dive rounds one in so many of the fractions between two LPs.
	fractionsPerRounding = 25
	// fractionJitter makes two dives from one node differ.
	fractionJitter = 0.05
	// Outside these fractions, a value is rounded to the nearer side whatever its pseudocosts say.
	leansDown, leansUp = 0.3, 0.7
	// leastCost lets the columns without a cost be ordered too.
	leastCost = 1e-6
)

// diveRule says which way to round column j from v, and at what price. The cheapest goes first.
type diveRule func(w *Workshop, j int32, v float64) (up bool, price float64)

// dive rounds fractions and re-solves the LP until its solution is whole.
// At a dead end it turns its last rounding round, once.
type dive struct {
	rule      diveRule
	roundings []rounding
}

type rounding struct {
	bound domain.Bound
	price float64
}

func (d *dive) Run(ctx context.Context, w *Workshop) {
	defer w.borrow()()
	for diving := true; diving && !w.spent(ctx); {
		diving = d.step(w)
	}
}

// step goes one LP deeper, and reports whether the dive can go on.
func (d *dive) step(w *Workshop) bool {
	x := w.LP.Values()
	w.fractional = w.Problem.AppendFractional(w.fractional[:0], x)
	w.OwnWork += int64(len(w.Problem.Integers) + 20*len(w.fractional))
	if w.RoundFreely(x, w.fractional); len(w.fractional) == 0 {
		return false
	}
	d.roundings = d.roundings[:0]
	for _, j := range w.fractional {
		up, price := d.rule(w, j, x[j])
		d.roundings = append(d.roundings, rounding{domain.Rounding(j, x[j], up), price})
	}
	slices.SortFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.price, b.price) })
	first, batch := d.roundings[0].bound, d.roundings[:1+len(d.roundings)/fractionsPerRounding]
	return len(batch) > 1 && descend(w, batch) || descend(w, batch[:1]) ||
		descend(w, []rounding{{bound: w.Domain.Opposite(first)}})
}

// descend imposes the roundings that propagation allows and solves the LP. If that fails it takes them back.
func descend(w *Workshop, roundings []rounding) bool {
	depth := w.Domain.Depth()
	for _, r := range roundings {
		w.try(r.bound)
	}
	if w.Domain.Depth() > depth && w.SolveLP(w.iterationLimit()) == mip.Optimal {
		return true
	}
	w.Domain.Backtrack(depth)
	return false
}

// distance returns how far rounding moves v.
func distance(v float64, up bool) float64 {
	if up {
		return math.Ceil(v) - v
	}
	return v - math.Floor(v)
}

func byFraction(w *Workshop, _ int32, v float64) (up bool, price float64) {
	up = distance(v, true) <= 0.5
	return up, distance(v, up) + fractionJitter*w.Random.Float64()
}

// byLocks rounds the way that fewer rows mind. A column with a free direction
// can be rounded at the end, so it comes last, and goes the other way.
func byLocks(w *Workshop, j int32, v float64) (up bool, price float64) {
	ups, downs := w.Problem.UpLocks[j], w.Problem.DownLocks[j]
	if ups == 0 || downs == 0 {
		return downs == 0, float64(w.Problem.NumRows()) + distance(v, downs == 0)
	}
	up = ups < downs || ups == downs && distance(v, true) <= 0.5
	return up, float64(min(ups, downs)) + distance(v, up)
}

// byLength rounds against the objective, where that costs the least for each row that it helps to settle.
func byLength(w *Workshop, j int32, v float64) (up bool, price float64) {
	cost := w.Problem.Cost[j]
	rows, _ := w.Problem.Column(int(j))
	up = cost >= 0
	return up, (math.Abs(cost) + leastCost) * distance(v, up) / float64(len(rows)+1)
}

// byPseudocost rounds the cheap way, first where the other way is dearest in comparison.
func byPseudocost(w *Workshop, j int32, v float64) (up bool, price float64) {
	fraction := distance(v, false)
	downGain, upGain := w.Costs.Gains(j, fraction)
	if up = fraction > leansUp || fraction >= leansDown && upGain < downGain; up {
		return up, -math.Sqrt(fraction) * (1 + downGain) / (1 + upGain)
	}
	return up, -math.Sqrt(1-fraction) * (1 + upGain) / (1 + downGain)
}

func byIncumbent(w *Workshop, j int32, v float64) (up bool, price float64) {
	up = w.Incumbent()[j] > v
	return up, distance(v, up)
}
