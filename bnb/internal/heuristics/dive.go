package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// fractionsPerRounding sets the pace: a dive rounds one in so many of the fractions between two LPs.
	fractionsPerRounding = 25
	// fractionJitter makes two dives from one node differ.
	fractionJitter = 0.05
	// priceJitter does the same for any rule, after a dive has failed.
	priceJitter = 0.3
	// Outside these fractions, a value is rounded to the nearer side whatever its pseudocosts say.
	leansDown, leansUp = 0.3, 0.7
	// leastCost lets the columns without a cost be ordered too.
	leastCost = 1e-6
	// longestRetreat is the most steps that a dive takes back at once.
	longestRetreat = 32
	// A dive gives up if half of its work has settled less than stuckShare of the fractions. Past farShare, its point is worth a repair.
	stuckShare, farShare = 0.05, 0.3
	// It also gives up after baseSteps and one for each integer. It could otherwise move a wide column by one unit in each.
	baseSteps = 200
)

// diveRule says which way to round column j from v, and at what price. The cheapest goes first.
type diveRule func(hc *Context, j int32, v float64) (up bool, price float64)

// dive rounds fractions and re-solves the LP until its solution is integral.
// At a dead end it turns its last rounding round. Where any solution would be a gain, it then takes back ever more steps.
type dive struct {
	rule      diveRule
	roundings []rounding
	// stepWork is what the last step took.
	stepWork int64
	// steps are those in force.
	steps []diveStep
	// start is the basis before the step in hand, and wasted the work of the LPs that have failed since.
	start  *relax.Start
	wasted int64
	// The first LP solution had so many fractions, and nearest had the fewest.
	first, fewest int
	nearest       []float64
	// failures counts the last dives in a row that gave nothing.
	failures int
	// paused is nil unless the last one ran out of work.
	paused *pausedDive
}

// diveStep is the domain's depth and the basis before a step, and the first bound that the step imposed.
type diveStep struct {
	depth int
	start *relax.Start
	first domain.Bound
}

type rounding struct {
	bound domain.Bound
	price float64
}

func (d *dive) Run(ctx context.Context, hc *Context) {
	d.reset()
	cutoff := hc.Cutoff()
	d.search(ctx, hc)
	if hc.Cutoff() == cutoff && d.settled() > farShare && hc.Gap() >= wideGap {
		hc.unfinished = d.nearest
	}
	if d.nearest, d.failures = nil, d.failures+1; hc.Cutoff() < cutoff {
		d.failures, d.paused = 0, nil
	}
}

func (d *dive) search(ctx context.Context, hc *Context) {
	defer hc.saveState()()
	if !d.resume(hc) {
		return
	}
	for back, halfway := 1, hc.allowance()/2; d.mayGoOn(ctx, hc) && (hc.allowance() > halfway || d.settled() >= stuckShare); {
		for goesOn := d.step(hc); !goesOn; back *= 2 {
			if len(hc.fractional) == 0 {
				return
			}
			if back > min(len(d.steps), longestRetreat) || hc.timing != InTurn || hc.Gap() < wideGap || hc.spent(ctx) {
				d.pause(hc)
				return
			}
			goesOn = d.retreat(hc, back)
		}
	}
	d.pause(hc)
	// What the dive has decided is worth one more try.
	if x := slices.Clone(hc.LP.Adjusted()); ctx.Err() == nil && hc.fixNear(ctx, hc.mostDecidedFirst(x), x) {
		hc.finish(ctx)
	}
}

func (d *dive) mayGoOn(ctx context.Context, hc *Context) bool {
	return len(d.steps) < baseSteps+len(hc.Problem.Integers) && !hc.spent(ctx)
}

func (d *dive) reset() { d.stepWork, d.steps, d.first, d.fewest = 0, d.steps[:0], 0, 0 }

// settled returns the largest share of the first fractions that the dive has been rid of.
func (d *dive) settled() float64 { return float64(d.first-d.fewest) / float64(max(d.first, 1)) }

// noteFractions takes an LP solution with so many.
func (d *dive) noteFractions(x []float64, count int) {
	if d.first == 0 {
		d.first, d.fewest = count, count
	}
	if count < d.fewest {
		d.fewest, d.nearest = count, append(d.nearest[:0], x...)
	}
}

// retreat takes back so many steps, goes the other way at the earliest of them, and reports whether the dive can go on.
func (d *dive) retreat(hc *Context, steps int) bool {
	earliest := d.steps[len(d.steps)-steps]
	d.steps = d.steps[:len(d.steps)-steps]
	hc.Domain.Backtrack(earliest.depth)
	d.start, d.wasted = earliest.start, work.Unlimited
	return d.descend(hc, []rounding{{bound: hc.Domain.Opposite(earliest.first)}})
}

