package presolve

import "math"

const (
	// Within evenRatio of each other either coefficient is a safe pivot, and the shorter column goes.
	evenRatio = 2
	// Beyond widestRatio an error in the column that stays swamps the one that goes.
	widestRatio = 1e6
)

// In a·x + b·y = c, x = (c - b·y)/a replaces x everywhere and its bounds pass to
// y. An integer x goes only if y is integer and a divides b and c. The undo is
// that of eliminate and of the singleton row that it leaves.
func doubletonEquationRule() rule {
	return rule{
		name: "doubleton-equation", summary: "expresses one column of an equation with two entries by the other",
		row: removeDoubletonEquation, givesDuals: true,
	}
}

func removeDoubletonEquation(p *problem, i int32) {
	if len(p.rows[i]) != 2 || !p.isEquation(i) {
		return
	}
	x, y := p.rows[i][0], p.rows[i][1]
	if p.colBounds(x.index).isPoint() || p.colBounds(y.index).isPoint() {
		return
	}
	if p.goesFirst(y, x) {
		x, y = y, x
	}
	if !p.canExpress(i, x, y) {
		if x, y = y, x; math.Abs(x.value) < goodPivotShare*math.Abs(y.value) || !p.canExpress(i, x, y) {
			return
		}
	}
	if p.provesInfeasible(i) {
		return
	}
	p.eliminate(x.index, i)
	p.rowToBounds(i, min(1, math.Abs(x.value)))
}

// canExpress says whether equation i gives x safely in terms of y.
func (p *problem) canExpress(i int32, x, y entry) bool {
	return math.Abs(y.value) <= widestRatio*math.Abs(x.value) && p.fillIsInRange(x.index, i, x.value) &&
		(!p.integer[x.index] || p.keepsIntegral(x.index, i, x.value, p.rowLower[i])) &&
		p.canEliminate(p.expressing(x.index, i, x.value, p.rowLower[i]))
}

// goesFirst says whether to eliminate x rather than y.
func (p *problem) goesFirst(x, y entry) bool {
	j, k := x.index, y.index
	switch ratio := math.Abs(x.value / y.value); {
	case p.integer[j] != p.integer[k]:
		return p.integer[k]
	case p.integer[j] && !nearlyEqual(ratio, 1):
		return ratio < 1
	case ratio > evenRatio || ratio < 1.0/evenRatio:
		return ratio > 1
	case p.implied[j] != p.implied[k]:
		return p.implied[k]
	}
	return len(p.cols[j]) < len(p.cols[k])
}
