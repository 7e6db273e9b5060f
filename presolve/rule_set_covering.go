package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
)

// coverReward is the work that a removed cover earns, for each of its entries.
const coverReward = 50

// A cover is a row that wants at least one of its literals true. An empty cover
// cannot hold, and a cover of one literal sets it. A cover within another cover
// makes that one redundant, or, if they disagree on one literal, strikes it from
// the other. A cover within a packing or partitioning row leaves no room for that
// row's other literals. A column goes if a set of others does its work at no more
// cost. Only fixings need undoing.
func setCoveringRule() rule {
	var substitutes columnSubstitutes
	return rule{
		name: "set-covering", summary: "reduces covering and partitioning rows, and fixes columns that a set of others beats",
		sweep: func(p *problem) {
			compareCovers(p)
			substitutes.fixBeatenColumns(p)
		},
		class: exhaustive, effort: 6, needsIntegers: true, cutsFeasible: true,
	}
}

// coverComparison looks for the rows that contain a cover.
type coverComparison struct {
	*problem
	signatures []uint64 // of each row's columns
	inCover    []bool   // by literal
	cover      []clique.Literal
	crossing   []entry
}

func compareCovers(p *problem) {
	c := coverComparison{problem: p, signatures: make([]uint64, p.numRows()), inCover: make([]bool, 2*p.numCols())}
	for i, row := range p.rows {
		if p.endsAfter(len(row)) {
			return
		}
		if len(row) > 0 && p.isZeroOne(row[0].index) {
			for _, e := range row {
				c.signatures[i] |= signatureBit(e.index)
			}
		}
	}
	for i := range p.numRows() {
		if p.rowGone[i] || !p.rowChanged(i) || p.stopped() {
			continue
		}
		p.because(i, none)
		if len(p.rows[i]) == 0 {
			p.provesInfeasible(i)
			continue
		}
		for _, h := range halves(i) {
			if k := p.capacity(h); k != none && k == len(p.rows[i])-1 {
				c.useCover(h)
			}
		}
	}
}

func (c *coverComparison) useCover(h half) {
	row := c.rows[h.row]
	if len(row) == 1 {
		c.forbid(h.literal(row[0]))
		return
	}
	c.cover = c.cover[:0]
	shortest, signature := row[0].index, uint64(0)
	for _, e := range row {
		l := h.literal(e).Not()
		c.cover, c.inCover[l] = append(c.cover, l), true
		signature |= signatureBit(e.index)
		if len(c.cols[e.index]) < len(c.cols[shortest]) {
			shortest = e.index
		}
	}
	c.spend(len(c.cols[shortest]))
	c.crossing = c.crossing[:0]
	for _, e := range c.cols[shortest] {
		if signature&^c.signatures[e.index] == 0 && e.index != h.row && len(c.rows[e.index]) >= len(row) {
			c.crossing = append(c.crossing, e)
		}
	}
	for _, e := range c.crossing {
		if !c.stopped() {
			c.reduceRow(e.index)
		}
	}
	for _, l := range c.cover {
		c.inCover[l] = false
	}
}

// reduceRow reduces row i if it has all the columns of the cover.
func (c *coverComparison) reduceRow(i int32) {
	raising, lowering := 0, 0 // the cover's literals, by what they do to the row
	c.spend(len(c.rows[i]))
	for _, e := range c.rows[i] {
		if l := clique.Of(e.index, e.value > 0); c.inCover[l] {
			raising++
		} else if c.inCover[l.Not()] {
			lowering++
		}
	}
	if raising+lowering < len(c.cover) {
		return
	}
	_, oneSided := c.onlyHalf(i)
	for _, h := range halves(i) {
		k, length := c.capacity(h), len(c.rows[i])
		switch isCover := oneSided && k != none && k == length-1; {
		case k == 1 && lowering == 0:
			for _, e := range c.rows[i] {
				if l := h.literal(e); !c.inCover[l] {
					c.forbid(l)
				}
			}
		case isCover && raising == 0:
			c.refund(coverReward * length)
			c.removeRow(i)
		case isCover && raising == 1:
			c.strike(h)
		}
		raising, lowering = lowering, raising
	}
}

// strike takes from another cover the one literal whose opposite is in this cover.
func (c *coverComparison) strike(h half) {
	row := c.rows[h.row]
	e := row[slices.IndexFunc(row, func(e entry) bool { return c.inCover[h.literal(e)] })]
	side := c.side(h) - math.Max(h.sign*e.value, 0)
	c.setCoefficient(h.row, e.index, 0)
	c.setOnlySide(h, side)
}
