package simplex

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/unchecked"
	"github.com/whittle/whittle/mip"
)

const (
	// Entries of the pivot row below these are not pivots; updates make them less certain.
	minFreshPivot, minUpdatedPivot = 1e-9, 1e-7
	// Where there is neither such a pivot nor a ray, the small entries are true ones, and down to this they serve.
	lastResortPivot = tiny
	// A step is cut short if its pivot is below this share of the best one passed (or of one).
	pivotShare = 0.1
	// manyBreakpoints is the number from which a coarse selection comes first.
	manyBreakpoints = 24
	// fewGroups are formed by a pass each, and the rest by sorting.
	fewGroups = 32
	// harrisShare of the dual tolerance may be spent on choosing a larger pivot.
	harrisShare = 0.5
)

// breakpoint is where a reduced cost changes sign: at the dual step slack/rate.
type breakpoint struct {
	slack, rate float64
	drop        float64 // in the slope of the dual objective, if the variable flips
	variable    int32
}

// dualRatioTest is the bound-flipping ratio test with Harris's tolerance. The
// dual objective is piecewise linear in the step; it passes breakpoints, in
// groups that tie within the tolerance, as long as the slope stays positive.
type dualRatioTest struct {
	points []breakpoint
	groups []group

	// The outcome.
	entering  breakpoint
	flips     []breakpoint
	unlimited bool // the slope is positive past the last breakpoint
}

// group is the breakpoints from start to the next group's, of which best has the largest rate.
type group struct{ start, best int }

// chooseEntering runs the ratio test on s.row. The leaving variable is above
// its bound by slope if side is 1 and below if it is -1. It returns false if
// there is no breakpoint.
func (s *Solver) chooseEntering(side, slope, minPivot float64) bool {
	t := &s.ratio
	if s.free > 0 {
		s.orientFree(side)
	}
	tolerance := harrisShare * s.options.Tolerances.Dual
	s.collectBreakpoints(side, slope, tolerance, minPivot)
	s.work += int64(6 * len(t.points))
	t.unlimited = true
	if len(t.points) == 0 {
		return false
	}
	if len(t.points) >= manyBreakpoints {
		t.narrow(slope, tolerance)
	}
	t.formGroups(slope, tolerance)
	t.pickGroup()
	return true
}

// orientFree lets the free variables of the pivot row move the way that helps.
func (s *Solver) orientFree(side float64) {
	if s.row.isFull {
		for j, status := range s.status {
			if status == mip.AtZero {
				s.direction[j] = math.Copysign(1, side*s.row.full[j])
			}
		}
		return
	}
	for k, j := range s.row.index {
		if s.status[j] == mip.AtZero {
			s.direction[j] = math.Copysign(1, side*s.row.value[k])
		}
	}
}

// collectBreakpoints lists the breakpoints, but for most of those that lie
// beyond one which ends the ascent all by itself.
func (s *Solver) collectBreakpoints(side, slope, tolerance, minPivot float64) {
	f := lanes.RatioFilter{Side: side, MinRate: minPivot, Reach: math.MaxFloat64}
	points, direction, reducedCost := s.ratio.points[:0], s.direction, s.reducedCost
	consider := func(j int32, entry float64) {
		way := *unchecked.At(direction, j)
		rate, slack := side*entry*way, *unchecked.At(reducedCost, j)*way
		if slack > f.Reach*rate || rate <= f.MinRate {
			return
		}
		drop := rate * (*unchecked.At(s.upper, j) - *unchecked.At(s.lower, j))
		points = append(points, breakpoint{slack, rate, drop, j})
		if drop >= slope && slack+tolerance < f.Reach*rate {
			f.Reach = atLeast(slack+tolerance, 0) / rate
		}
	}
	if row := s.row.full; s.row.isFull {
		// The first batches are short, as the reach soon shrinks.
		for from, batch := 0, 16; from < len(row); from, batch = from+batch, min(2*batch, 64) {
			mask := f.Mask(row[from:min(from+batch, len(row))], direction[from:], reducedCost[from:])
			for ; mask != 0; mask &= mask - 1 {
				j := from + bits.TrailingZeros64(mask)
				consider(int32(j), row[j])
			}
		}
		s.work += int64(len(row)) / 2
	} else {
		for k, j := range s.row.index {
			consider(j, s.row.value[k])
		}
		s.work += int64(len(s.row.index))
	}
	s.ratio.points = points
}

