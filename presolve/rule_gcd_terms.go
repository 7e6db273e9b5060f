package presolve

import (
	"cmp"
	"math"
)

// dropSmallTerms splits g·k + r ≤ b after its largest integer terms. If the same
// number of steps g fits at both ends of the range of r, then r has no say. It
// returns its buffer.
func (p *problem) dropSmallTerms(h half, terms []entry) []entry {
	terms = p.termsBySize(h, terms)
	var d divisor
	rest := p.activity[h.row]
	for k, e := range terms[:max(len(terms)-1, 0)] {
		if !p.isIntegral(e.index) || !d.add(e.value) {
			break
		}
		rest.add(e.value, p.colBounds(e.index), -1)
		step, span := d.value(), rest.span().times(h.sign)
		if !(span.upper-span.lower < step) {
			continue
		}
		// The second count is generous, so that no point within the tolerance is lost.
		sides := p.rowSides(h.row)
		leastRoom, mostRoom := rest.certain(sides).times(h.sign).upper, rest.possible(sides).times(h.sign).upper
		least, most := p.stepsWithin(h.row, leastRoom, step), p.stepsWithin(h.row, mostRoom+p.tol.Feasibility, step)
		// A continuous column could turn a violation within the tolerance into a gain. Those come last.
		fits := p.isIntegral(terms[len(terms)-1].index) || least*step <= leastRoom+p.tol.Zero
		if least == most && fits && math.Abs(least*step) < hugeBound && p.areMultiples(h.row, terms[:k+1], d) {
			for _, small := range terms[k+1:] {
				p.setCoefficient(h.row, small.index, 0)
			}
			p.setOnlySide(h, least*step)
			break
		}
	}
	return terms
}

// termsBySize returns the row with its integer terms first, the largest in front, or
// nothing if no term is narrower than a step of another.
func (p *problem) termsBySize(h half, buffer []entry) []entry {
	size := func(e entry) float64 {
		if p.isIntegral(e.index) {
			return math.Abs(e.value)
		}
		return 0
	}
	row := p.rows[h.row]
	heaviest, lightest, width := 0.0, math.Inf(1), 0.0 // width is that of the lightest terms together
	for _, e := range row {
		s := size(e)
		if s < lightest {
			lightest, width = s, 0
		}
		if s == lightest {
			width += math.Abs(e.value) * (p.upper[e.index] - p.lower[e.index])
		}
		if s > heaviest {
			heaviest = s
		}
	}
	if width >= heaviest {
		return buffer[:0]
	}
	// A term more than half the heaviest is seldom small, so those must share a wide divisor.
	var d divisor
	for _, e := range row {
		if 2*size(e) > heaviest+width && size(e) < heaviest && (!d.add(heaviest) || !d.add(e.value) || d.value() <= width) {
			return buffer[:0]
		}
	}
	buffer = append(buffer[:0], row...)
	sortWatching(&p.budget, buffer, func(a, b entry) int { return cmp.Or(cmp.Compare(size(b), size(a)), cmp.Compare(a.index, b.index)) })
	if p.spend(4 * len(row)); p.ended {
		return buffer[:0]
	}
	return buffer
}
