package ordering

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// A clique longer than this stays an element of the quotient graph from the
	// start, since its edges would take too much memory.
	longClique = 1000
	// A vertex with more than denseFactor·√n edges is set aside and comes last:
	// it would be scanned at nearly every step.
	denseFactor = 10
	// It must also have this many times the mean, or a uniformly dense graph
	// would be left unordered.
	denseOverMean = 5
)

// graph is the starting point of an elimination. Vertices are numbered below n
// and the elements that stand for long cliques from n on.
type graph struct {
	n        int
	adjacent sparse.Matrix // for each vertex its elements, then its neighbours
	elements []int32       // how many entries of each line are elements
	long     [][]int32     // the members of each element
	dense    []bool
}

func newGraph(ctx context.Context, n int, cliques *sparse.Matrix) (*graph, error) {
	g := &graph{n: n, elements: make([]int32, n), dense: make([]bool, n)}
	element := reuse.Filled(nil, cliques.Lines(), none)
	for c := range int32(len(element)) {
		if members := line(cliques, c); len(members) > longClique {
			element[c] = int32(n + len(g.long))
			g.long = append(g.long, members)
		}
	}
	memberOf := Incidence(n, cliques)
	seen := reuse.Filled(nil, n, none)
	g.adjacent.Reset()
	var poller halt.Poller
	for v := range int32(n) {
		if err := poller.After(ctx, g.addVertex(v, line(&memberOf, v), cliques, element, seen)); err != nil {
			return nil, err
		}
	}
	limit := max(denseFactor*math.Sqrt(float64(n)), denseOverMean*float64(len(g.adjacent.Index))/float64(n))
	for v := range n {
		g.dense[v] = float64(g.adjacent.Len(v)) > limit
	}
	return g, ctx.Err()
}

// addVertex lists the elements and neighbours of v, and returns the entries that it read.
func (g *graph) addVertex(v int32, memberOf []int32, cliques *sparse.Matrix, element, seen []int32) (work int) {
	list := g.adjacent.Index
	for _, c := range memberOf {
		if element[c] != none {
			list = append(list, element[c])
			g.elements[v]++
		}
	}
	seen[v] = v
	for _, c := range memberOf {
		if element[c] != none {
			continue
		}
		work += cliques.Len(int(c))
		for _, u := range line(cliques, c) {
			if seen[u] != v {
				seen[u] = v
				list = append(list, u)
			}
		}
	}
	g.adjacent.Index = list
	g.adjacent.EndLine()
	return work + len(memberOf)
}
