package audit

import (
	"cmp"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// neighborhood ranks a model's columns by their distance from a step, in rows crossed.
type neighborhood struct {
	model  *mip.Model
	byRows sparse.Matrix
	// rank is 0 for the nearest column. One that no row leads to has the number of columns.
	rank    []int
	ranked  int
	rowSeen []bool
	// stepRows are those that the step names, and frontier the rows to cross next.
	stepRows, frontier []int32
}

// newNeighborhood searches breadth first from the rows and columns of the given names.
func newNeighborhood(m *mip.Model, rows, cols []string) *neighborhood {
	n := &neighborhood{
		model: m, byRows: (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows()),
		rank: slices.Repeat([]int{m.NumCols()}, m.NumCols()), rowSeen: make([]bool, m.NumRows()),
		stepRows: indicesOf(rows, m.NumRows(), m.RowName),
	}
	for _, i := range n.stepRows {
		n.rowSeen[i] = true
	}
	for _, j := range indicesOf(cols, m.NumCols(), m.ColName) {
		n.reach(j)
	}
	n.cross(n.stepRows)
	for len(n.frontier) > 0 {
		layer := n.frontier
		n.frontier = nil
		n.cross(layer)
	}
	return n
}

func indicesOf(names []string, n int, nameAt func(int) string) (indices []int32) {
	sorted := slices.Sorted(slices.Values(names))
	for k := range n {
		if _, found := slices.BinarySearch(sorted, nameAt(k)); found {
			indices = append(indices, int32(k))
		}
	}
	return indices
}

// cross takes short rows first, since they tie their columns most closely.
func (n *neighborhood) cross(rows []int32) {
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(n.byRows.Len(int(a)), n.byRows.Len(int(b))) })
	for _, i := range rows {
		cols, _ := n.byRows.Line(int(i))
		for _, j := range cols {
			n.reach(j)
		}
	}
}

func (n *neighborhood) reach(j int32) {
	if n.rank[j] < n.ranked {
		return
	}
	n.rank[j] = n.ranked
	n.ranked++
	rows, _ := n.model.Column(int(j))
	for _, i := range rows {
		if !n.rowSeen[i] {
			n.rowSeen[i], n.frontier = true, append(n.frontier, i)
		}
	}
}

// nearest returns the model of so many of the nearest columns, with the others fixed at x,
// and what is left of x. It keeps the step's rows, and those that still have an entry.
func (n *neighborhood) nearest(count int, x []float64) (*mip.Model, []float64) {
	cols := subsetOf(len(n.rank), func(j int) bool { return n.rank[j] < min(count, n.ranked) })
	m := withColumns(n.model, cols, x)
	needed := make([]bool, m.NumRows())
	for _, i := range slices.Concat(n.stepRows, m.Matrix.Index) {
		needed[i] = true
	}
	return withRows(m, subsetOf(len(needed), func(i int) bool { return needed[i] })), pick(x, cols)
}
