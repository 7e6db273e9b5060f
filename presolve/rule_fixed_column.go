package presolve

import "math"

// A column whose bounds meet is a constant. So is one whose bounds are so close
// that neither a row nor the objective can tell them apart. A fraction in an integer
// column proves infeasibility. The undo is fixColumn's.
func fixedColumnRule() rule {
	return rule{name: "fixed-column", summary: "removes columns whose bounds meet", column: removeFixedColumn, givesDuals: true}
}

func removeFixedColumn(p *problem, j int32) {
	width := p.upper[j] - p.lower[j]
	if width > p.tol.Zero {
		return
	}
	v := p.colBounds(j).smallestEnd()
	if width > 0 {
		if !p.goesUnnoticed(j, width) {
			return
		}
		p.moveBounds(j, interval{v, v})
	}
	p.fixColumn(j, v)
}

// goesUnnoticed is true if neither a row nor the objective can tell that column j moves by the given distance.
func (p *problem) goesUnnoticed(j int32, distance float64) bool {
	return distance*max(largest(p.cols[j]), math.Abs(p.cost[j])/p.costScale()) <= p.tol.Zero && distance <= p.boundMargin(j)
}
