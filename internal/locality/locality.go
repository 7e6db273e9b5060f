// Package locality orders the rows and columns of a matrix so that walks along its entries stay in the cache.
package locality

import (
	"math/bits"

	"github.com/whittle/whittle/internal/sparse"
)

// shortLine is the length below which all lines count as equally short.
const shortLine = 16

// Order returns the rows and the columns so that those which share an entry lie near each other. It searches
// breadth-first, and crosses a long line only when no shorter one is left, since long ones link everything.
func Order(byRow, byColumn *sparse.Matrix) (rows, columns []int32) {
	s := search{sides: [2]side{newSide(byRow), newSide(byColumn)}}
	for start := range int32(len(s.sides)) {
		for k := range int32(len(s.sides[start].reached)) {
			s.reach(line{start, k})
			for next, found := s.pop(); found; next, found = s.pop() {
				index, _ := s.sides[next.side].lines.Line(int(next.index))
				for _, other := range index {
					s.reach(line{1 - next.side, other})
				}
			}
		}
	}
	return s.sides[0].order, s.sides[1].order
}

// line is a row on side 0, and a column on side 1.
type line struct{ side, index int32 }

type side struct {
	lines   *sparse.Matrix
	reached []bool
	order   []int32
}

func newSide(lines *sparse.Matrix) side {
	return side{lines, make([]bool, lines.Lines()), make([]int32, 0, lines.Lines())}
}

type search struct {
	sides [2]side
	// queues hold the lines to cross, by the logarithm of their length.
	queues [32][]line
}

func (s *search) reach(l line) {
	side := &s.sides[l.side]
	if side.reached[l.index] {
		return
	}
	side.reached[l.index], side.order = true, append(side.order, l.index)
	class := bits.Len(uint(side.lines.Len(int(l.index)) / shortLine))
	s.queues[class] = append(s.queues[class], l)
}

func (s *search) pop() (line, bool) {
	for class, queue := range &s.queues {
		if len(queue) > 0 {
			s.queues[class] = queue[1:]
			return queue[0], true
		}
	}
	return line{}, false
}

// Misses counts the entries of a pass over the lines that a small cache would miss in a vector of this width.
func Misses(lines *sparse.Matrix, width int) (misses int) {
	// The cache holds the blocks that the last misses have loaded.
	const blockEntries, cachedBlocks = 8, 128
	expires := make([]int32, width/blockEntries+1)
	for _, k := range lines.Index {
		if block := k / blockEntries; int(expires[block]) <= misses {
			misses++
			expires[block] = int32(misses + cachedBlocks)
		}
	}
	return misses
}
