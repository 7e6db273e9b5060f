package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
)

// cliqueGraph holds the cliques in the rows.
type cliqueGraph struct {
	batch clique.Batch
	// owner is, for each clique, the one-sided row that says just that, or none.
	owner []int32
	// seeds are the sides that are cliques or covers.
	seeds []cliqueSeed
}

type cliqueSeed struct {
	half
	clique int32 // in the table, or none
	cover  bool
}

func (p *problem) rowCliques() cliqueGraph {
	var g cliqueGraph
	integral := slices.Clone(p.integer)
	for j, implied := range p.implied {
		integral[j] = integral[j] || implied
	}
	var extractor clique.Extractor
	var index []int32
	var value []float64
	add := func(members []clique.Literal) {
		for _, l := range members {
			g.batch.Push(l)
		}
		g.end(none)
	}
	for i := range p.numRows() {
		row := p.rows[i]
		if p.endsAfter(len(row)) {
			break
		}
		for _, h := range halves(i) {
			if len(row) < 2 || !isFinite(p.side(h)) {
				continue
			}
			switch k := p.capacity(h); {
			case k == 1:
				g.addRow(p, h)
			case k == len(row)-1:
				g.seeds = append(grown(g.seeds, 1), cliqueSeed{h, none, true})
			case k == none && p.mayHoldClique(h):
				index, value = index[:0], value[:0]
				for _, e := range row {
					index, value = append(index, e.index), append(value, h.sign*e.value)
				}
				extractor.FromRow(index, value, p.side(h), p.lower, p.upper, integral, p.tol.Feasibility, add)
			}
		}
	}
	return g
}

// tabulate indexes the cliques by literal, unless the context ends.
func (g *cliqueGraph) tabulate(p *problem) (*clique.Table, *clique.Neighbors, bool) {
	var table *clique.Table
	var neighbors *clique.Neighbors
	batch, cols := g.batch, int(p.numCols())
	if p.ended || !p.apart(func() {
		table = batch.Table(cols)
		neighbors = clique.NewNeighbors(table)
	}) {
		return nil, nil, false
	}
	return table, neighbors, true
}

// mayHoldClique says whether two zero-one columns weigh more than the side's slack.
func (p *problem) mayHoldClique(h half) bool {
	slack := p.side(h) - p.activityRange(h.row).times(h.sign).lower
	if !isFinite(slack) {
		return false
	}
	heaviest := math.Inf(-1)
	for _, e := range p.rows[h.row] {
		if p.isZeroOne(e.index) {
			if heaviest+math.Abs(e.value) > slack {
				return true
			}
			heaviest = max(heaviest, math.Abs(e.value))
		}
	}
	return false
}

func (g *cliqueGraph) addRow(p *problem, h half) {
	for _, e := range p.rows[h.row] {
		g.batch.Push(h.literal(e))
	}
	g.seeds = append(grown(g.seeds, 1), cliqueSeed{h, int32(len(g.owner)), len(p.rows[h.row]) == 2})
	if _, ok := p.onlyHalf(h.row); ok {
		g.end(h.row)
	} else {
		g.end(none)
	}
}

func (g *cliqueGraph) end(owner int32) {
	g.batch.End()
	g.owner = append(grown(g.owner, 1), owner)
}

// addLearnt adds the cliques from probing.
func (g *cliqueGraph) addLearnt(p *problem) {
	for _, members := range p.learntCliques() {
		for _, l := range members {
			g.batch.Push(clique.Literal(l))
		}
		g.end(none)
	}
}
