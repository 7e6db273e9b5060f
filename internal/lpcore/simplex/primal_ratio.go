package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// block is where a basic variable meets a bound as the entering one moves.
type block struct {
	step, rate float64
	position   int32 // nonbasic if the entering variable meets its own other bound, or nothing
	bound      mip.BasisStatus
	soft       bool // the variable becomes feasible there, so the step may go on
}

// chooseLeaving is Harris's ratio test on s.column. In phase 1 it passes the
// points where variables become feasible as long as the sum of violations falls.
func (s *Solver) chooseLeaving(entering int32, way, minPivot float64) block {
	span := s.upper[entering] - s.lower[entering]
	reach := s.collectBlocks(way, span, minPivot)
	stop := block{step: span, position: nonbasic}
	blocks, soft := s.primal.blocks, 0
	for k, b := range blocks {
		switch {
		case b.step > reach:
		case b.soft:
			blocks[k], blocks[soft] = blocks[soft], b
			soft++
		case b.rate > stop.rate && reach < span:
			stop = b
		}
	}
	slices.SortFunc(blocks[:soft], func(a, b block) int { return cmp.Compare(a.step, b.step) })
	slope, passed := math.Abs(s.reducedCost[entering]), block{}
	for _, b := range blocks[:soft] {
		if b.rate >= pivotShare*min(passed.rate, 1) {
			passed = b
		}
		if slope -= b.rate; slope <= s.options.Tolerances.Dual {
			return passed
		}
	}
	if passed.rate > 0 && (!isFinite(stop.step) || stop.position != nonbasic && stop.rate < pivotShare*pivotShare*passed.rate) {
		return passed
	}
	return stop
}

// collectBlocks lists the blocks and returns the longest step, up to reach,
// that violates no further bound by more than the tolerance.
func (s *Solver) collectBlocks(way, reach, minPivot float64) float64 {
	blocks := s.primal.blocks[:0]
	for _, position := range s.column.Index {
		fall := way * s.column.Value[position]
		rate, x, j := math.Abs(fall), s.basicValue[position], s.basic[position]
		if rate <= minPivot {
			continue
		}
		// Distances are to the bounds ahead and behind, the room includes the tolerance.
		ahead, behind := mip.AtLower, mip.AtUpper
		distance, room, back, outside := x-s.lower[j], x-s.basicLower[position], x-s.upper[j], x > s.basicUpper[position]
		if fall < 0 {
			ahead, behind = behind, ahead
			distance, room, back, outside = s.upper[j]-x, s.basicUpper[position]-x, s.lower[j]-x, x < s.basicLower[position]
		}
		if s.primal.infeasible > 0 {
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
	s.primal.blocks = blocks
	s.work += 3 * int64(len(s.column.Index))
	return reach
}