func (s *Solver) minPivot() float64 {
	if s.factor.Updates() > 0 {
		return minUpdatedPivot
	}
	return minFreshPivot
}

// narrow keeps the breakpoints up to a step, grown geometrically, that is past the end of the ascent.
func (t *dualRatioTest) narrow(slope, tolerance float64) {
	const growth = 4
	points, kept := t.points, 0
	for reach := 0.0; slope > 0 && kept < len(points); {
		next := math.MaxFloat64
		for k := kept; k < len(points); k++ {
			if p := points[k]; p.slack <= reach*p.rate {
				points[k], points[kept] = points[kept], p
				kept++
				slope -= p.drop
			} else if p.slack+tolerance < next*p.rate {
				next = (p.slack + tolerance) / p.rate
			}
		}
		if next == math.MaxFloat64 {
			return
		}
		if reach == 0 {
			// The first Harris group reaches past zero.
			slope = max(slope, tiny)
		}
		reach = growth * next
	}
	t.points = points[:kept]
}

// formGroups orders the breakpoints into groups until the slope is used up.
func (t *dualRatioTest) formGroups(slope, tolerance float64) {
	points, done := t.points, 0
	t.groups = t.groups[:0]
	reach := math.MaxFloat64
	for k := range points {
		if p := &points[k]; p.slack+tolerance < reach*p.rate {
			reach = max(p.slack+tolerance, 0) / p.rate
		}
	}
	for slope > 0 && done < len(points) {
		if len(t.groups) == fewGroups && len(points)-done >= manyBreakpoints {
			slope = t.groupInOrder(done, slope, tolerance)
			break
		}
		g, next := group{done, done}, math.MaxFloat64
		for k := done; k < len(points); k++ {
			// The factor keeps round-off from leaving the group empty.
			if p := points[k]; p.slack <= reach*p.rate*(1+1e-14) {
				points[k], points[done] = points[done], p
				if p.rate > points[g.best].rate {
					g.best = done
				}
				slope -= p.drop
				done++
			} else if p.slack+tolerance < next*p.rate {
				next = (p.slack + tolerance) / p.rate
			}
		}
		t.groups, reach = append(t.groups, g), next
		if done == g.start {
			break
		}
	}
	t.unlimited = slope > 0
}

// groupInOrder goes on from breakpoint done by sorting, where a pass for each group
// would take quadratic time. It returns the slope that is left.
func (t *dualRatioTest) groupInOrder(done int, slope, tolerance float64) float64 {
	points := t.points
	slices.SortFunc(points[done:], func(a, b breakpoint) int { return cmp.Compare(a.slack/a.rate, b.slack/b.rate) })
	for slope > 0 && done < len(points) {
		g, reach := group{done, done}, math.MaxFloat64
		for ; done < len(points) && points[done].slack/points[done].rate <= reach; done++ {
			p := &points[done]
			if reach = min(reach, max(p.slack+tolerance, 0)/p.rate); p.rate > points[g.best].rate {
				g.best = done
			}
			slope -= p.drop
		}
		if t.groups = append(t.groups, g); done == g.start {
			break
		}
	}
	return slope
}

// pickGroup enters the best variable of the last group with a sound pivot, and flips the groups before.
func (t *dualRatioTest) pickGroup() {
	largest := 0.0
	for _, g := range t.groups {
		largest = greater(largest, t.points[g.best].rate)
	}
	last := len(t.groups) - 1
	for t.points[t.groups[last].best].rate < pivotShare*lesser(largest, 1) {
		last--
	}
	t.entering, t.flips = t.points[t.groups[last].best], t.points[:t.groups[last].start]
}
