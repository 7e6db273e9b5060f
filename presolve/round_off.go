package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// A number that is rounded, or taken for one next to it, moves its row or the
// objective by the difference times the column's value. A reduction adds that
// drift up over the columns' ranges, and is dropped if the sum could be noticed.
//
// Integers and multiples of 1/1024 count as exact. Any other, such as 0.1, counts as rounded.
// Activities and the offset are summed in twice the working precision, and bounds from rows round
// outwards, by the noise of the sides too. A row of exact numbers gets the feasibility tolerance
// and no more, however large its terms, so an all-integer row holds exactly. Rounded numbers add
// 1e-12 of their terms to that margin, but beyond 1e-7 only their last digits. The offset rounds
// towards a weaker bound where the objective could tell.
//
// A given row whose round-off a continuous column could magnify is widened first; see measureNoise.
//
// For an infinite bound a reduction takes the largest value that any finite bound or side of the
// model gives a column, so the drift is an estimate where a column goes beyond that.
//
// The most drift from one reduction is:
//
//   - A row given in exact numbers: 1e-10, times the least cost over the greatest cost of a
//     continuous column if that is less than 1; less if a continuous column gets a coefficient
//     below 1
//   - A row given with rounded coefficients: 1e-7, the primal tolerance
//   - Integral costs, on integer columns alone: none
//   - Any other objective: 2.5e-10 of its least cost, or the last digit of its terms
//
// doubleton-equation, substitution, sparsify and duplicate-rows add a multiple of an equation to
// another row. A factor such as 1/3 would round the new coefficients.
//
// What happens depends on the rounding. If it would
//
//   - drift too far, or touch a column that may lie on an improving ray, judging by the signs of
//     bounds, sides, entries and costs, the row is first multiplied by a number from 1 to 2 that
//     makes those entries exact. If there is none, the reduction is not made.
//   - touch an integer column in an equation, the row is multiplied likewise if that helps.
//     Otherwise the entries round.
//   - do neither, the entries round.
//
// Nor is it made if the row would inherit round-off in its side beyond the primal tolerance and its own.
//
// A column is not eliminated in these cases either:
//
//   - Its cost would add more than a million times another column's cost to it.
//   - The objective would gain terms that cancel, of over 4.5e9 times its least cost, or of over
//     2^40 if the costs are integral.
//   - Postsolve would compute it from continuous values so large that their last digits could break
//     a row, directly or through the columns eliminated before it. sparsify and duplicate-rows
//     bring no such terms into a row, and none over a thousand times its own.
//
// A fixed column stays in the model, with equal bounds, if its value would round the side of an
// exact row too far. forcing-row fixes columns only if the row's room is round-off, and if no
// continuous column could use that room to change another row or the objective by more than the
// zero tolerance. Where the least cost is below 1, the tolerances on costs shrink with it: a cost
// of 1e-9 is not zero.
//
// The rules that compare rows or columns take numbers that agree to about twelve digits as equal,
// if the drift allows. They merge, fix or pass a side on only in exact agreement where a column may
// lie on an improving ray, but they do drop a row that another implies to twelve digits. A model
// whose boundedness rests on later digits than those is thus judged within the tolerance, not in
// exact arithmetic.
//
// No bound is derived from less than a row's tolerance. A row of tiny entries is dropped if no
// point violates it by more than the round-off of the numbers that went into it.

const (
	// exactRowDrift is the share of the zero tolerance by which a row of exact numbers may drift.
	exactRowDrift = 0.1
	// costDrift is the share of the objective's unit by which it may drift.
	costDrift = 2.5e-10
	// lastDigits is the share of its terms that a sum of a few rounded numbers may be off by.
	lastDigits = 0x1p-49
	// visibleNoise is the share of a row's numbers from which a solver that trusts all but their last digits is misled.
	visibleNoise = 1e-13
	// equationNoise is the share of the primal tolerance that round-off may use up before an equation becomes a range.
	equationNoise = 0.1
)

// scales holds the magnitudes of the model as given, against which drift is judged.
type scales struct {
	// farthest is the largest finite bound, or value that a side asks of a column. It stands in for a bound that is infinite.
	farthest float64
	// leastCost is the least magnitude of a cost, or 1 if there is none.
	leastCost float64
	// integralObjective says that only integer columns have costs, and integral ones. Those never round.
	integralObjective bool
	// costRatio is leastCost over the greatest cost of a continuous column, but at most 1.
	// Through such a column the drift of a row reaches the objective.
	costRatio float64
}

