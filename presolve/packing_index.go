package presolve

import (
	"slices"

	"github.com/whittle/whittle/internal/clique"
)

// packingsKept is the number of packing rows, the longest, that are remembered for each literal.
const packingsKept = 3

// packingIndex splits a set of literals among the packing rows, in time linear in the set.
// A group is one more than the index of a packing row, so that zero means none.
type packingIndex struct {
	rows int
	// longest has some groups of each literal, the longest row first.
	longest [][packingsKept]int32
	// sign has the sign of each packing row's side, and zero for the other rows.
	sign []int8
	// shared counts, for each group, its literals in the set.
	shared []int32
}

// indexPackings leaves rows out if the context ends.
func (p *problem) indexPackings() *packingIndex {
	x := &packingIndex{longest: make([][packingsKept]int32, 2*p.numCols()), sign: make([]int8, p.numRows()), shared: make([]int32, p.numRows()+1)}
	for i := range p.numRows() {
		if p.endsAfter(len(p.rows[i])) {
			break
		}
		for _, h := range halves(i) {
			if len(p.rows[i]) < 2 || p.capacity(h) != 1 {
				continue
			}
			x.sign[i], x.rows = int8(h.sign), x.rows+1
			for _, e := range p.rows[i] {
				x.remember(p.rows, h.literal(e), i)
			}
			break
		}
	}
	return x
}

func (x *packingIndex) remember(rows [][]entry, l clique.Literal, row int32) {
	kept := &x.longest[l]
	for k, group := 0, row+1; k < packingsKept && group != 0; k++ {
		if kept[k] == 0 || len(rows[kept[k]-1]) < len(rows[group-1]) {
			kept[k], group = group, kept[k]
		}
	}
}

func (x *packingIndex) isPacking(row int32) bool { return x.sign[row] != 0 }

// side returns the side that makes a group's row a packing row.
func (x *packingIndex) side(group int32) half { return half{group - 1, float64(x.sign[group-1])} }

func (x *packingIndex) holds(group int32, l clique.Literal) bool {
	return slices.Contains(x.longest[l][:], group)
}

// count takes a literal into the set (1) or out of it (-1).
func (x *packingIndex) count(l clique.Literal, change int32) {
	for _, group := range x.longest[l] {
		x.shared[group] += change
	}
}

// best returns the group of l that shares most with the set, and how much, if that is more than l itself.
func (x *packingIndex) best(l clique.Literal) (group, shared int32) {
	for _, g := range x.longest[l] {
		if g != 0 && x.shared[g] > max(shared, 1) {
			group, shared = g, x.shared[g]
		}
	}
	return group, shared
}
