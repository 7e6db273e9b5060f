package presolve

import "math"

const (
	// A column is tried if at most maxDecidingLocks rows hold it up.
	maxDecidingLocks = 3
	// Of a row longer than maxDecidingRow, only the heaviest binary is tried.
	maxDecidingRow = 32
)

// A column that the cost pushes one way goes as far as its rows let it. If, for
// each value of one binary, that is the same place whatever the other columns do,
// the column is affine in the binary, and is substituted. An integer column's values
// are rounded, and its binary must be integer too, not merely implied. The undo is
// substitute's.
func dualSubstitutionRule() rule {
	return rule{
		name: "dual-substitution", summary: "substitutes a column whose best value one binary decides",
		sweep: substituteDecidedColumns, needsIntegers: true, cutsFeasible: true,
	}
}

type dualSubstituter struct {
	*problem
	// heaviest has the heaviest binary of each long row that was looked at, or none.
	heaviest map[int32]int32
}

func substituteDecidedColumns(p *problem) {
	s := dualSubstituter{p, map[int32]int32{}}
	for j := range p.numCols() {
		for _, sign := range [2]float64{1, -1} {
			locks := p.downLocks[j]
			if sign < 0 {
				locks = p.upLocks[j]
			}
			if locks > 0 && locks <= maxDecidingLocks && sign*p.cost[j] >= 0 && p.hasIntegralBounds(j) && !p.stopped() {
				s.substituteIfDecided(j, sign)
			}
		}
	}
}

// substituteIfDecided takes a column for which sign·x had best be low.
func (s *dualSubstituter) substituteIfDecided(j int32, sign float64) {
	p := s.problem
	var buffer [maxDecidingLocks]entry
	holding := buffer[:0]
	p.spend(len(p.cols[j]))
	for _, e := range p.cols[j] {
		if !isFinite(p.rowSides(e.index).end(sign*e.value < 0)) {
			continue
		}
		if p.isEquation(e.index) {
			return
		}
		holding = append(holding, e)
		if last := len(holding) - 1; len(p.rows[e.index]) < len(p.rows[holding[0].index]) {
			holding[0], holding[last] = e, holding[0]
		}
	}
	i := holding[0].index
	candidates := p.rows[i]
	if len(candidates) > maxDecidingRow {
		candidates = s.heaviestBinary(i)
	}
	// Unless a value of the binary settles this row, the other rows hardly will.
	rest := p.residualRange(i, j, holding[0].value)
	need := math.Min(rest.upper-rest.lower, p.excessAtBest(holding[0], j, sign)) * (1 - leastCut)
	p.spend(len(candidates))
	for _, e := range candidates {
		y := e.index
		if y == j || math.Abs(e.value) < need || !p.isZeroOne(y) || p.integer[j] && !p.integer[y] {
			continue
		}
		atZero, first := p.decidedValue(j, sign, holding, y, 0)
		atOne, second := p.decidedValue(j, sign, holding, y, 1)
		if step := math.Abs(atOne - atZero); first && second && step >= leastGain && step < widestRatio {
			p.because(i, y)
			p.substitute(j, sign*(atOne-atZero), y, sign*atZero)
			return
		}
	}
}

// heaviestBinary returns the entry of row i that outweighed the other binaries when the row was first looked at, if there is one.
func (s *dualSubstituter) heaviestBinary(i int32) []entry {
	row := s.rows[i]
	y, known := s.heaviest[i]
	if !known {
		s.spend(len(row))
		y = none
		weight := 0.0
		for _, e := range row {
			if a := math.Abs(e.value); s.isZeroOne(e.index) && a >= weight {
				if y = e.index; a == weight {
					y = none
				}
				weight = a
			}
		}
		s.heaviest[i] = y
	}
	if y == none {
		return nil
	}
	if place := s.find(i, y); place != none {
		return row[place : place+1]
	}
	return nil
}

// excessAtBest returns the most by which a row can fail with column j at its best bound.
func (p *problem) excessAtBest(e entry, j int32, sign float64) float64 {
	upper := sign*e.value < 0
	worst := p.residualRange(e.index, j, e.value).end(upper) + e.value*p.colBounds(j).end(sign < 0)
	return math.Abs(worst - p.rowSides(e.index).end(upper))
}

// decidedValue returns the least sign·x that the rows allow with column y at v, and
// whether that is the same for all values of the other columns.
func (p *problem) decidedValue(j int32, sign float64, holding []entry, y int32, v float64) (float64, bool) {
	bounds := p.colBounds(j).times(sign)
	needed, enough := bounds.lower, bounds.lower
	for _, e := range holding {
		sums := p.activity[e.index]
		p.spend(min(len(p.rows[e.index]), len(p.cols[y])))
		if b := p.coefficient(e.index, y); b != 0 {
			sums.add(b, p.colBounds(y), -1)
			sums.add(b, interval{v, v}, 1)
		}
		i, a := e.index, sign*e.value
		possible := sums.possibleEnd(a, bounds, p.rowSides(i), a < 0)
		if p.isIntegral(j) {
			possible -= math.Copysign(p.tol.Feasibility+p.sideNoise(i), a)
		}
		least, most := p.leastMeeting(possible, i, j, a), p.leastMeeting(sums.certainEnd(a, bounds, p.rowSides(i), a < 0), i, j, a)
		needed, enough = max(needed, least), max(enough, most)
	}
	enough = min(enough, bounds.upper)
	return enough, (needed >= enough || !p.isIntegral(j) && nearlyEqual(enough, needed) && p.goesUnnoticed(j, enough-needed)) && math.Abs(enough) < hugeBound
}
