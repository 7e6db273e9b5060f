package presolve

import (
	"math"

	"github.com/whittle/whittle/mip"
)

// If a row's least activity equals its upper side, every column in it must stay
// at the bound that gives that activity; likewise for the lower side. The undo
// picks the smallest dual that gives all their reduced costs the right sign. A row
// waits until the bounds of its integer columns are integral.
func forcingRowRule() rule {
	return rule{
		name: "forcing-row", summary: "fixes the columns of a row that holds only at their bounds",
		row: fixForcedColumns, givesDuals: true,
	}
}

func fixForcedColumns(p *problem, i int32) {
	slack := p.freshActivity(i).possible(p.rowSides(i))
	room, upper := min(slack.upper, -slack.lower), slack.upper <= -slack.lower
	if room > p.tol.Zero || len(p.rows[i]) == 0 || p.provesInfeasible(i) || !p.leavesNoPlay(i, upper, room) {
		return
	}
	row := p.rows[i]
	p.logForDuals(step{kind: forcingStep, row: i, upper: upper}, row)
	p.removeRow(i) // which leaves the entries of row as they are
	for _, e := range row {
		v := p.colBounds(e.index).end((e.value < 0) == upper)
		p.fixColumn(e.index, v)
	}
}

// leavesNoPlay is true if the room at a side of row i is round-off, and lets no
// column move so far that another row or the objective could tell.
func (p *problem) leavesNoPlay(i int32, upper bool, room float64) bool {
	size := max(1, p.sideSize[i])
	for _, e := range p.rows[i] {
		j, a, bounds := e.index, math.Abs(e.value), p.colBounds(e.index)
		// A tiny entry leaves its column room within the row's tolerance.
		if room > p.tol.Zero*a || !p.hasIntegralBounds(j) || a <= p.tol.Feasibility && !bounds.isPoint() {
			return false
		}
		if play := min(room/a, bounds.upper-bounds.lower); play > 0 && !p.isIntegral(j) {
			if p.spend(len(p.cols[j])); !p.goesUnnoticed(j, play) {
				return false
			}
		}
		size = max(size, math.Abs(a*bounds.end((e.value < 0) == upper)))
	}
	return room <= cancellation*size
}

func (s *solution) undoForcing(t *step) {
	terms := s.record.rowTerms(t)
	dual, entering := 0.0, int32(none)
	for _, e := range terms {
		if ratio := s.z[e.index] / e.value; t.upper && ratio < dual || !t.upper && ratio > dual {
			dual, entering = ratio, e.index
		}
	}
	for _, e := range terms {
		s.z[e.index] -= e.value * dual
		s.colStatus[e.index] = at((e.value < 0) == t.upper)
	}
	if entering != none {
		s.y[t.row], s.z[entering] = dual, 0
		s.rowStatus[t.row], s.colStatus[entering] = at(t.upper), mip.Basic
	}
}
