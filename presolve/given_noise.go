package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
)

// In 0.001·x + 249745.188·n ≥ 24225283.236, the last digit of the side moves x by 4e-6. Whatever a rule
// concludes about x from that row is off by as much, and another row of x can then cut off n = 97.
// So such a row is widened by its round-off before any rule sees it. It then holds every point of the
// decimals that were meant, and counts as exact: its sides round outwards, and it bears no more drift.
// Widening it later would admit points that break the rows and bounds removed on its strength.

// measureNoise records the round-off that row i is given with, or pays for it
// at once if it can pass the primal tolerance in another row or in a bound.
func (p *problem) measureNoise(i int32) {
	p.rounded[i] = hasLongEntry(p.rows[i])
	p.givenRounded[i] = p.rounded[i]
	if p.noteSides(i); !p.rounded[i] && p.sideSize[i] == 0 {
		return
	}
	noise := 2 * safe.Epsilon * p.sideSize[i]
	if p.rounded[i] {
		all, integers := p.opposedTerms(i)
		p.givenSize[i] = min(largest(p.rows[i]), all)
		// Terms that cancel among themselves need not be large at every point, so their part is capped.
		noise = max(noise, min(2*safe.Epsilon*integers, p.tol.Primal))
	}
	if factor := p.magnification(i); p.duals || factor <= 1 || noise*factor <= p.tol.Primal {
		return
	}
	p.rowLower[i], p.rowUpper[i] = safe.AddDown(p.rowLower[i], -noise), safe.AddUp(p.rowUpper[i], noise)
	p.widened[i], p.givenRounded[i], p.sideSize[i], p.givenSize[i] = true, false, 0, 0
}

// opposedTerms returns how much can cancel among the terms of row i, and among those of its bounded integer columns.
func (p *problem) opposedTerms(i int32) (all, integers float64) {
	var rising, falling, risingIntegers, fallingIntegers float64
	for _, e := range p.rows[i] {
		term := p.colBounds(e.index).times(e.value)
		up, down := max(term.upper, 0), max(-term.lower, 0)
		if rising, falling = rising+up, falling+down; p.integer[e.index] && isFinite(up+down) {
			risingIntegers, fallingIntegers = risingIntegers+up, fallingIntegers+down
		}
	}
	return min(rising, falling), min(risingIntegers, fallingIntegers)
}

// magnification returns the most that a row or a bound can move, through a continuous column, if row i moves by 1.
func (p *problem) magnification(i int32) (factor float64) {
	for _, e := range p.rows[i] {
		if j := e.index; !p.integer[j] && !p.colBounds(j).isPoint() {
			factor = max(factor, p.weight[j]/math.Abs(e.value))
		}
	}
	return factor
}
