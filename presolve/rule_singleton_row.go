package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// A row with one entry, L ≤ a·x ≤ U, is a pair of bounds on x, rounded if x is
// integer. If x rests on such a bound, the undo hands its reduced cost to the row.
func singletonRowRule() rule {
	return rule{
		name: "singleton-row", summary: "turns rows with one entry into bounds", givesDuals: true,
		row: func(p *problem, i int32) {
			if len(p.rows[i]) == 1 {
				p.rowToBounds(i, 1)
			}
		},
	}
}

// rowToBounds replaces row i, which has one entry, by bounds. Rounding may give
// away the given share of the row's tolerance, or all of it if no integer is left otherwise.
func (p *problem) rowToBounds(i int32, share float64) {
	if p.provesInfeasible(i) {
		return
	}
	if p.isNegligible(i, share) {
		p.removeRow(i)
		return
	}
	j, a := p.rows[i][0].index, p.rows[i][0].value
	asked := p.singletonBounds(i, j, a)
	if asked.lower >= hugeSide || asked.upper <= -hugeSide {
		return
	}
	if safe.Epsilon*p.sideSize[i] > widestRounding*math.Abs(a) && p.isIntegral(j) {
		return // the side's round-off would decide the bound
	}
	if p.isIntegral(j) {
		within := func(violation float64) interval { return p.rowSides(i).integralOver(a, violation) }
		integral := within(share*p.tol.Feasibility/2 + min(p.sideNoise(i), widestRounding*math.Abs(a)))
		if left := integral.intersect(p.colBounds(j)); left.lower > left.upper {
			integral = within(min(p.rowMargin(i), p.tol.Feasibility+widestRounding*math.Abs(a)))
		}
		asked = integral
	} else {
		asked = p.widenedByNoise(asked, i, j, a)
		asked = interval{min(asked.lower, p.upper[j]), max(asked.upper, p.lower[j])}
	}
	for _, upper := range [...]bool{false, true} {
		if p.narrow(j, upper, asked.end(upper)) {
			p.logForDuals(step{kind: boundStep, row: i, col: j, value: a, upper: upper, fixed: p.colBounds(j).isPoint()}, nil)
		}
	}
	p.removeRow(i)
}

// singletonBounds divides the sides of row i by its one entry. They round outwards
// if an exact row or the objective could tell.
func (p *problem) singletonBounds(i, j int32, a float64) interval {
	nearest, outer := p.rowSides(i).over(a), p.rowSides(i).overOutwards(a)
	if nearest == outer || p.givenRounded[i] {
		return nearest
	}
	if p.spend(len(p.cols[j])); p.goesUnnoticed(j, safe.Epsilon*math.Abs(outer.largestEnd())/(exactRowDrift*p.costRatio)) {
		return nearest
	}
	return outer
}

func (s *solution) undoBound(t *step) {
	s.settleColumn(t.col, t.fixed)
	if s.colStatus[t.col] != at(t.upper) {
		return
	}
	s.y[t.row], s.z[t.col] = s.z[t.col]/t.value, 0
	s.rowStatus[t.row], s.colStatus[t.col] = mirror(at(t.upper), t.value < 0), mip.Basic
}
