package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// A number that is rounded, or taken for one next to it, moves its row or the
// objective by the difference times the column's value. A reduction adds that
// drift up over the columns' ranges, and is dropped if the sum could be noticed.

const (
	// exactRowDrift is the share of the zero tolerance by which a row of exact numbers may drift.
	exactRowDrift = 0.1
	// costDrift is the share of the objective's unit by which it may drift.
	costDrift = 2.5e-10
	// lastDigits is the share of its terms that a sum of a few rounded numbers may be off by.
	lastDigits = 0x1p-49
	// visibleNoise is the share of a row's numbers from which a solver that trusts all but their last digits is misled.
	visibleNoise = 1e-13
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
// is a, by the round-off in the row's sides, if another row could tell.
func (p *problem) widenedByNoise(bounds interval, i, j int32, a float64) interval {
	noise := safe.Epsilon * p.sideSize[i] / math.Abs(a)
	if noise*p.weight[j] <= p.tol.Zero {
		return bounds
	}
	return interval{bounds.lower - noise, bounds.upper + noise}
}

// widenShrunkRows pays into the reduced model for round-off that its numbers no longer show. A big-M of 1e7 beside
// 0.01 that is tightened to 0.04 still has the last digit of 1e7 in it, and a cut could turn that into a whole unit.
func (p *problem) widenShrunkRows(v view) {
	for k, i := range v.rows {
		row, sides := p.rows[i], p.rowSides(i)
		noise := 2 * safe.Epsilon * max(p.givenSize[i], p.sideSize[i])
		if noise == 0 || sides.lower == sides.upper || noise <= visibleNoise*max(largest(row), math.Abs(sides.smallestEnd())) {
			continue
		}
		isExact := !hasLongEntry(row) && isShort(sides.smallestEnd())
		if !isExact && slices.ContainsFunc(row, func(e entry) bool { return p.integer[e.index] }) {
			v.model.RowLower[k], v.model.RowUpper[k] = sides.lower-noise, sides.upper+noise
		}
	}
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
	if side := p.rowSides(i).smallestEnd(); p.rounded[i] || !isShort(side) {
		p.sideSize[i] = max(p.sideSize[i], math.Abs(side))
	}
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
