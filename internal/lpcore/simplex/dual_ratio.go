package simplex

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/unchecked"
	"github.com/whittle/whittle/mip"
)

const (
	// A step is cut short if its pivot is below this share of the best pivot passed, or of one if that is less.
	pivotShare = 0.1
	// From manyBreakpoints breakpoints on, a coarse selection comes first.
	manyBreakpoints = 24
	// The first fewGroups groups are formed by one pass each, and the rest by sorting.
	fewGroups = 32
	// harrisShare of the tolerance may be spent on choosing a larger pivot.
	harrisShare = 0.5
)

// breakpoint is where a reduced cost changes sign: at the dual step slack/rate.
type breakpoint struct {
	slack, rate float64
	drop        float64 // in the slope of the dual objective, if the variable flips
	variable    int32
}

// dualRatioTest is the bound-flipping ratio test with Harris's tolerance (Koberstein,
// 2005). The dual objective is piecewise linear in the step. The test passes its
// breakpoints, in groups that tie within the tolerance, as long as the slope stays positive.
type dualRatioTest struct {
	bounds     *workingBounds
	tolerances *tolerances
	basis      *basis
	costs      *reducedCosts
	effort     *effort

	points []breakpoint
	groups []group

	// The result.
	entering  breakpoint
	flips     []breakpoint
	unlimited bool // the slope is positive past the last breakpoint
}

// group is the breakpoints from start to the next group's start. Of these, best has the largest rate.
type group struct{ start, best int }

// run tests the pivot row of the leaving variable. The outcome is pivotFound or noSoundPivot.
func (t *dualRatioTest) run(row *pivotRow, leaving leavingRow, minPivot float64) outcome {
	if t.basis.free > 0 {
		t.orientFree(row, leaving.direction)
	}
	slope, tolerance := leaving.violation, harrisShare*t.tolerances.Dual
	t.collectBreakpoints(row, leaving.direction, slope, tolerance, minPivot)
	t.effort.add(6 * len(t.points))
	t.unlimited = true
	if len(t.points) == 0 {
		return noSoundPivot
	}
	if len(t.points) >= manyBreakpoints {
		t.narrow(slope, tolerance)
	}
	t.formGroups(slope, tolerance)
	t.pickGroup()
	return pivotFound
}

// orientFree gives each free variable of the row the direction in which it reduces the violation.
func (t *dualRatioTest) orientFree(row *pivotRow, sign float64) {
	status, direction := t.basis.status, t.basis.direction
	if row.isDense {
		for j := range status {
			if status[j] == mip.AtZero {
				direction[j] = math.Copysign(1, sign*row.dense[j])
			}
		}
		return
	}
	for k, j := range row.index {
		if status[j] == mip.AtZero {
			direction[j] = math.Copysign(1, sign*row.value[k])
		}
	}
}

// collectBreakpoints lists the breakpoints. Once it finds one that alone uses up the slope, it skips those beyond.
func (t *dualRatioTest) collectBreakpoints(row *pivotRow, sign, slope, tolerance, minPivot float64) {
	f := lanes.RatioFilter{Side: sign, MinRate: minPivot, Reach: math.MaxFloat64}
	points, direction, reduced, bounds := t.points[:0], t.basis.direction, t.costs.reduced, t.bounds
	consider := func(j int32, entry float64) {
		way := *unchecked.At(direction, j)
		rate, slack := sign*entry*way, *unchecked.At(reduced, j)*way
		if slack > f.Reach*rate || rate <= f.MinRate {
			return
		}
		drop := rate * (*unchecked.At(bounds.upper, j) - *unchecked.At(bounds.lower, j))
		points = append(points, breakpoint{slack, rate, drop, j})
		if drop >= slope && slack+tolerance < f.Reach*rate {
			f.Reach = atLeast(slack+tolerance, 0) / rate
		}
	}
	if dense := row.dense; row.isDense {
		// The first batches are short, as the reach soon shrinks.
		for from, batch := 0, 16; from < len(dense); from, batch = from+batch, min(2*batch, 64) {
			mask := f.Mask(dense[from:min(from+batch, len(dense))], direction[from:], reduced[from:])
			for ; mask != 0; mask &= mask - 1 {
				j := from + bits.TrailingZeros64(mask)
				consider(int32(j), dense[j])
			}
		}
		t.effort.add(len(dense) / 2)
	} else {
		for k, j := range row.index {
			consider(j, row.value[k])
		}
		t.effort.add(len(row.index))
	}
	t.points = points
}

// narrow grows a step geometrically until the slope is used up, and keeps only the breakpoints within it.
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
			reach = min(reach, max(p.slack+tolerance, 0)/p.rate)
			if p.rate > points[g.best].rate {
				g.best = done
			}
			slope -= p.drop
		}
		t.groups = append(t.groups, g)
		if done == g.start {
			break
		}
	}
	return slope
}

// pickGroup enters the best variable of the last group with a sound pivot, and flips the groups before.
func (t *dualRatioTest) pickGroup() {
	largest := 0.0
	for _, g := range t.groups {
		largest = arith.Greater(largest, t.points[g.best].rate)
	}
	last := len(t.groups) - 1
	for t.points[t.groups[last].best].rate < pivotShare*arith.Lesser(largest, 1) {
		last--
	}
	t.entering, t.flips = t.points[t.groups[last].best], t.points[:t.groups[last].start]
}
