package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// Rows that are multiples of each other, of either sign, become one row with the
// tightest of their sides; the undo hands the dual to the row whose side is in
// use. Where rows are parallel but for singleton columns and one is an equation,
// it is subtracted from the others, which leaves them a few entries each. Integrality
// plays no part.
func duplicateRowsRule() rule {
	return rule{name: "duplicate-rows", summary: "merges rows that are multiples of each other", sweep: mergeDuplicateRows, givesDuals: true}
}

func mergeDuplicateRows(p *problem) {
	classes := p.parallelClasses(p.rows, p.cols, true)
	if len(classes) == 0 {
		return
	}
	// Removing rows makes new singletons, so the old ones are counted first.
	own := make([]int, p.numRows())
	for _, class := range classes {
		for _, m := range class {
			if p.endsAfter(len(p.rows[m.line])) {
				return
			}
			for _, e := range p.rows[m.line] {
				if len(p.cols[e.index]) == 1 {
					own[m.line]++
				}
			}
		}
	}
	for _, class := range classes {
		if p.stopped() {
			return
		}
		mergeRowClass(p, class, own)
		subtractEquation(p, class, own)
	}
}

// mergeRowClass keeps the row of largest scale, whose tolerance is the strictest.
func mergeRowClass(p *problem, class []member, own []int) {
	kept := member{line: none}
	for _, m := range class {
		if own[m.line] == 0 && math.Abs(m.scale) > math.Abs(kept.scale) {
			kept = m
		}
	}
	for _, m := range class {
		if own[m.line] == 0 && m != kept && !p.stopped() {
			p.mergeRows(kept, m)
		}
	}
}

// mergeRows removes a row that is parallel to the kept one.
func (p *problem) mergeRows(kept, m member) {
	i, k, ratio := kept.line, m.line, m.scale/kept.scale
	offered, drift := p.offeredSides(kept, m)
	for _, e := range p.rows[k] {
		drift += math.Abs(crossDifference(p.coefficient(i, e.index), m.scale, e.value, kept.scale)/m.scale) * p.reach(e.index)
	}
	if drift > p.rowAllowance(p.givenRounded[i] || p.givenRounded[k]) || p.wouldCloseRay(i, k, offered) || !p.canShareNoise(i, k, ratio) {
		return
	}
	p.sideSize[i] = max(p.sideSize[i], p.sideSize[k]/math.Abs(ratio))
	p.because(k, none)
	for _, upper := range [...]bool{false, true} {
		old := p.rowSides(i)
		sides := interval{max(old.lower, offered.lower), old.upper}
		if upper {
			sides = interval{old.lower, min(old.upper, offered.upper)}
		}
		if math.Abs(sides.end(upper)-old.end(upper)) <= drift {
			sides = old // the offer may be tighter by its error alone
		}
		if math.Abs(sides.end(upper)) >= hugeSide && sides != old {
			return
		}
		if nearlyEqual(sides.lower, sides.upper) && math.Abs(sides.upper-sides.lower) <= p.rowAllowance(p.sideSize[i] > 0) {
			sides = interval{sides.end(!upper), sides.end(!upper)}
		}
		if sides != old {
			p.changeSides(i, sides)
			p.logForDuals(step{kind: sideStep, row: i, partner: k, value: ratio, upper: upper, fixed: p.isEquation(i)}, nil)
		}
	}
	p.because(i, none)
	p.removeRow(k)
}

// canShareNoise says whether row i, and row k, which is ratio times it, can each bear the round-off in the other's sides.
func (p *problem) canShareNoise(i, k int32, ratio float64) bool {
	ratio = math.Abs(ratio)
	own, other := safe.Epsilon*p.sideSize[i], safe.Epsilon*p.sideSize[k]
	return other/ratio <= 2*own+p.tol.Primal && own*ratio <= 2*other+p.tol.Primal
}

// offeredSides returns the sides of row m in the units of the kept row, and the larger of their errors.
func (p *problem) offeredSides(kept, m member) (sides interval, drift float64) {
	convert := func(side float64) float64 {
		if !isFinite(side) {
			return side * kept.scale / m.scale
		}
		value, lost := reduced(0, -side, kept.scale, m.scale)
		drift = max(drift, lost)
		return value
	}
	a, b := convert(p.rowLower[m.line]), convert(p.rowUpper[m.line])
	return interval{min(a, b), max(a, b)}, drift
}

// wouldCloseRay says whether row i would gain a side from a row k that is parallel
// but for round-off in columns that may run away: a ray can lie between the two.
func (p *problem) wouldCloseRay(i, k int32, offered interval) bool {
	if (isFinite(p.rowLower[i]) || !isFinite(offered.lower)) && (isFinite(p.rowUpper[i]) || !isFinite(offered.upper)) {
		return false
	}
	p.rowCopy = p.rowCopy[:0]
	for _, e := range p.rows[k] {
		if p.mayRunAway(e.index) {
			p.rowCopy = append(p.rowCopy, e)
		}
	}
	return !areExactMultiples(p.rowCopy, func(j int32) float64 { return p.coefficient(i, j) })
}

func (s *solution) undoSide(t *step) {
	s.settleRow(t.row, t.fixed)
	if s.rowStatus[t.row] != at(t.upper) {
		return
	}
	s.y[t.partner], s.y[t.row] = s.y[t.row]/t.value, 0
	s.rowStatus[t.partner], s.rowStatus[t.row] = mirror(at(t.upper), t.value < 0), mip.Basic
}

// subtractEquation clears the common part of a class with the equation that brings in the fewest entries.
func subtractEquation(p *problem, class []member, own []int) {
	pivot := member{line: none}
	for _, m := range class {
		if p.isEquation(m.line) && (pivot.line == none || own[m.line] < own[pivot.line]) {
			pivot = m
		}
	}
	if pivot.line == none || own[pivot.line] > 1 || len(p.rows[pivot.line]) <= 2*own[pivot.line] {
		return
	}
	for _, m := range class {
		factor := -m.scale / pivot.scale
		if m != pivot && !p.rowGone[m.line] && isSafeFactor(factor) && !p.stopped() {
			p.subtractParallel(m.line, pivot.line)
		}
	}
}

// subtractParallel cancels what row i has in common with an equation.
func (p *problem) subtractParallel(i, equation int32) {
	for _, e := range p.rows[equation] {
		if a := p.coefficient(i, e.index); a != 0 {
			p.addEquation(combination{i, a, p.solvedFor(e.index, equation, e.value, p.rowLower[equation])})
			return
		}
	}
}
