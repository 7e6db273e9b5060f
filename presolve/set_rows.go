package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
)

// isZeroOne is true for a binary column, and for an implied integer from 0 to 1.
func (p *problem) isZeroOne(j int32) bool {
	return p.lower[j] == 0 && p.upper[j] == 1 && p.isIntegral(j)
}

// half is one side of a row, read as sign·row ≤ side.
type half struct {
	row  int32
	sign float64
}

// halves returns both sides of row i, finite or not.
func halves(i int32) [2]half { return [2]half{{i, 1}, {i, -1}} }

func (p *problem) side(h half) float64 { return p.rowSides(h.row).times(h.sign).upper }

// onlyHalf returns the side of a row that has exactly one.
func (p *problem) onlyHalf(i int32) (half, bool) {
	if isFinite(p.rowUpper[i]) {
		return half{i, 1}, !isFinite(p.rowLower[i])
	}
	return half{i, -1}, isFinite(p.rowLower[i])
}

// setOnlySide makes side the one side of the row of h.
func (p *problem) setOnlySide(h half, side float64) {
	p.setSides(h.row, interval{math.Inf(-1), side}.times(h.sign))
}

// literal returns the value of an entry's column that uses up the side's slack.
func (h half) literal(e entry) clique.Literal { return clique.Of(e.index, h.sign*e.value > 0) }

// capacity returns k if the side says exactly that at most k of its literals are
// true, and otherwise none. With k = 1 the literals are a clique; with k one short
// of their number, their opposites are a cover: at least one is true.
func (p *problem) capacity(h half) int {
	row, side := p.rows[h.row], p.side(h)
	if len(row) == 0 || !isFinite(side) {
		return none
	}
	weight, negative := math.Abs(row[0].value), 0.0
	for _, e := range row {
		if math.Abs(e.value) != weight || !p.isZeroOne(e.index) {
			return none
		}
		if h.sign*e.value < 0 {
			negative++
		}
	}
	p.spend(len(row))
	if k := side/weight + negative; isMultiple(side, weight) && k > -0.5 && k < float64(len(row)) {
		return int(math.Round(k))
	}
	return none
}

// forbid makes a literal false by a bound, which leaves the rows as they are.
func (p *problem) forbid(l clique.Literal) {
	if l.One() {
		p.tightenUpper(l.Col(), 0)
	} else {
		p.tightenLower(l.Col(), 1)
	}
}
