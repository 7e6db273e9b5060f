package presolve

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// hugeSide keeps the bounds and sides that presolve makes clear of mip.Infinity.
const hugeSide = mip.Infinity / 10

// removeEntry takes out the entry at a place in row i and logs nothing.
func (p *problem) removeEntry(i, place int32) {
	e := p.rows[i][place]
	p.activity[i].add(e.value, p.colBounds(e.index), -1)
	p.lock(i, e.index, e.value, -1)
	p.unlink(i, place)
	p.touchRow(i)
	p.touchCol(e.index)
}

// putEntry makes value the coefficient of column j in row i, where it has the given
// place or none, and logs nothing.
func (p *problem) putEntry(i, j, place int32, value float64) {
	switch {
	case value == 0 && place == none:
		return
	case value == 0:
		p.removeEntry(i, place)
		return
	case place == none:
		p.link(i, j, value)
	default:
		e := &p.rows[i][place]
		p.activity[i].add(e.value, p.colBounds(j), -1)
		p.lock(i, j, e.value, -1)
		e.value, p.cols[j][e.twin].value = value, value
	}
	p.activity[i].add(value, p.colBounds(j), 1)
	p.lock(i, j, value, 1)
	p.touchRow(i)
	p.touchCol(j)
}

// setCoefficient changes, adds or, with zero, removes an entry. The rule answers
// for the feasible points staying the same. Duals are lost.
func (p *problem) setCoefficient(i, j int32, value float64) {
	place, old := p.find(i, j), 0.0
	if place != none {
		old = p.rows[i][place].value
	}
	p.putEntry(i, j, place, value)
	p.rounded[i] = p.rounded[i] || !isShort(value)
	p.coefficients++
	p.record.duals = false
	p.noteEntry(i, j, old, value)
}

// shiftSides adds a·v to both sides of row i and logs nothing.
func (p *problem) shiftSides(i int32, a, v float64) { p.reduceSides(i, -a, v, 1, p.rounded[i]) }

// reduceSides takes target·v/pivot from both sides of row i and logs nothing. The flag says
// that target or pivot may be rounded. The sides of an exact inequality round outwards.
func (p *problem) reduceSides(i int32, target, v, pivot float64, rounded bool) {
	exact, outwards := !p.rounded[i], (!p.rounded[i] || p.widened[i]) && !p.isEquation(i)
	move := func(side, away float64) float64 {
		if !isFinite(side) {
			return side
		}
		value, lost := reduced(side, target, v, pivot)
		exact = exact && lost == 0
		switch {
		case math.Abs(value) < min(cancellation*math.Abs(side), largestCancelled):
			return 0
		case outwards && lost != 0:
			return math.Nextafter(value, away)
		}
		return value
	}
	p.rowLower[i], p.rowUpper[i] = move(p.rowLower[i], math.Inf(-1)), move(p.rowUpper[i], math.Inf(1))
	switch side := math.Abs(p.rowSides(i).smallestEnd()); {
	case p.widened[i]:
	case rounded || !isShort(v):
		p.sideSize[i] = max(p.sideSize[i], math.Abs(target*v/pivot), side)
	case !exact: // exact numbers cancel without loss, however large they are
		p.sideSize[i] = max(p.sideSize[i], side)
	}
}

// moveSides gives row i new sides and logs nothing.
func (p *problem) moveSides(i int32, sides interval) {
	relock := isFinite(sides.lower) != isFinite(p.rowLower[i]) || isFinite(sides.upper) != isFinite(p.rowUpper[i])
	if relock {
		p.lockRow(i, -1)
	}
	p.rowLower[i], p.rowUpper[i] = sides.lower, sides.upper
	p.noteSides(i)
	if relock {
		p.lockRow(i, 1)
		for _, e := range p.rows[i] {
			p.touchCol(e.index)
		}
		p.spend(len(p.rows[i]))
	}
	p.touchRow(i)
}

// setSides changes the sides of row i, either way. Sides that cross by more than
// the tolerance prove infeasibility. Duals survive only the widening of a side
// that the other rows and the bounds imply.
func (p *problem) setSides(i int32, sides interval) {
	if sides.lower > p.rowLower[i] || sides.upper < p.rowUpper[i] {
		p.record.duals = false
	}
	p.changeSides(i, sides)
}

