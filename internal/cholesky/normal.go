package cholesky

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/unchecked"
)

const (
	// Each diagonal entry grows by this share, a few units of round-off, so that
	// dependent rows leave a small positive pivot instead of noise.
	relativeShift = 1e-15
	// It also grows by this share of what the dense columns would add to it:
	// without them, the product is often singular.
	borderShift = 1e-14
)

// Normal solves systems with A·W·Aᵀ + D, for one matrix A and changing diagonals.
type Normal struct {
	*Analysis
	factor   *Factor
	position []int32 // the column of the factor for each vertex

	// The cliques in the factor's numbering, each sorted, and for each column
	// of the factor the tails of the cliques that start on its diagonal.
	index     []int32
	value     []float64
	tailStart []int32
	tails     []tail

	weight  []float64
	shift   []float64 // for each column of the factor: D, or -1 in the border
	pending []float64 // what the border will add to each diagonal entry
	vector  []float64
}

// tail is the range from:to of Normal.index and Normal.value, a part of a
// column of A. An entry of a dense column has an empty range that starts at it.
type tail struct {
	from, to int32
	column   int32
}

// NewNormal allocates the factor that an analysis describes. The only error is that of the context.
func NewNormal(ctx context.Context, plan *Analysis, threads int) (*Normal, error) {
	factor, err := NewFactor(ctx, plan.tree, &plan.cliques, threads)
	if err != nil {
		return nil, err
	}
	size := len(plan.tree.Order)
	n := &Normal{
		Analysis: plan, factor: factor, position: ordering.Inverse(plan.tree.Order),
		shift: make([]float64, size), pending: make([]float64, size), vector: make([]float64, size),
	}
	for _, k := range n.position[plan.rows:] {
		n.shift[k] = -1
	}
	var (
		owner []int32
		dense []bool
	)
	if err := halt.Steps(ctx, func() { owner, dense = n.sortEntries() }, func() { n.listTails(owner, dense) }); err != nil {
		return nil, err
	}
	return n, nil
}

// LendThread has each factorisation leave one of several threads free while lent is set.
func (n *Normal) LendThread(lent *atomic.Bool) { n.factor.lent = lent }

// sortEntries stores A by the factor's numbering, and returns the column of the
// factor that each entry is added to: for a dense entry, the earlier of its row
// and its border vertex.
func (n *Normal) sortEntries() (owner []int32, dense []bool) {
	a := n.columns
	n.index, n.value = make([]int32, len(a.Index)), make([]float64, len(a.Index))
	byRow, next := a.Transpose(n.rows), slices.Clone(a.Start)
	for k, i := range n.tree.Order {
		if int(i) < n.rows {
			columns, values := byRow.Line(int(i))
			for p, j := range columns {
				n.index[next[j]], n.value[next[j]] = int32(k), values[p]
				next[j]++
			}
		}
	}
	owner, dense = byRow.Index, make([]bool, a.Lines())
	copy(owner, n.index)
	for d, j := range n.border {
		dense[j] = true
		for p, vertex := a.Start[j], n.position[n.rows+d]; p < a.Start[j+1]; p++ {
			owner[p], n.index[p] = min(owner[p], vertex), max(owner[p], vertex)
		}
	}
	return owner, dense
}

// listTails lists the tails of each column of the factor by ascending length,
// so that the processor can predict the ends of their loops.
func (n *Normal) listTails(owner []int32, dense []bool) {
	a := n.columns
	start := make([]int32, len(n.position)+2)
	for _, k := range owner {
		start[k+2]++
	}
	for k := range n.position {
		start[k+2] += start[k+1]
	}
	n.tailStart, n.tails = start, make([]tail, len(owner))
	left := make([]int32, a.Lines())
	for j := range left {
		left[j] = int32(j)
	}
	for length := int32(1); len(left) > 0; length++ {
		left = slices.DeleteFunc(left, func(j int32) bool { return a.Len(int(j)) < int(length) })
		for _, j := range left {
			t := tail{a.Start[j+1] - length, a.Start[j+1], j}
			if dense[j] {
				t.to = t.from
			}
			n.tails[start[owner[t.from]+1]] = t
			start[owner[t.from]+1]++
		}
	}
}

// Compute factors the matrix with a weight ≥ 0 for each column of A and a
// diagonal entry > 0 for each row. The only error is that of the context.
func (n *Normal) Compute(ctx context.Context, weight, diagonal []float64) error {
	n.weight = weight
	for i, d := range diagonal {
		n.shift[n.position[i]] = d
	}
	clear(n.pending)
	for _, j := range n.border {
		index, value := n.columns.Line(int(j))
		for p, i := range index {
			n.pending[n.position[i]] += weight[j] * value[p] * value[p]
		}
	}
	return n.factor.Compute(ctx, n)
}

// AddColumn makes a Normal the [Matrix] of its own factor.
func (n *Normal) AddColumn(j int, position []int32, column []float64) float64 {
	index, value := n.index, n.value
	for _, t := range n.tails[n.tailStart[j]:n.tailStart[j+1]] {
		weight := *unchecked.At(n.weight, t.column)
		if t.from == t.to {
			column[position[index[t.from]]] += math.Sqrt(weight) * value[t.from]
		} else if weight != 0 {
			weight *= *unchecked.At(value, t.from)
			for p := int(t.from); p < int(t.to); p++ {
				*unchecked.At(column, *unchecked.At(position, *unchecked.At(index, p))) += weight * *unchecked.At(value, p)
			}
		}
	}
	diagonal := &column[position[j]]
	least := n.shift[j] + (*diagonal)*relativeShift + borderShift*n.pending[j]
	*diagonal += least
	return least
}

// Solve overwrites x, by row, and dense, by dense column, with the y and v for which
//
//	(S·W·Sᵀ + D)·y + B·v = x  and  Bᵀy - W⁻¹v = dense.
//
// If dense is zero, then y solves the normal equations, and v is W·Bᵀy without its cancellation.
func (n *Normal) Solve(x, dense []float64) {
	rows, border := n.position[:len(x)], n.position[len(x):]
	for i, k := range rows {
		n.vector[k] = x[i]
	}
	for d, k := range border {
		n.vector[k] = dense[d] * math.Sqrt(n.weight[n.border[d]])
	}
	n.factor.Solve(n.vector)
	for i, k := range rows {
		x[i] = n.vector[k]
	}
	for d, k := range border {
		dense[d] = n.vector[k] * math.Sqrt(n.weight[n.border[d]])
	}
}
