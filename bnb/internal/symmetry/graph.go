package symmetry

import (
	"slices"

	"github.com/whittle/whittle/internal/hashing"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// hashRounds is how often colours are passed between rows and columns before
// any graph is built. That tells all columns apart in most models.
const hashRounds = 2

// graph has a vertex for each column, then one for each row, and an edge for each nonzero.
type graph struct {
	model *mip.Model
	cols  int32
	edges sparse.Matrix
	// scatter is zero between calls.
	scatter []float64
}

func newGraph(m *mip.Model) *graph {
	byCol := sparse.Matrix(m.Matrix)
	byRow := byCol.Transpose(m.NumRows())
	g := &graph{model: m, cols: int32(m.NumCols()), scatter: make([]float64, m.NumCols()+m.NumRows())}
	g.edges = sparse.Matrix{
		Start: slices.Concat(byCol.Start, byRow.Start[1:]),
		Index: slices.Concat(byCol.Index, byRow.Index),
		Value: slices.Concat(byCol.Value, byRow.Value),
	}
	for p := range byCol.Index {
		g.edges.Index[p] += g.cols
	}
	for v := m.NumCols() + 1; v < len(g.edges.Start); v++ {
		g.edges.Start[v] += int32(m.NumNonzeros())
	}
	return g
}

// label is what a symmetry must keep of a vertex, apart from its edges.
type label struct {
	lower, upper, cost float64
	integer, row       bool
}

func labelOf(m *mip.Model, v int) label {
	if i := v - m.NumCols(); i >= 0 {
		return label{lower: m.RowLower[i], upper: m.RowUpper[i], row: true}
	}
	return label{lower: m.ColLower[v], upper: m.ColUpper[v], cost: m.Cost[v], integer: m.Integer[v]}
}

// colours returns a hash for each vertex that every symmetry keeps, or nil if no two columns share one.
func colours(m *mip.Model, rounds int) []uint64 {
	colour := make([]uint64, m.NumCols()+m.NumRows())
	for v := range colour {
		l := labelOf(m, v)
		colour[v] = hashing.MixFloat(hashing.MixFloat(hashing.MixFloat(0, l.lower), l.upper), l.cost)
		if l.integer {
			colour[v]++
		}
	}
	ofCol, ofRow := colour[:m.NumCols()], colour[m.NumCols():]
	for range rounds {
		for j := range ofCol {
			rows, values := m.Column(j)
			for p, i := range rows {
				ofRow[i] += hashing.MixFloat(ofCol[j], values[p])
			}
		}
		for j := range ofCol {
			rows, values := m.Column(j)
			for p, i := range rows {
				ofCol[j] += hashing.MixFloat(ofRow[i], values[p])
			}
		}
		if distinct(slices.Clone(ofCol)) == len(ofCol) {
			return nil
		}
	}
	return colour
}

// preserves reports whether the permutation image keeps the label and the edges
// of vertex v. It compares the model's own numbers, so no clash of hashes can fool it.
func (g *graph) preserves(image []int32, v int32) bool {
	from, fromValues := g.edges.Line(int(v))
	to, toValues := g.edges.Line(int(image[v]))
	if len(from) != len(to) || labelOf(g.model, int(v)) != labelOf(g.model, int(image[v])) {
		return false
	}
	for p, w := range from {
		g.scatter[image[w]] = fromValues[p]
	}
	same := true
	for p, w := range to {
		same = same && g.scatter[w] == toValues[p]
		g.scatter[w] = 0
	}
	for _, w := range from {
		same = same && g.scatter[image[w]] == 0
		g.scatter[image[w]] = 0
	}
	return same
}

func (g *graph) sharedNeighbours(v, w int32) int {
	ofV, _ := g.edges.Line(int(v))
	ofW, _ := g.edges.Line(int(w))
	for _, u := range ofV {
		g.scatter[u] = 1
	}
	count := 0
	for _, u := range ofW {
		count += int(g.scatter[u])
	}
	for _, u := range ofV {
		g.scatter[u] = 0
	}
	return count
}