// batchSize returns how many of the fractions to round before the next LP: more if the allowance would run out first.
func (d *dive) batchSize(hc *Context) int {
	// A rounding settles other fractions too, and later LPs are smaller.
	const speedUp, largestShare = 4, 0.25
	share := min(float64(d.stepWork)/float64(speedUp*max(hc.allowance(), 1)), largestShare)
	return 1 + max(len(d.roundings)/fractionsPerRounding, int(share*float64(len(d.roundings))))
}

// step goes one LP deeper, and reports whether the dive can go on.
func (d *dive) step(hc *Context) bool {
	x := hc.LP.Adjusted()
	hc.fractional = hc.Problem.AppendFractional(hc.fractional[:0], x)
	hc.OwnWork += int64(len(hc.Problem.Integers) + 20*len(hc.fractional))
	if hc.SimpleRounding(x, hc.fractional); len(hc.fractional) == 0 {
		return false
	}
	d.noteFractions(x, len(hc.fractional))
	d.roundings = d.roundings[:0]
	for _, j := range hc.fractional {
		up, price := d.rule(hc, j, x[j])
		if d.failures > 0 {
			price *= 1 + priceJitter*hc.Random.Float64()
		}
		d.roundings = append(d.roundings, rounding{domain.Rounding(j, x[j], up), price})
	}
	slices.SortFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.price, b.price) })
	first, batch := d.roundings[0].bound, d.roundings[:d.batchSize(hc)]
	before := hc.Work()
	d.start, d.wasted = hc.LP.Start(), 0
	defer func() { d.stepWork = hc.Work() - before }()
	return len(batch) > 1 && d.descend(hc, batch) || d.descend(hc, batch[:1]) ||
		d.descend(hc, []rounding{{bound: hc.Domain.Opposite(first)}})
}

// descend imposes the roundings that propagation allows and solves the LP. If that fails it takes them back.
func (d *dive) descend(hc *Context, roundings []rounding) bool {
	depth := hc.Domain.Depth()
	for _, r := range roundings {
		hc.try(r.bound)
	}
	if hc.Domain.Depth() > depth && d.solveLP(hc) {
		d.steps = append(d.steps, diveStep{depth, d.start, roundings[0].bound})
		return true
	}
	hc.Domain.Backtrack(depth)
	return false
}

// solveLP reports whether the LP has an optimum. One that fails ends far from any, so the next goes back to the last optimum's basis.
func (d *dive) solveLP(hc *Context) bool {
	if hc.LP.Strayed(d.wasted) && hc.LP.Resume(d.start) == nil {
		d.wasted = 0
	}
	before := hc.LP.Work()
	if hc.SolveLP(hc.iterationLimit()) == mip.Optimal {
		return true
	}
	d.wasted += hc.LP.Work() - before
	return false
}

// distance returns how far rounding moves v.
func distance(v float64, up bool) float64 {
	if up {
		return math.Ceil(v) - v
	}
	return v - math.Floor(v)
}

func byFraction(hc *Context, _ int32, v float64) (up bool, price float64) {
	up = distance(v, true) <= 0.5
	return up, distance(v, up) + fractionJitter*hc.Random.Float64()
}

// byLocks rounds the way that fewer rows mind. A column with a free direction
// can be rounded at the end, so it comes last, and goes the other way.
func byLocks(hc *Context, j int32, v float64) (up bool, price float64) {
	ups, downs := hc.Problem.UpLocks[j], hc.Problem.DownLocks[j]
	if ups == 0 || downs == 0 {
		return downs == 0, float64(hc.Problem.NumRows()) + distance(v, downs == 0)
	}
	up = ups < downs || ups == downs && distance(v, true) <= 0.5
	return up, float64(min(ups, downs)) + distance(v, up)
}

// byLength rounds against the objective, where that costs the least for each row that it helps to settle.
func byLength(hc *Context, j int32, v float64) (up bool, price float64) {
	cost := hc.Problem.Cost[j]
	rows, _ := hc.Problem.Column(int(j))
	up = cost >= 0
	return up, (math.Abs(cost) + leastCost) * distance(v, up) / float64(len(rows)+1)
}

// byPseudocost rounds the cheap way, first where the other way is dearest in comparison.
func byPseudocost(hc *Context, j int32, v float64) (up bool, price float64) {
	fraction := distance(v, false)
	downGain, upGain := hc.Pseudocosts.Gains(j, fraction)
	if up = fraction > leansUp || fraction >= leansDown && upGain < downGain; up {
		return up, -math.Sqrt(fraction) * (1 + downGain) / (1 + upGain)
	}
	return up, -math.Sqrt(1-fraction) * (1 + upGain) / (1 + downGain)
}

func byIncumbent(hc *Context, j int32, v float64) (up bool, price float64) {
	up = hc.Incumbent()[j] > v
	return up, distance(v, up)
}
