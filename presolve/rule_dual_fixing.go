package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// If neither the objective nor any row minds a column falling, it goes to its
// lower bound; likewise upwards. With no such bound and no cost, the column can
// satisfy all its rows by itself, and escapes with them. If rows do mind, the
// column still need not rise beyond the value that satisfies them all whatever
// the other columns do. All of this holds for integer columns. The undo is
// fixColumn's or escape's.
func dualFixingRule() rule {
	return rule{
		name: "dual-fixing", summary: "moves columns in a direction that harms no row and no cost",
		column: fixByLocks, sweep: tightenByLocks, givesDuals: true, cutsFeasible: true,
	}
}

func fixByLocks(p *problem, j int32) {
	down := p.downLocks[j] == 0 && p.cost[j] >= 0
	up := p.upLocks[j] == 0 && p.cost[j] <= 0
	if p.isLogical(j) {
		return
	}
	if !down && !up {
		// The rules for binaries must not wait for a sweep to bring a merged column back to 0 and 1.
		if p.integer[j] && p.upper[j]-p.lower[j] > 1 && len(p.cols[j]) < longLine {
			p.tightenToSufficient(j)
		}
		return
	}
	bounds := p.integralBounds(j)
	switch {
	case down && up:
		p.fixColumn(j, bounds.smallestEnd())
	case isFinite(bounds.end(up)):
		p.fixColumn(j, bounds.end(up))
	case p.cost[j] == 0:
		p.escape(j, up)
	case math.Abs(p.cost[j]) > p.tol.Dual*p.costScale():
		p.unbounded()
	}
}

// escape removes column j, which has no cost, no lock and no bound in one
// direction, with all its rows. The undo starts it at its other bound and moves it
// as far as each row asks; the last row to ask is the nonbasic one. A column that
// is free only because its rows imply its bounds cannot rest at zero in a basis, so
// the first row to be undone holds it at that row's side.
func (p *problem) escape(j int32, up bool) {
	p.note(columnEscaped, j, 0)
	p.removeWithRows(j, up, p.integer[j])
}

// removeWithRows logs escape's undo, which rounds the column's value if asked.
func (p *problem) removeWithRows(j int32, up, round bool) {
	holder := none // the step of that row
	for _, e := range slices.Clone(p.cols[j]) {
		i := e.index
		if p.rowSides(i) != integralLine() {
			holder = len(p.record.steps)
		}
		p.rowCopy = allBut(p.rowCopy, p.rows[i], j)
		p.log(step{kind: escapeStep, row: i, col: j, value: e.value, other: p.rowSides(i), upper: up, integer: round}, p.rowCopy, nil)
		p.removeRow(i)
	}
	bounds, given := p.integralBounds(j), interval{p.original.ColLower[j], p.original.ColUpper[j]}
	if p.duals && holder != none && bounds == integralLine() && given != integralLine() {
		p.record.steps[holder].fixed = true
	}
	p.log(step{kind: fixStep, col: j, value: bounds.smallestEnd(), bounds: bounds}, nil, nil)
	p.dropColumn(j)
}

func (s *solution) undoEscape(t *step) {
	room := s.roomLeft(t)
	allowed := room.over(t.value)
	if t.integer {
		allowed = room.surelyIntegralOver(t.value)
	}
	x := allowed.clamp(s.x[t.col])
	if t.fixed {
		x = allowed.end(!t.upper)
	} else if x == s.x[t.col] {
		return
	}
	s.x[t.col] = x
	if !s.hasDuals() {
		return
	}
	if s.colStatus[t.col] == mip.Basic {
		s.rowStatus[s.tightRow] = mip.Basic
	}
	s.colStatus[t.col], s.rowStatus[t.row], s.tightRow = mip.Basic, at(isFinite(t.other.upper)), t.row
}

func tightenByLocks(p *problem) {
	if p.duals {
		return
	}
	for j := range p.numCols() {
		if !p.colGone[j] && !p.isLogical(j) && !p.stopped() {
			p.because(none, j)
			p.tightenToSufficient(j)
		}
	}
}

func (p *problem) tightenToSufficient(j int32) {
	if p.cost[j] >= 0 {
		if v, ok := p.sufficientValue(j, 1); ok {
			p.tightenUpper(j, v)
		}
	}
	if p.cost[j] <= 0 {
		if v, ok := p.sufficientValue(j, -1); ok {
			p.tightenLower(j, -v)
		}
	}
}

// leastMeeting returns the least x at which a·x has reached a limit that row i puts on it. x is column j or its negative.
func (p *problem) leastMeeting(limit float64, i, j int32, a float64) float64 {
	if a < 0 {
		limit, a = -limit, -a
	}
	switch {
	case p.isIntegral(j):
		return math.Ceil(safe.DivUp(limit-integralMargin*min(1, a), a))
	case math.Abs(limit) < largestCancelled && math.Abs(limit) < p.sideNoise(i):
		return 0
	}
	return safe.DivUp(limit, a)
}

// sufficientValue returns the least value of sign·x at which no row can ask for
// more, and whether that is worth making its upper bound.
func (p *problem) sufficientValue(j int32, sign float64) (float64, bool) {
	bounds := p.integralBounds(j).times(sign)
	v := bounds.lower
	for _, e := range p.cols[j] {
		p.spend(1)
		a, side := sign*e.value, p.rowSides(e.index).end(sign*e.value < 0)
		if !isFinite(side) {
			continue
		}
		need := p.leastMeeting(p.activity[e.index].certainEnd(e.value, p.colBounds(j), p.rowSides(e.index), a < 0), e.index, j, a)
		if v = max(v, need); v >= bounds.upper {
			return 0, false
		}
	}
	return v, p.worthTightening(j, bounds.times(-1), -v)
}
