package ordering

import (
	"context"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
)

// A further scoring is tried while one factorisation takes this many times
// more multiplications than the last ordering took steps. A step costs some
// fifty vectorised multiplications, another scoring gains a tenth on average,
// and the factor is computed some thirty times.
const retryRatio = 40

// ticksPerStep is the work of one step of an ordering, and ticksPerEntry that of setting one up and counting its fill.
const ticksPerStep, ticksPerEntry = 3, 12

// Best returns the cheapest elimination of n vertices among the scorings that
// are worth their time. The only errors are those of the context and the meter.
func Best(ctx context.Context, n int, cliques *sparse.Matrix, meter *work.Meter) (*Tree, error) {
	return search(ctx, n, cliques, meter, (*Tree).Multiplications, retryRatio)
}

// Sparsest returns the elimination with the fewest nonzeros among all scorings.
func Sparsest(ctx context.Context, n int, cliques *sparse.Matrix) (*Tree, error) {
	return search(ctx, n, cliques, new(work.Meter), func(t *Tree) float64 { return float64(t.Nonzeros()) }, 0)
}

// search tries scorings until the least cost is below costPerStep for each step of the last one.
func search(ctx context.Context, n int, cliques *sparse.Matrix, meter *work.Meter, cost func(*Tree) float64, costPerStep float64) (*Tree, error) {
	g, err := newGraph(ctx, n, cliques)
	if err != nil {
		return nil, err
	}
	var best *Tree
	for _, score := range []scoring{meanFill, dampedFill, externalDegree} {
		q := newQuotient(g, score)
		order, err := q.eliminateAll(ctx, meter)
		if err != nil {
			return nil, err
		}
		tree := NewTree(order, cliques)
		if err := meter.Add(ctx, ticksPerEntry*int64(n+len(cliques.Index)+len(g.adjacent.Index))); err != nil {
			return nil, err
		}
		if best == nil || cost(tree) < cost(best) {
			best = tree
		}
		if cost(best) < costPerStep*float64(q.steps) {
			break
		}
	}
	return best, nil
}

// Natural returns the elimination of n vertices in the order of their numbers.
func Natural(n int, cliques *sparse.Matrix) *Tree {
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	return NewTree(order, cliques)
}

// Count returns the entries of the pattern in both triangles. A vertex in no
// clique has no diagonal entry. The only error is that of the context.
func Count(ctx context.Context, n int, cliques *sparse.Matrix) (int64, error) {
	var poller halt.Poller
	memberOf := Incidence(n, cliques)
	seen := reuse.Filled(nil, n, none)
	var count int64
	for v := range int32(n) {
		found := 0
		for _, c := range line(&memberOf, v) {
			if err := poller.After(ctx, cliques.Len(int(c))); err != nil {
				return 0, err
			}
			for _, u := range line(cliques, c) {
				if seen[u] != v {
					seen[u] = v
					found++
				}
			}
			if found == n {
				break
			}
		}
		count += int64(found)
	}
	return count, nil
}

const none int32 = -1

func line(m *sparse.Matrix, k int32) []int32 { return m.Index[m.Start[k]:m.Start[k+1]] }

// Incidence transposes a pattern whose indices are below n.
func Incidence(n int, m *sparse.Matrix) sparse.Matrix {
	start := make([]int32, n+2)
	for _, v := range m.Index {
		start[v+2]++
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	index := make([]int32, len(m.Index))
	for k := range int32(m.Lines()) {
		for _, v := range line(m, k) {
			index[start[v+1]] = k
			start[v+1]++
		}
	}
	return sparse.Matrix{Start: start[:n+1], Index: index}
}