func (p *problem) measureScales() {
	p.scales = scales{farthest: 1, leastCost: math.Inf(1), integralObjective: true}
	for _, numbers := range [...][]float64{p.lower, p.upper} {
		for _, v := range numbers {
			if size := math.Abs(v); size > p.farthest && isFinite(v) {
				p.farthest = size
			}
		}
	}
	for i, row := range p.rows {
		side := math.Abs(interval{p.original.RowLower[i], p.original.RowUpper[i]}.largestEnd())
		if side > p.farthest && len(row) > 0 {
			p.farthest = max(p.farthest, side/max(1, magnitudes(row, none).lower))
		}
	}
	dearest := 0.0
	for j, c := range p.cost {
		if !p.integer[j] {
			dearest = max(dearest, math.Abs(c))
		}
		if c != 0 {
			p.leastCost = min(p.leastCost, math.Abs(c))
			p.integralObjective = p.integralObjective && p.integer[j] && c == math.Trunc(c)
		}
	}
	if !isFinite(p.leastCost) {
		p.leastCost = 1
	}
	p.costRatio = min(p.leastCost/dearest, 1)
}

// likelyBounds returns the bounds of column j, with a stand-in for an infinite one.
func (p *problem) likelyBounds(j int32) interval {
	bounds := p.colBounds(j)
	if !isFinite(bounds.lower) {
		bounds.lower = min(-p.farthest, bounds.upper)
	}
	if !isFinite(bounds.upper) {
		bounds.upper = max(p.farthest, bounds.lower)
	}
	return bounds
}

// reach returns the largest magnitude of column j within its likely bounds.
func (p *problem) reach(j int32) float64 {
	bounds := p.likelyBounds(j)
	return max(-bounds.lower, bounds.upper)
}

// rowAllowance returns the drift that a row can bear. One that was given with rounded numbers bears more.
func (p *problem) rowAllowance(givenRounded bool) float64 {
	if givenRounded {
		return p.tol.Primal
	}
	return exactRowDrift * p.tol.Zero * p.costRatio
}

// costAllowance returns the drift that the objective can bear.
func (p *problem) costAllowance() float64 {
	if p.integralObjective {
		return costDrift
	}
	// Large costs may differ by little, so beyond a unit only their last digits are forgiven.
	return max(costDrift*p.costScale(), lastDigits*p.leastCost)
}

// costScale shrinks the tolerances on costs for a model whose costs are small.
func (p *problem) costScale() float64 { return min(p.leastCost, 1) }

// boundMargin returns how far column j may be off unnoticed, also by the columns that postsolve computes from it.
func (p *problem) boundMargin(j int32) float64 { return min(p.tol.Zero, p.tol.Primal/p.weight[j]) }

// sideNoise returns how far round-off may have moved the sides of row i.
func (p *problem) sideNoise(i int32) float64 { return p.noiseOf(p.sideSize[i]) }

// noiseOf returns the round-off of rounded numbers of a size. Files often give twelve digits,
// but beyond the primal tolerance only the last digits are forgiven.
func (p *problem) noiseOf(size float64) float64 {
	return min(cancellation*size, p.tol.Primal+lastDigits*size)
}

// safeOffset returns the offset. It rounds down if the objective could tell.
func (p *problem) safeOffset() float64 {
	if offset := p.offset.Value(); safe.Epsilon*math.Abs(offset) <= p.costAllowance() {
		return offset
	}
	return p.offset.Lower()
}

// widenedByNoise widens the bounds that row i gives continuous column j, whose coefficient
// is a, by the round-off in the row's sides, if another row could tell. So it does if
// the objective could tell, and the round-off is presolve's doing.
func (p *problem) widenedByNoise(bounds interval, i, j int32, a float64) interval {
	noise, weight := safe.Epsilon*p.sideSize[i]/math.Abs(a), p.weight[j]
	if p.mixed[i] && !p.duals {
		weight = max(weight, math.Abs(p.cost[j])/p.leastCost)
	}
	if noise*weight <= p.tol.Zero {
		return bounds
	}
	return interval{bounds.lower - noise, bounds.upper + noise}
}

