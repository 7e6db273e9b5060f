package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// widestMerge limits the ratio of merged columns, so that neither is lost in the other's round-off.
const widestMerge = 1e4

// Let column k be λ times column j. If its cost is λ times j's too, the sum
// x_j + λ·x_k replaces both, provided that its range has no holes: j's range must
// bridge each step of an integer k. The undo splits the sum with one part at a
// bound. If k is dearer and j can grow without bound, j does k's work, and k is
// fixed; an integer j needs k integer and λ integral.
func duplicateColumnsRule() rule {
	return rule{
		name: "duplicate-columns", summary: "merges or fixes columns that are multiples of each other",
		sweep: reduceDuplicateColumns, givesDuals: true, cutsFeasible: true,
	}
}

func reduceDuplicateColumns(p *problem) {
	for _, class := range p.parallelClasses(p.cols, p.rows, false) {
		if p.stopped() {
			return
		}
		class = slices.DeleteFunc(class, func(m member) bool { return p.isLogical(m.line) })
		if len(class) < 2 {
			continue
		}
		sortWatching(&p.budget, class, func(a, b member) int {
			return cmp.Or(cmp.Compare(p.unitCost(a), p.unitCost(b)),
				cmp.Compare(math.Abs(a.scale), math.Abs(b.scale)), cmp.Compare(a.line, b.line))
		})
		fixDearerColumns(p, class, 1)
		slices.Reverse(class)
		fixDearerColumns(p, class, -1)
		slices.Reverse(class)
		mergeColumnClass(p, class)
	}
}

// unitCost is the cost of one unit of the column that a class has in common.
func (p *problem) unitCost(m member) float64 { return p.cost[m.line] / m.scale }

// fixDearerColumns takes a class in order of the cost of moving the common column
// in the given direction. Once one can move without limit, the later need not.
func fixDearerColumns(p *problem, class []member, direction float64) {
	cheap := member{line: none}
	for _, m := range class {
		k, up := m.line, direction*m.scale > 0
		if p.colGone[k] || p.stopped() {
			continue
		}
		if v := p.integralBounds(k).end(!up); cheap.line != none && isFinite(v) && direction*m.scale*p.surcharge(cheap, m) >= 0 && p.canReplace(cheap, m) {
			p.because(none, cheap.line)
			if cheapUp := direction*cheap.scale > 0; p.duals && isFinite(p.colBounds(cheap.line).end(cheapUp)) {
				p.dropBound(cheap.line, cheapUp)
			}
			p.fixColumn(k, v)
		} else if cheap.line == none || p.isIntegral(cheap.line) && !p.isIntegral(k) {
			if below, above := p.freeEnds(k); up && above || !up && below {
				cheap = m
			}
		}
	}
}

// canReplace says whether column j can make up for any move of column k.
func (p *problem) canReplace(j, k member) bool {
	ratio := k.scale / j.scale
	return (!p.isIntegral(j.line) || p.integer[k.line] && isMultiple(k.scale, j.scale) && math.Abs(ratio) > 0.5) && p.areParallel(j, k) && p.takesOverRays(j.line, k.line)
}

// areParallel says whether each row bears the drift of taking column k for a multiple of column j.
func (p *problem) areParallel(j, k member) bool {
	return !slices.ContainsFunc(p.cols[k.line], func(e entry) bool {
		apart := crossDifference(e.value, j.scale, p.coefficient(e.index, j.line), k.scale) / j.scale
		return math.Abs(apart)*p.reach(k.line) > p.rowAllowance(p.givenRounded[e.index])
	})
}

// surcharge returns what a unit of column k costs beyond the same work by column j, or zero if that cannot be noticed.
func (p *problem) surcharge(j, k member) float64 {
	apart := crossDifference(p.cost[k.line], j.scale, p.cost[j.line], k.scale) / j.scale
	if !p.integralObjective && nearlyEqual(p.unitCost(j), p.unitCost(k)) && math.Abs(apart)*p.reach(k.line) <= p.costAllowance() {
		return 0
	}
	return apart
}

// takesOverRays is false if one of two columns may run away, and round-off parts them: a ray can lie between them.
func (p *problem) takesOverRays(j, k int32) bool {
	return !p.mayRunAway(j) && !p.mayRunAway(k) || areExactMultiples(p.cols[k], func(i int32) float64 { return p.coefficient(i, j) })
}

// costsPartARay is true if two parallel columns may run away against each other, and round-off parts their costs.
func (p *problem) costsPartARay(j, k int32) bool {
	if len(p.cols[k]) == 0 || !p.mayRunAway(j) || !p.mayRunAway(k) {
		return false
	}
	first := p.cols[k][0]
	return !areExactMultiples([]entry{first, {index: none, value: p.cost[k]}}, func(i int32) float64 {
		if i == none {
			return p.cost[j]
		}
		return p.coefficient(i, j)
	})
}

