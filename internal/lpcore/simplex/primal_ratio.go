package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/mip"
)

// block is where a basic variable meets a bound as the entering one moves.
type block struct {
	step, rate float64
	position   int32 // none if the entering variable meets its own other bound, or meets nothing
	bound      mip.BasisStatus
	passable   bool // the variable becomes feasible there, so the step may go on
}

// enteringColumn is a nonbasic variable that is about to move.
type enteringColumn struct {
	variable  int32
	direction float64    // ±1, in which it moves
	slope     float64    // the rate at which the objective falls
	column    *lu.Vector // B⁻¹ times its column
}

// newEnteringColumn does the FTRAN of variable j, which has the given reduced cost.
func newEnteringColumn(factor *basisFactor, j int32, reducedCost float64) enteringColumn {
	return enteringColumn{j, -math.Copysign(1, reducedCost), math.Abs(reducedCost), factor.ftran(j)}
}

// phase says what the primal method minimises.
type phase uint8

const (
	phaseOne phase = iota // the sum of the violations
	phaseTwo              // the objective
)

// primalRatioTest is the two-pass ratio test of Harris ("Pivot selection methods of the Devex LP code", 1973).
// In phase 1 it passes the points where variables become feasible, as long as the sum of violations falls.
type primalRatioTest struct {
	bounds     *workingBounds
	tolerances *tolerances
	basis      *basis
	values     *primalValues
	effort     *effort

	blocks []block
}

// run returns the block at which the entering variable stops. Its step is infinite if there is none.
func (t *primalRatioTest) run(entering enteringColumn, in phase, minPivot float64) block {
	span := t.bounds.span(entering.variable)
	reach := t.collectBlocks(entering, in, span, minPivot)
	stop := block{step: span, position: none}
	blocks, passable := t.blocks, 0
	for k, b := range blocks {
		switch {
		case b.step > reach:
		case b.passable:
			blocks[k], blocks[passable] = blocks[passable], b
			passable++
		case b.rate > stop.rate && reach < span:
			stop = b
		}
	}
	slices.SortFunc(blocks[:passable], func(a, b block) int { return cmp.Compare(a.step, b.step) })
	slope, passed := entering.slope, block{}
	for _, b := range blocks[:passable] {
		if b.rate >= pivotShare*min(passed.rate, 1) {
			passed = b
		}
		slope -= b.rate
		if slope <= t.tolerances.Dual {
			return passed
		}
	}
	if passed.rate > 0 && (!isFinite(stop.step) || stop.position != none && stop.rate < pivotShare*pivotShare*passed.rate) {
		return passed
	}
	return stop
}

// collectBlocks lists the blocks. It returns the longest step, up to reach,
// that violates no further bound by more than the tolerance.
func (t *primalRatioTest) collectBlocks(entering enteringColumn, in phase, reach, minPivot float64) float64 {
	blocks, column, v, bounds, basic := t.blocks[:0], entering.column, t.values, t.bounds, t.basis.basic
	for _, position := range column.Index {
		fall := entering.direction * column.Value[position]
		rate, x, j := math.Abs(fall), v.value[position], basic[position]
		if rate <= minPivot {
			continue
		}
		// The bound ahead is distance away, or room with its tolerance. The bound behind is back away.
		ahead, behind := mip.AtLower, mip.AtUpper
		distance, room, back, outside := x-bounds.lower[j], x-v.lower[position], x-bounds.upper[j], x > v.upper[position]
		if fall < 0 {
			ahead, behind = behind, ahead
			distance, room, back, outside = bounds.upper[j]-x, v.upper[position]-x, bounds.lower[j]-x, x < v.lower[position]
		}
		if in == phaseOne {
			if outside {
				blocks = append(blocks, block{back / rate, rate, position, behind, true})
			} else if room < 0 {
				continue
			}
		}
		if distance <= reach*rate && isFinite(distance) {
			blocks = append(blocks, block{distance / rate, rate, position, ahead, false})
			reach = min(reach, max(distance+harrisShare*(room-distance), 0)/rate)
		}
	}
	t.blocks = blocks
	t.effort.add(3 * len(column.Index))
	return reach
}
