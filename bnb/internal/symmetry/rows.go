package symmetry

import (
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// nonzerosPerColumn limits a component's static rows, lest they outweigh the model.
	nonzerosPerColumn = 4
	// maxLeaders limits the base columns that get rows, since each costs a pass over the generators.
	maxLeaders = 16
	// packingMargin is the violation by which a row must forbid two ones.
	packingMargin = 1e-4
)

// rowWriter adds static rows, each of the form a·x ≥ 0.
type rowWriter struct {
	model *mip.Model
	rows  *sparse.Matrix
	// minActivity and maxActivity are the rows' extremes within the column bounds.
	minActivity, maxActivity []float64
	// count is zero between calls of isPacking.
	count []int
}

func newRowWriter(m *mip.Model, rows *sparse.Matrix) *rowWriter {
	n := m.NumRows()
	w := &rowWriter{m, rows, make([]float64, n), make([]float64, n), make([]int, n)}
	for j := range m.Cost {
		index, values := m.Column(j)
		for p, i := range index {
			a, b := values[p]*m.ColLower[j], values[p]*m.ColUpper[j]
			w.minActivity[i] += min(a, b)
			w.maxActivity[i] += max(a, b)
		}
	}
	return w
}

func (w *rowWriter) allowance(c component) int { return nonzerosPerColumn * len(c.columns) }

// isPacking reports whether some row allows at most one of the columns to be 1.
func (w *rowWriter) isPacking(columns []int32) bool {
	m := w.model
	if kindOf(m, columns[0]) != binary {
		return false
	}
	packing := false
	for _, j := range columns {
		rows, values := m.Column(int(j))
		for p, i := range rows {
			a := values[p]
			if a > 0 && w.minActivity[i]+2*a > m.RowUpper[i]+packingMargin ||
				a < 0 && w.maxActivity[i]+2*a < m.RowLower[i]-packingMargin {
				// Only entries of one sign exclude each other.
				if a > 0 {
					w.count[i]++
				} else {
					w.count[i]--
				}
				packing = packing || max(w.count[i], -w.count[i]) == len(columns)
			}
		}
	}
	for _, j := range columns {
		rows, _ := m.Column(int(j))
		for _, i := range rows {
			w.count[i] = 0
		}
	}
	return packing
}

// orderOrbits makes each base column the largest of its orbit under the
// generators that fix the base columns before it. Any point has an image that
// obeys: bring the largest value to the first base column, then to the second, and so on.
func (w *rowWriter) orderOrbits(c component) {
	type leader struct {
		column int32
		// generators is how many of the first generators make up its group.
		generators int
	}
	var leaders []leader
	for k, g := range slices.Backward(c.generators) {
		if len(leaders) == 0 || leaders[len(leaders)-1].column != g.base {
			leaders = append(leaders, leader{g.base, k + 1})
		}
	}
	limit := len(w.rows.Index) + w.allowance(c)
	for _, l := range leaders[:min(len(leaders), maxLeaders)] {
		orbits := newDisjointSets(len(c.columns))
		for _, g := range c.generators[:l.generators] {
			c.joinCycles(orbits, g)
		}
		orbit := orbits.find(c.place(l.column))
		for at, j := range c.columns {
			if j != l.column && orbits.find(int32(at)) == orbit && len(w.rows.Index) < limit {
				w.rows.Append([]int32{l.column, j}, []float64{1, -1})
			}
		}
	}
}
