package presolve

import (
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/safe"
)

// Of the literals that a row shares with a packing row, at most one is true, and of
// a whole partitioning row exactly one. That raises the row's least activity. A literal
// that then does not fit is false, and the row's other columns get tighter bounds. It is
// probing on all the cliques of a row at once, in one pass. Every integer point survives,
// and only fixings need undoing.
func cliqueBoundsRule() rule {
	return rule{
		name: "clique-bounds", summary: "fixes literals and tightens bounds, counting one literal of each packing row",
		sweep: tightenBoundsByCliques, class: exhaustive, needsIntegers: true,
	}
}

type cliqueBounder struct {
	*problem
	packings *packingIndex
	choices  []choice // by group
	groups   []int32  // those of the row under test
	terms    []chosenTerm
}

// choice is what the literals of one group can add to a row, by being true.
type choice struct {
	count int
	added interval // the least and the most
	// mayBeNone is true if all of them can be false.
	mayBeNone bool
}

type chosenTerm struct {
	entry
	group   int32
	literal clique.Literal
}

// added returns what the row gains if the literal is true rather than false.
func (t chosenTerm) added() float64 { return t.value * (2*t.literal.Value() - 1) }

func tightenBoundsByCliques(p *problem) {
	b := cliqueBounder{problem: p, packings: p.indexPackings()}
	if b.packings.rows == 0 {
		return
	}
	b.choices = make([]choice, p.numRows()+1)
	for i := range p.numRows() {
		if len(p.rows[i]) > 2 && !b.packings.isPacking(i) && p.rowChanged(i) && !p.stopped() {
			p.because(i, none)
			b.tighten(i)
		}
	}
}

func (b *cliqueBounder) tighten(i int32) {
	if b.group(i); len(b.groups) == 0 {
		return
	}
	sums, margin := b.narrowedActivity(i), b.rowMargin(i)
	room := sums.possible(b.rowSides(i))
	rise, fall := room.upper+margin, margin-room.lower
	if rise < 0 || fall < 0 {
		b.infeasible(i)
	}
	for _, term := range b.terms {
		c := b.choices[term.group]
		switch {
		case term.group == 0:
			b.tightenFromActivity(i, term.entry, &sums)
		case safe.AddDown(term.added(), -c.added.lower) > rise || safe.AddDown(c.added.upper, -term.added()) > fall:
			b.forbid(term.literal)
		}
	}
	for _, group := range b.groups {
		if c := b.choices[group]; c.mayBeNone && (-c.added.lower > rise || c.added.upper > fall) {
			b.forbidOthers(group)
		}
		b.choices[group] = choice{}
	}
}

// group puts each zero-one term of row i with the packing row that shares most with the row.
func (b *cliqueBounder) group(i int32) {
	row := b.rows[i]
	b.spend(2 * packingsKept * len(row))
	b.countLiterals(row, 1)
	b.groups, b.terms = b.groups[:0], b.terms[:0]
	for _, e := range row {
		term, most := chosenTerm{entry: e}, int32(0)
		for _, l := range [2]clique.Literal{clique.Of(e.index, true), clique.Of(e.index, false)} {
			if group, shared := b.packings.best(l); shared > most && b.isZeroOne(e.index) {
				term.group, term.literal, most = group, l, shared
			}
		}
		if b.terms = append(b.terms, term); term.group != 0 {
			b.addChoice(term)
		}
	}
	b.countLiterals(row, -1)
	for _, group := range b.groups {
		c, packing := &b.choices[group], group-1
		if c.mayBeNone = !b.isEquation(packing) || c.count < len(b.rows[packing]); c.mayBeNone {
			c.added = interval{min(c.added.lower, 0), max(c.added.upper, 0)}
		}
	}
}

func (b *cliqueBounder) countLiterals(row []entry, change int32) {
	for _, e := range row {
		b.packings.count(clique.Of(e.index, true), change)
		b.packings.count(clique.Of(e.index, false), change)
	}
}

func (b *cliqueBounder) addChoice(term chosenTerm) {
	c := &b.choices[term.group]
	if c.count == 0 {
		b.groups, c.added = append(b.groups, term.group), interval{math.Inf(1), math.Inf(-1)}
	}
	c.count++
	c.added = interval{min(c.added.lower, term.added()), max(c.added.upper, term.added())}
}

// narrowedActivity returns the activity of row i with one choice from each group.
func (b *cliqueBounder) narrowedActivity(i int32) activity {
	sums := *b.freshActivity(i)
	for _, term := range b.terms {
		if term.group != 0 {
			sums.min.add(min(term.added(), 0), -1)
			sums.max.add(max(term.added(), 0), -1)
		}
	}
	for _, group := range b.groups {
		sums.add(1, b.choices[group].added, 1)
	}
	return sums
}

// forbidOthers makes false the literals of a group that are not among its terms.
func (b *cliqueBounder) forbidOthers(group int32) {
	h, row := b.packings.side(group), b.rows[group-1]
	if b.choices[group].count == len(row) {
		return
	}
	b.spend(len(row) + len(b.terms))
	isTerm := make(map[int32]bool, b.choices[group].count)
	for _, term := range b.terms {
		if term.group == group {
			isTerm[term.index] = true
		}
	}
	for _, e := range row {
		if !isTerm[e.index] {
			b.forbid(h.literal(e))
		}
	}
}