// changeSides is setSides for callers that log the undo of the duals themselves.
func (p *problem) changeSides(i int32, sides interval) {
	if sides.lower > sides.upper {
		if sides.lower-sides.upper > p.rowMargin(i) {
			p.infeasible(i)
			return
		}
		v := p.rowSides(i).clamp(sides.lower)
		sides = interval{v, v}
	}
	if sides.lower != p.rowLower[i] {
		p.sides++
		p.noteChange(lowerSideSet, i, p.rowLower[i], sides.lower)
	}
	if sides.upper != p.rowUpper[i] {
		p.sides++
		p.noteChange(upperSideSet, i, p.rowUpper[i], sides.upper)
	}
	p.moveSides(i, sides)
}

// makeEquation pins row i to one of its sides. Its dual must be sure to have the
// sign that suits that side.
func (p *problem) makeEquation(i int32, upper bool) {
	side := p.rowSides(i).end(upper)
	p.logForDuals(step{kind: equationStep, row: i, upper: upper}, nil)
	p.changeSides(i, interval{side, side})
}

func (s *solution) undoEquation(t *step) {
	if s.rowStatus[t.row] != mip.Basic {
		s.rowStatus[t.row] = at(t.upper)
	}
}

// scaleRow multiplies row i by a factor other than zero. A factor below 1 in
// magnitude lets the tolerance on the new row admit more than it did on the old.
func (p *problem) scaleRow(i int32, factor float64) {
	p.logForDuals(step{kind: scaleStep, row: i, value: factor}, nil)
	p.note(rowScaled, i, factor)
	for place := range p.rows[i] {
		e := &p.rows[i][place]
		p.rounded[i] = p.rounded[i] || !isExactProduct(e.value, factor)
		e.value *= factor
		p.cols[e.index][e.twin].value = e.value
		p.touchCol(e.index)
	}
	p.sideSize[i] *= math.Abs(factor)
	p.givenSize[i] *= math.Abs(factor)
	sides := p.rowSides(i).times(factor)
	p.rowLower[i], p.rowUpper[i] = sides.lower, sides.upper
	p.refreshActivity(i)
	p.touchRow(i)
}

func (s *solution) undoScale(t *step) {
	s.y[t.row] *= t.value
	s.rowStatus[t.row] = mirror(s.rowStatus[t.row], t.value < 0)
}

// addRow adds a row over distinct live columns and returns its index. Duals are lost.
func (p *problem) addRow(cols []int32, values []float64, sides interval) int32 {
	i := p.numRows()
	p.rows = append(p.rows, make([]entry, 0, len(cols)))
	p.rowLower, p.rowUpper = append(p.rowLower, sides.lower), append(p.rowUpper, sides.upper)
	p.rowGone, p.activity = append(p.rowGone, false), append(p.activity, activity{})
	p.mixed, p.widened = append(p.mixed, false), append(p.widened, false)
	p.sideSize, p.givenSize, p.rounded = append(p.sideSize, 0), append(p.givenSize, 0), append(p.rounded, false)
	p.changedRows.grow()
	p.liveRows++
	p.record.duals = false
	p.note(rowAdded, i, 0)
	for k, j := range cols {
		p.putEntry(i, j, none, values[k])
	}
	p.rounded[i] = hasLongEntry(p.rows[i])
	p.givenRounded = append(p.givenRounded, p.rounded[i])
	p.noteSides(i)
	p.touchRow(i)
	return i
}

// removeRow removes a row that the rest of the problem implies. It needs no undo:
// postsolve starts with every removed row basic and its dual zero.
func (p *problem) removeRow(i int32) {
	if p.rowGone[i] {
		return
	}
	p.note(rowRemoved, i, 0)
	p.lockRow(i, -1)
	p.spend(len(p.rows[i]))
	for _, e := range p.rows[i] {
		dropEntry(p.cols, p.rows, e.index, e.twin)
		p.touchCol(e.index)
	}
	p.nonzeros -= len(p.rows[i])
	p.rows[i], p.activity[i] = nil, activity{}
	p.rowLower[i], p.rowUpper[i] = math.Inf(-1), math.Inf(1)
	p.rowGone[i] = true
	p.liveRows--
}
