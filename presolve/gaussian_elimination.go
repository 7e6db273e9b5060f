package presolve

import "math"

// Sparse Gaussian elimination, an LU factorisation that keeps no factors, finds the
// lines that are combinations of others. It works on a copy of them.

const (
	// pivotShare is the smallest ratio of a pivot to the largest in its column, rows being scaled to about 1.
	pivotShare = 0.1
	// longestBucket lumps all longer columns together in the pivot search.
	longestBucket = 64
	// A row is scattered unless it is scatterRatio times as long as the pivot row: then looking entries up is cheaper.
	scatterRatio = 8
)

// elimination is the part of the equations that has no pivot yet.
type elimination struct {
	matrix
	// For each row: its side, and bounds on the sum of the sides and of the
	// multipliers that went into it, all in its scaled units.
	side, sideSize, weight []float64
	// drift is what the entries that were taken for zero can add to a row, each over the reach of its column.
	drift                         []float64
	reach                         func(j int32) float64
	buckets                       [longestBucket + 1][]int32 // columns by length; entries may be stale
	history                       [][2]int32                 // a row, and the pivot row added to it
	place                         []int32                    // by column: one more than its place in the target row
	pivotRow, pivotCol, cancelled []entry
	rounded                       []bool  // by row: some entry has been rounded
	length                        []int32 // by row: the entries that it began with
}

// newElimination takes the chosen lines, rows or columns, as equations with the given sides.
func newElimination(p *problem, lines, crossing [][]entry, equations []int32, sides []float64) *elimination {
	n := len(equations)
	g := &elimination{
		matrix: matrix{rows: make([][]entry, n), cols: make([][]entry, len(crossing))},
		side:   make([]float64, n), sideSize: make([]float64, n), weight: make([]float64, n), rounded: make([]bool, n),
		place: make([]int32, len(crossing)), length: make([]int32, n),
		drift: make([]float64, n), reach: func(int32) float64 { return 0 },
	}
	arena := make([]entry, p.nonzeros)
	for j, col := range crossing {
		if p.endsAfter(1) {
			return g
		}
		g.cols[j], arena = arena[:0:len(col)], arena[len(col):]
	}
	for k, i := range equations {
		if p.endsAfter(2 * len(lines[i])) {
			return g
		}
		_, exponent := math.Frexp(largest(lines[i]))
		scale := math.Ldexp(2, -exponent) // which rounds nothing
		g.rows[k], g.length[k] = make([]entry, 0, len(lines[i])), int32(len(lines[i]))
		for _, e := range lines[i] {
			g.link(int32(k), e.index, scale*e.value)
		}
		g.side[k], g.sideSize[k], g.weight[k] = scale*sides[i], scale*math.Abs(sides[i]), scale
	}
	for j := int32(0); int(j) < len(crossing) && !p.endsAfter(1); j++ {
		g.file(j)
	}
	return g
}

// run eliminates, and reports each row that cancels to nothing.
func (g *elimination) run(p *problem, cancelled func(k int32)) {
	for j := g.shortestColumn(); j != none && !p.stopped(); j = g.shortestColumn() {
		pivot := g.choosePivot(j)
		g.pivotRow = append(g.pivotRow[:0], g.rows[pivot.index]...)
		g.pivotCol = allBut(g.pivotCol, g.cols[j], pivot.index)
		for n := len(g.pivotRow); n > 0; n-- {
			g.unlink(pivot.index, int32(n-1))
		}
		for _, e := range g.pivotCol {
			p.spend(4 * len(g.pivotRow))
			if p.stopped() {
				return
			}
			g.rounded[e.index] = g.rounded[e.index] || g.rounded[pivot.index]
			g.addPivotRow(e.index, pivot.index, -e.value/pivot.value)
			if len(g.rows[e.index]) == 0 {
				cancelled(e.index)
			}
		}
		for _, e := range g.pivotRow {
			g.file(e.index)
		}
	}
}

func (g *elimination) bucketOf(j int32) int { return min(len(g.cols[j]), longestBucket) }

func (g *elimination) file(j int32) {
	if b := g.bucketOf(j); b > 0 {
		g.buckets[b] = append(g.buckets[b], j)
	}
}

func (g *elimination) shortestColumn() int32 {
	for b := range g.buckets {
		for n := len(g.buckets[b]); n > 0; n-- {
			j := g.buckets[b][n-1]
			g.buckets[b] = g.buckets[b][:n-1]
			if g.bucketOf(j) == b {
				return j
			}
		}
	}
	return none
}

// choosePivot returns the entry of column j in the shortest row, among those large enough. The
// length that it began with counts first, so that the row which cancels is a long one, in whatever order they come.
func (g *elimination) choosePivot(j int32) entry {
	least, best := pivotShare*largest(g.cols[j]), entry{index: none}
	shorter := func(a, b int32) bool {
		if g.length[a] != g.length[b] {
			return g.length[a] < g.length[b]
		}
		return len(g.rows[a]) < len(g.rows[b])
	}
	for _, e := range g.cols[j] {
		if math.Abs(e.value) >= least && (best.index == none || shorter(e.index, best.index)) {
			best = e
		}
	}
	return best
}

func (g *elimination) addPivotRow(k, pivot int32, factor float64) {
	scattered := len(g.rows[k]) < scatterRatio*len(g.pivotRow)
	if scattered {
		for place, e := range g.rows[k] {
			g.place[e.index] = int32(place) + 1
		}
	}
	g.cancelled = g.cancelled[:0]
	for _, e := range g.pivotRow {
		g.rounded[k] = g.rounded[k] || !isExactProduct(factor, e.value)
		place := g.place[e.index] - 1
		if !scattered {
			place = g.search(k, e.index)
		}
		if place == none {
			g.link(k, e.index, factor*e.value)
			continue
		}
		f := &g.rows[k][place]
		old, change := f.value, factor*e.value
		f.value = updated(old, change)
		g.rounded[k] = g.rounded[k] || f.value-old != change || f.value-change != old
		if f.value == 0 {
			g.drift[k] += math.Abs(old+change) * g.reach(e.index)
		}
		if g.cols[e.index][f.twin].value = f.value; f.value == 0 {
			g.cancelled = append(g.cancelled, *f)
		}
	}
	if scattered {
		for _, e := range g.rows[k] {
			g.place[e.index] = 0
		}
	}
	for _, e := range g.cancelled {
		g.unlink(k, g.cols[e.index][e.twin].twin)
	}
	g.side[k] += factor * g.side[pivot]
	g.sideSize[k] += math.Abs(factor) * g.sideSize[pivot]
	g.drift[k] += math.Abs(factor) * g.drift[pivot]
	g.weight[k] += math.Abs(factor) * g.weight[pivot]
	g.history = append(g.history, [2]int32{k, pivot})
}
