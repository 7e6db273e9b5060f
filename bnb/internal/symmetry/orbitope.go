package symmetry

import (
	"cmp"
	"math"
	"slices"
)

// maxLexWeight is the largest coefficient in a lexicographic row. Larger ones
// break more ties but make the LP badly scaled.
const maxLexWeight = 256

// orbitope is a matrix of the model's columns. Each line is an orbit, and any
// permutation of the slots, applied to all lines at once, is a symmetry.
type orbitope [][]int32

// prefersRows reports whether rows should serve better than orbital fixing. Those of packing lines fix
// many columns. Lexicographic ones are weak in the LP, and keep the heuristics from most solutions.
func (w *rowWriter) prefersRows(o orbitope) bool {
	return len(o) == 1 || !o.isTall() && o.canOrder(w.packingLines(o))
}

func (w *rowWriter) packingLines(o orbitope) orbitope {
	return slices.DeleteFunc(slices.Clone(o), func(line []int32) bool { return !w.isPacking(line) })
}

// canOrder is false for so few packing lines that they leave many slots unordered.
func (o orbitope) canOrder(packing orbitope) bool {
	return len(packing) > 1 && 2*len(packing) >= len(o[0])
}

// isTall reports whether rows would reach only the first lines, which the tree may
// never branch on, while the swaps of the few slots can all be generators.
func (o orbitope) isTall() bool {
	const fewSlots, linesPerSlot = 6, 8
	return len(o[0]) <= fewSlots && len(o) > linesPerSlot*len(o[0])
}

// orbitopeOf returns an orbitope that holds all the columns of c, or nil. It
// takes one that only some of the generators span, as when items are alike as
// well as bins, if it has packing lines: their rows outdo orbital fixing.
func (w *rowWriter) orbitopeOf(c component) orbitope {
	bySize := groupBy(c.generators, func(g generator) int32 { return int32(len(g.from)) })
	for _, swaps := range bySize {
		matrix := c.arrange(swaps)
		if matrix != nil && (len(bySize) == 1 || len(swaps) > 1 && slices.ContainsFunc(matrix, w.isPacking)) {
			return matrix
		}
	}
	return nil
}

// arrange returns the orbitope whose slots the generators swap, or nil. It is one
// if each generator swaps the same two slots in every orbit, since swaps that
// connect all slots generate all permutations. A slot is known by the generators that move it.
func (c component) arrange(swaps []generator) orbitope {
	slots := len(swaps) + 1
	if len(swaps[0].from)*slots != 2*len(c.columns) {
		return nil
	}
	orbits, movers := newDisjointSets(len(c.columns)), make([][]int, len(c.columns))
	for id, g := range swaps {
		c.joinCycles(orbits, g)
		for _, j := range g.from {
			movers[c.place(j)] = append(movers[c.place(j)], id)
		}
	}
	lines := groupBy(identity(len(c.columns)), orbits.find)
	matrix := make(orbitope, len(lines))
	for k, line := range lines {
		slices.SortStableFunc(line, func(a, b int32) int { return slices.Compare(movers[b], movers[a]) })
		// With like lines of this length, the count of moved columns leaves each generator two in a line.
		if len(line) != slots || !slices.EqualFunc(line, lines[0], func(a, b int32) bool { return slices.Equal(movers[a], movers[b]) }) {
			return nil
		}
		for _, at := range line {
			matrix[k] = append(matrix[k], c.columns[at])
		}
	}
	return matrix
}

// orderOrbitope adds rows that put the slots in decreasing lexicographic order,
// by the lines with the largest entries in the model first: they matter most.
func (w *rowWriter) orderOrbitope(matrix orbitope, c component) {
	weight := make([]float64, len(c.columns))
	for _, line := range matrix {
		_, values := w.model.Column(int(line[0]))
		for _, a := range values {
			weight[c.place(line[0])] += math.Abs(a)
		}
	}
	slices.SortStableFunc(matrix, func(a, b []int32) int {
		return cmp.Or(cmp.Compare(kindOf(w.model, a[0]), kindOf(w.model, b[0])),
			cmp.Compare(weight[c.place(b[0])], weight[c.place(a[0])]))
	})
	if packing := w.packingLines(matrix); matrix.canOrder(packing) {
		w.orderPacking(packing, w.allowance(c))
	} else {
		w.orderLexically(matrix)
	}
}

// orderPacking orders slots by lines that each hold at most one 1. Line p can
// use a slot from s onwards only if an earlier line uses slot s-1:
//
//	Σ_{q<p} x[q][s-1] ≥ Σ_{t≥s} x[p][t]
//
// For s = p+1 the left side is empty. Those rows, which fix columns, are always
// added; the others while the allowance of nonzeros lasts.
func (w *rowWriter) orderPacking(lines orbitope, allowance int) {
	limit := len(w.rows.Index) + allowance
	for p, line := range lines {
		for s := min(p+1, len(line)-1); s > 0 && (s > p || len(w.rows.Index) < limit); s-- {
			for _, earlier := range lines[s-1 : p] {
				w.rows.Push(earlier[s-1], 1)
			}
			end := len(line)
			if s <= p {
				end = min(end, p+1)
			}
			for _, j := range line[s:end] {
				w.rows.Push(j, -1)
			}
			w.rows.EndLine()
		}
	}
}

// orderLexically orders slots by a number whose digits are the first lines.
func (w *rowWriter) orderLexically(matrix orbitope) {
	weights := []float64{1}
	for _, line := range matrix[1:] {
		j := line[0]
		radix := math.Floor(w.model.ColUpper[j]) - math.Ceil(w.model.ColLower[j]) + 1
		if kindOf(w.model, j) == unbranched || radix*weights[0] > maxLexWeight {
			break
		}
		for k := range weights {
			weights[k] *= radix
		}
		weights = append(weights, 1)
	}
	for s := 1; s < len(matrix[0]); s++ {
		for k, weight := range weights {
			w.rows.Push(matrix[k][s-1], weight)
			w.rows.Push(matrix[k][s], -weight)
		}
		w.rows.EndLine()
	}
}