// widenNoisyRows pays into m, a copy of the given rows, for round-off that its reader cannot know of.
func (p *problem) widenNoisyRows(m *mip.Model, rows []int32) {
	for k, i := range rows {
		if noise := 2 * safe.Epsilon * max(p.givenSize[i], p.sideSize[i]); noise > 0 && p.misleads(i, noise) {
			m.RowLower[k], m.RowUpper[k] = p.rowLower[i]-noise, p.rowUpper[i]+noise
		}
	}
}

// misleads says whether the noise in row i is presolve's doing, and could be noticed. A big-M of 1e7 beside 0.01 that is
// tightened to 0.04 still has the last digit of 1e7 in it, and a cut could turn that into a whole unit. A side of 1e10
// that cancels to 1,000 can be off by more than the feasibility tolerance.
func (p *problem) misleads(i int32, noise float64) bool {
	row, sides := p.rows[i], p.rowSides(i)
	hidden := noise > visibleNoise*max(largest(row), math.Abs(sides.smallestEnd()))
	switch {
	case !hidden && !p.mixed[i], !hasLongEntry(row) && isShort(sides.smallestEnd()):
		return false
	case sides.isPoint():
		return noise > equationNoise*p.tol.Primal
	}
	return noise > exactRowDrift*p.tol.Zero || hidden && slices.ContainsFunc(row, func(e entry) bool { return p.integer[e.index] })
}

// lastSideDigit returns the error that the sides of row i have already, unless they are still short.
func (p *problem) lastSideDigit(i int32) float64 {
	if !p.givenRounded[i] && isShort(p.rowSides(i).smallestEnd()) {
		return 0
	}
	return safe.Epsilon * p.sideSize[i]
}

// sideLoss returns the larger error of taking target·v/pivot from the sides.
func sideLoss(sides interval, target, v, pivot float64) float64 {
	_, lost := reduced(sides.smallestEnd(), target, v, pivot)
	if far := sides.largestEnd(); far != sides.smallestEnd() {
		_, farLost := reduced(far, target, v, pivot)
		lost = max(lost, farLost)
	}
	return lost
}

// noteSides allows for the round-off that the sides of row i have if they are not short.
func (p *problem) noteSides(i int32) {
	if side := p.rowSides(i).smallestEnd(); !p.widened[i] && (p.rounded[i] || !isShort(side)) {
		p.sideSize[i] = max(p.sideSize[i], math.Abs(side))
	}
}

// inheritRoundOff gives row i the round-off of row k, which it is to stand for.
func (p *problem) inheritRoundOff(i, k int32) {
	p.sideSize[i], p.givenSize[i] = max(p.sideSize[i], p.sideSize[k]), max(p.givenSize[i], p.givenSize[k])
	p.rounded[i], p.mixed[i] = p.rounded[i] || p.rounded[k], p.mixed[i] || p.mixed[k]
	p.givenRounded[i] = p.givenRounded[i] && p.givenRounded[k]
}

func hasLongEntry(line []entry) bool {
	return slices.ContainsFunc(line, func(e entry) bool { return !isShort(e.value) })
}

// crossDifference returns a·b - c·d, to nearly the last digit. It is zero only if the products are equal.
func crossDifference(a, b, c, d float64) float64 {
	var sum safe.Sum
	sum.AddProduct(a, b)
	sum.AddProduct(-c, d)
	return sum.Value()
}

// reduced returns old - target·entry/pivot, and a bound on its error. The error is zero if a float holds the result.
func reduced(old, target, entry, pivot float64) (value, lost float64) {
	if factor := target / pivot; math.FMA(factor, pivot, -target) == 0 && isExactProduct(factor, entry) {
		value, lost = twoSum(old, -float64(factor*entry))
		return value, math.Abs(lost)
	}
	var sum safe.Sum
	sum.AddProduct(old, pivot)
	sum.AddProduct(-target, entry)
	value = sum.Value() / pivot
	if sum.AddProduct(-value, pivot); sum.IsZero() {
		return value, 0
	}
	better := value + sum.Value()/pivot
	sum.AddProduct(value-better, pivot)
	return better, math.Abs(sum.Value() / pivot)
}
