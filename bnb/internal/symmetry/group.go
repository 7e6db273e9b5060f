package symmetry

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// extraLinks, for each nonzero of the model, bounds what more generators may add to the cost of a node.
const extraLinks = 2

// TicksPerStep is the work of touching one edge or vertex, which is seldom in the cache.
const TicksPerStep = 5

// Group is a group of symmetries of a model, not always the largest. It never
// changes, so workers can share one.
type Group struct {
	Stats Stats

	rows sparse.Matrix
	// strongRows counts the first rows, which order orbitopes.
	strongRows int
	// links lists, for each binary column, where the generators for orbital fixing take it.
	links [][]link
	// fixable lists the columns that have links.
	fixable []int32
	// linked is the number of generators in links.
	linked int32
}

// Stats says what a group is made of.
type Stats struct {
	Generators int
	// Each component counts in one of these three, by its treatment.
	Orbitopes, OtherStatic, Orbital int
}

type link struct{ generator, image int32 }

// Detect returns symmetries of m, or nil if it finds none, and the ticks that it took.
// Each is checked against the model's exact numbers. When maxTicks are spent or ctx ends, it
// keeps those it has. Most models without symmetry cost two to four passes over the matrix.
func Detect(ctx context.Context, m *mip.Model, maxTicks int64) (g *Group, ticks int64) {
	b := &budget{ctx: ctx, limit: maxTicks / TicksPerStep}
	g = detect(m, b)
	return g, TicksPerStep * b.spent
}

func detect(m *mip.Model, b *budget) *Group {
	generators := detectGenerators(m, b)
	if len(generators) == 0 {
		return nil
	}
	g := &Group{Stats: Stats{Generators: len(generators)}, links: make([][]link, m.NumCols())}
	w := newRowWriter(m, &g.rows)
	var orbital []generator
	var others []component
	for _, c := range components(m.NumCols(), generators) {
		switch matrix := w.orbitopeOf(c); {
		case matrix != nil && (!c.suitsFixing(m) || w.prefersRows(matrix)):
			g.Stats.Orbitopes++
			w.orderOrbitope(matrix, c)
		case !c.suitsFixing(m):
			g.Stats.OtherStatic++
			others = append(others, c)
		default:
			g.Stats.Orbital++
			orbital = append(orbital, c.generators...)
		}
	}
	g.strongRows = g.rows.Lines()
	for _, c := range others {
		w.orderOrbits(c)
	}
	for _, gen := range enrich(orbital, m.NumCols(), extraLinks*m.NumNonzeros(), b) {
		g.addLinks(m, gen)
	}
	return g
}

func detectGenerators(m *mip.Model, b *budget) []generator {
	if b.exhausted() {
		return nil
	}
	b.spend(2 * m.NumNonzeros())
	colour := colours(m, hashRounds)
	if colour == nil {
		return nil
	}
	b.spend(2 * hashRounds * m.NumNonzeros())
	return findGenerators(newPartition(newGraph(m), b, colour))
}

func (g *Group) addLinks(m *mip.Model, gen generator) {
	for k, j := range gen.from {
		if kindOf(m, j) != binary {
			continue
		}
		if g.links[j] == nil {
			g.fixable = append(g.fixable, j)
		}
		g.links[j] = append(g.links[j], link{g.linked, gen.to[k]})
	}
	g.linked++
}

// Rows returns the static rows, one line each, with their sides. They cut off
// feasible points, but never all the images of one. The caller must not change the matrix.
//
// Only the rows of orbitopes are strong. The weak ones compare single columns, which
// shortens a long proof a little, but hides most solutions from the heuristics.
func (g *Group) Rows(weakToo bool) (rows sparse.Matrix, lower, upper []float64) {
	rows, n := g.rows, g.rows.Lines()
	if !weakToo && n > g.strongRows {
		n = g.strongRows
		rows = sparse.Matrix{Start: rows.Start[:n+1], Index: rows.Index[:rows.Start[n]], Value: rows.Value[:rows.Start[n]]}
	}
	return rows, make([]float64, n), slices.Repeat([]float64{math.Inf(1)}, n)
}

// kind classes columns, those best suited to breaking symmetry first.
type kind int

const (
	binary kind = iota
	general
	unbranched // continuous or fixed
)

func kindOf(m *mip.Model, j int32) kind {
	switch {
	case !m.Integer[j] || m.ColLower[j] == m.ColUpper[j]:
		return unbranched
	case m.ColLower[j] == 0 && m.ColUpper[j] == 1:
		return binary
	}
	return general
}

// component is a set of generators, in the order found, that share no column with any other.
type component struct {
	generators []generator
	// columns lists those they move, in ascending order.
	columns []int32
}

func components(cols int, generators []generator) []component {
	linked := newDisjointSets(cols)
	for _, g := range generators {
		for _, j := range g.from {
			linked.join(g.from[0], j)
		}
	}
	var all []component
	for _, part := range groupBy(generators, func(g generator) int32 { return linked.find(g.from[0]) }) {
		c := component{generators: part}
		for _, g := range part {
			c.columns = append(c.columns, g.from...)
		}
		slices.Sort(c.columns)
		c.columns = slices.Compact(c.columns)
		all = append(all, c)
	}
	return all
}

func (c component) moves(m *mip.Model, k kind) bool {
	return slices.ContainsFunc(c.columns, func(j int32) bool { return kindOf(m, j) == k })
}

func (c component) suitsFixing(m *mip.Model) bool { return c.moves(m, binary) && !c.moves(m, general) }

// place returns the position of column j in c.columns.
func (c component) place(j int32) int32 {
	at, _ := slices.BinarySearch(c.columns, j)
	return int32(at)
}

// joinCycles joins the places of each column and its image.
func (c component) joinCycles(places *disjointSets, g generator) {
	for k, j := range g.from {
		places.join(c.place(j), c.place(g.to[k]))
	}
}
