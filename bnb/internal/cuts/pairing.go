package cuts

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// Sequential pairing (Guan, Ahmed and Nemhauser). Over y ≥ 0, two rows a·y ≤ α
// and b·y ≤ β with δ = α - β > 0 give c·y ≤ β, where cⱼ = min(aⱼ, bⱼ), but at
// least aⱼ - δ if yⱼ is integral. Along a path of flow balances that yields the
// (l,S) inequalities of lot sizing, which no single sum of the rows does.

// pairing is the row c so far.
type pairing struct {
	terms []pairedTerm
	side  float64
	rows  int
	// slot is, for each way to measure each variable, its place in terms plus 1.
	slot []int32
}

type pairedTerm struct {
	term
	next     float64 // its coefficient in the row being paired
	integral bool
}

// measures is the number of ways to measure a variable: from either end, by a simple or a variable bound.
const measures = 4

func (t *term) key() int32 {
	key := measures * t.variable
	if t.fromUpper {
		key++
	}
	if t.via != nil {
		key += 2
	}
	return key
}

// reset makes the row 0 ≤ 0.
func (p *pairing) reset(variables int) {
	for k := range p.terms {
		p.slot[p.terms[k].key()] = 0
	}
	if len(p.slot) < measures*variables {
		p.slot = make([]int32, measures*(variables+variables/8)) // with room for more cuts
	}
	p.terms, p.side, p.rows = p.terms[:0], 0, 0
}

// pair takes in the generator's loaded row, if its side is lower.
func (p *pairing) pair(g *generator) {
	drop := safe.AddUp(p.side, -g.side)
	if drop <= atBound {
		return
	}
	for k, terms := range [][]term{g.integers, g.continuous} {
		for _, t := range terms {
			slot, coef := &p.slot[t.key()], t.coef
			if *slot == 0 {
				t.coef = 0
				p.terms = append(p.terms, pairedTerm{term: t, integral: k == 0})
				*slot = int32(len(p.terms))
			}
			next := &p.terms[*slot-1].next
			*next = safe.AddDown(*next, coef)
		}
	}
	for k := range p.terms {
		t := &p.terms[k]
		coef := min(t.coef, t.next)
		if t.integral && coef < t.coef {
			coef = max(coef, safe.AddDown(t.coef, -drop))
		}
		t.coef, t.next = coef, 0
	}
	p.side = g.side
	p.rows++
	g.Work += int64(5 * len(p.terms))
}

// propose offers the row to the pool if it cuts the point off.
func (p *pairing) propose(g *generator) {
	violation, squares := -p.side, 0.0
	g.integers, g.continuous, g.side = slices.Grow(g.integers[:0], len(p.terms)), g.continuous[:0], p.side
	for _, t := range p.terms {
		violation += t.coef * t.at
		squares += t.coef * t.coef
		g.integers = append(g.integers, t.term)
	}
	if p.rows > 1 && violation > minEfficacy*math.Sqrt(squares) {
		g.propose(g.unload())
	}
}
