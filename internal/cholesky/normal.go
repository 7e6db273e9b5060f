package cholesky

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/ordering"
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
// column of A. An entry of a dense column is the only one in its tail.
type tail struct {
	from, to int32
	column   int32
	dense    bool
}

// NewNormal allocates the factor that an analysis describes.
func NewNormal(plan *Analysis, threads int) *Normal {
	size := len(plan.tree.Order)
	n := &Normal{
		Analysis: plan, factor: NewFactor(plan.tree, &plan.cliques, threads), position: ordering.Inverse(plan.tree.Order),
		shift: make([]float64, size), pending: make([]float64, size), vector: make([]float64, size),
	}
	for _, k := range n.position[plan.rows:] {
		n.shift[k] = -1
	}
	n.listTails()
	return n
}

// listTails sorts the entries of A by the factor's numbering. A dense entry
// belongs to the earlier of its row and its border vertex.
func (n *Normal) listTails() {
	a := n.columns
	borderAt := make([]int32, a.Lines()) // one more than the position, or 0 for a sparse column
	for k, j := range n.border {
		borderAt[j] = n.position[n.rows+k] + 1
	}
	owner := func(k, j int32) int32 {
		if borderAt[j] > 0 {
			return min(k, borderAt[j]-1)
		}
		return k
	}
	start := make([]int32, len(n.position)+2)
	for j := range int32(a.Lines()) {
		index, _ := a.Line(int(j))
		for _, i := range index {
			start[owner(n.position[i], j)+2]++
		}
	}
	for k := range n.position {
		start[k+2] += start[k+1]
	}
	n.index, n.value, n.tails = make([]int32, len(a.Index)), make([]float64, len(a.Index)), make([]tail, len(a.Index))
	byRow, filled := a.Transpose(n.rows), make([]int32, a.Lines())
	for k, i := range n.tree.Order {
		if int(i) >= n.rows {
			continue
		}
		columns, values := byRow.Line(int(i))
		for p, j := range columns {
			at, slot := a.Start[j]+filled[j], &start[owner(int32(k), j)+1]
			n.index[at], n.value[at] = max(int32(k), borderAt[j]-1), values[p]
			n.tails[*slot] = tail{at, a.Start[j+1], j, borderAt[j] > 0}
			filled[j]++
			*slot++
		}
	}
	n.tailStart = start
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
	for _, t := range n.tails[n.tailStart[j]:n.tailStart[j+1]] {
		weight := n.weight[t.column]
		if weight == 0 {
			continue
		}
		index, value := n.index[t.from:t.to], n.value[t.from:t.to]
		if t.dense {
			column[position[index[0]]] += math.Sqrt(weight) * value[0]
			continue
		}
		weight *= value[0]
		for p, i := range index {
			column[position[i]] += weight * value[p]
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
