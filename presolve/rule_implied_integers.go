package presolve

import "math"

// A continuous column is integral if an equation makes it an integer combination of
// integral columns. It is integral in some optimal solution if each of its rows,
// and its own bounds, confine it by such combinations. The column stays continuous,
// but other rules and the search may round with it. Nothing needs undoing.
func impliedIntegersRule() rule {
	return rule{
		name: "implied-integers", summary: "marks continuous columns that are integral in some optimal solution",
		sweep: markImpliedIntegers, needsIntegers: true, cutsFeasible: true,
	}
}

func markImpliedIntegers(p *problem) {
	continuous := make([]int32, p.numRows()) // for each row, the columns not known to be integral
	for j := range p.numCols() {
		if !p.isIntegral(j) && !p.endsAfter(len(p.cols[j])) {
			for _, e := range p.cols[j] {
				continuous[e.index]++
			}
		}
	}
	var ready []int32 // rows with one such column
	for i, count := range continuous {
		if count == 1 {
			ready = append(ready, int32(i))
		}
	}
	tried := make([]bool, p.numCols()) // by all its rows; a mark elsewhere cannot change the answer
	for k := 0; k < len(ready) && !p.stopped(); k++ {
		i := ready[k]
		e, ok := p.lastContinuous(i)
		if !ok {
			continue
		}
		j := e.index
		p.because(i, none)
		if !p.isEquation(i) || !p.isIntegralOver(i, e.value) {
			if tried[j] || p.isLogical(j) || !p.isAloneInRows(j, continuous) {
				continue
			}
			if tried[j] = true; !p.hasIntegralLimits(j) {
				continue
			}
		}
		p.markImpliedInteger(j)
		for _, f := range p.cols[j] {
			if continuous[f.index]--; continuous[f.index] == 1 {
				ready = append(ready, f.index)
			}
		}
	}
}

func (p *problem) lastContinuous(i int32) (entry, bool) {
	p.spend(len(p.rows[i]))
	for _, e := range p.rows[i] {
		if !p.isIntegral(e.index) {
			return e, true
		}
	}
	return entry{}, false
}

func (p *problem) isAloneInRows(j int32, continuous []int32) bool {
	for _, e := range p.cols[j] {
		if p.spend(1); continuous[e.index] > 1 {
			return false
		}
	}
	return true
}

// isIntegralOver says whether the coefficients and sides of row i are integer multiples of a.
func (p *problem) isIntegralOver(i int32, a float64) bool {
	p.spend(len(p.rows[i]))
	for _, e := range p.rows[i] {
		if ratio := e.value / a; !isMultiple(e.value, a) || math.Abs(ratio) < 0.5 || math.Abs(ratio) > maxInteger {
			return false
		}
	}
	return p.rowSides(i).endsAreMultiples(a)
}

func (p *problem) hasIntegralLimits(j int32) bool {
	if !p.colBounds(j).endsAreMultiples(1) {
		return false
	}
	for _, e := range p.cols[j] {
		if !p.isIntegralOver(e.index, e.value) {
			return false
		}
	}
	return true
}