func mergeColumnClass(p *problem, class []member) {
	kept := member{line: none}
	for _, m := range class {
		switch {
		case p.colGone[m.line] || p.stopped():
		case kept.line == none || p.surcharge(kept, m) != 0 || p.surcharge(m, kept) != 0 || !p.areParallel(kept, m) || !p.areParallel(m, kept):
			kept = m
		case p.canMerge(kept.line, m.line, m.scale/kept.scale):
			p.absorbColumn(kept.line, m.line, m.scale/kept.scale)
		case p.canMerge(m.line, kept.line, kept.scale/m.scale):
			p.absorbColumn(m.line, kept.line, kept.scale/m.scale)
			kept = m
		default:
			kept = m
		}
	}
}

// canMerge says whether x_j + ratio·x_k takes every value in its range that is of j's kind.
func (p *problem) canMerge(j, k int32, ratio float64) bool {
	step, width := math.Abs(ratio), p.upper[j]-p.lower[j]
	sum := p.colBounds(j).plus(p.colBounds(k).times(ratio))
	switch {
	case step > widestMerge || step < 1/widestMerge || !p.hasIntegralBounds(j) || !p.hasIntegralBounds(k),
		isHuge(sum.lower) || isHuge(sum.upper):
		return false
	case !p.takesOverRays(j, k) || p.costsPartARay(j, k), p.duals && sum == integralLine() && !p.canRestAtZero(j, k, ratio):
		return false
	case p.integer[j]:
		return p.integer[k] && isIntegral(step) && width+1 >= math.Round(step)
	}
	return !p.integer[k] || width >= step
}

// canRestAtZero says whether a basis survives if free x_j + ratio·x_k ends nonbasic, at zero.
// Either j is free itself, or both columns are then at their bounds.
func (p *problem) canRestAtZero(j, k int32, ratio float64) bool {
	kept, gone := p.colBounds(j), p.colBounds(k)
	return kept == integralLine() || gone != integralLine() && kept.smallestEnd()+ratio*gone.smallestEnd() == 0
}

// absorbColumn leaves the work of column k to j. For the sake of the basis, a free j
// takes none of k's value: k stays at a bound, so that j is zero if it ends nonbasic.
func (p *problem) absorbColumn(j, k int32, ratio float64) {
	if !p.duals || p.colBounds(j) != integralLine() {
		p.mergeColumns(j, k, ratio)
		return
	}
	p.because(none, j)
	p.rays.absorb(j, k)
	p.fixColumn(k, p.colBounds(k).smallestEnd())
}

// mergeColumns removes column k, which is ratio times column j, and lets j stand for x_j + ratio·x_k.
func (p *problem) mergeColumns(j, k int32, ratio float64) {
	if p.integer[j] {
		ratio = math.Round(ratio)
	}
	p.log(step{
		kind: mergeStep, col: k, partner: j, value: ratio, bounds: p.colBounds(k), other: p.colBounds(j),
		integer: p.integer[k],
	}, nil, nil)
	p.because(none, j)
	p.note(columnMerged, k, ratio)
	p.because(none, k)
	p.note(columnAbsorbed, j, ratio)
	p.rays.absorb(j, k)
	p.weight[j] = max(p.weight[j], p.weight[k]/math.Abs(ratio))
	p.implied[j] = p.implied[j] && p.isIntegral(k) && ratio == math.Round(ratio)
	p.replaceBounds(j, p.colBounds(j).plus(p.colBounds(k).times(ratio)))
	p.dropColumn(k)
}

func (s *solution) undoMerge(t *step) {
	j, k, sum := t.partner, t.col, s.x[t.partner]
	allowed := interval{sum - t.other.upper, sum - t.other.lower}.over(t.value)
	if t.integer {
		// The sum may be off by a tolerance. Rounding inwards could then leave no integer.
		allowed = allowed.roundedIn(10 * integralMargin / math.Abs(t.value))
	}
	start := t.bounds.smallestEnd()
	s.x[k] = t.bounds.clamp(allowed.clamp(start))
	s.x[j] = sum - t.value*s.x[k]
	if !s.hasDuals() {
		return
	}
	s.z[k] = t.value * s.z[j]
	switch status := s.colStatus[j]; {
	case status == mip.AtLower || status == mip.AtUpper:
		s.colStatus[k] = mirror(status, t.value < 0)
	case allowed.clamp(start) == start:
		s.colStatus[k] = placeAt(start, t.bounds)
	default:
		s.colStatus[k], s.colStatus[j] = status, placeAt(s.x[j], t.other)
	}
}
