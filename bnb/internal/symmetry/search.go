package symmetry

import (
	"cmp"
	"slices"
)

const (
	// maxDeadEnds is how often the search for one symmetry may fail before it is
	// given up. Most models need none; a missed symmetry is only a lost chance.
	maxDeadEnds = 64
	// maxCompared limits the images compared for one vertex, which keeps large cells cheap.
	maxCompared = 64
)

// generator is a symmetry that takes column from[k] to to[k] and leaves the others in place.
type generator struct {
	from, to []int32
	// base is the column it was sought for. No generator found before those of the same base moves it.
	base int32
}

// search looks for symmetries that take the cells of one partition to those of another.
type search struct {
	*budget
	left, right *partition
	// differing lists the vertices whose cells differ between left and right.
	differing []int32
	differs   []bool
	deadEnds  int
	// image is the identity between calls of accept.
	image []int32
	// rank is each column's place in the order in which columns are individualised.
	rank       []int32
	orbits     *disjointSets
	generators []generator
}

// level is the individualisation of one base column, made after mark splits.
type level struct {
	column int32
	mark   int
	trace  uint64
}

// findGenerators individualises columns, the base, until all are told apart.
// Then, last first, it seeks for each the symmetries that move it and fix those before it.
func findGenerators(p *partition) []generator {
	n := len(p.order)
	s := &search{budget: p.budget, left: p, differs: make([]bool, n), image: identity(n), orbits: newDisjointSets(int(p.cols))}
	var base []level
	for _, v := range s.rankColumns() {
		if p.sizeAround(v) > 1 && !s.exhausted() {
			mark := len(p.splits)
			p.individualize(v)
			base = append(base, level{v, mark, p.trace})
		}
	}
	s.right = p.clone()
	for k := len(base) - 1; k >= 0 && !s.exhausted(); k-- {
		s.right.undo(base[k].mark)
		s.completeOrbit(base[k], base[min(k+1, len(base)-1)].column)
		s.left.undo(base[k].mark)
	}
	return s.generators
}

// rankColumns puts integer columns first, and among them those of large cells:
// the first base columns give the strongest static rows.
func (s *search) rankColumns() []int32 {
	p := s.left
	ranked := slices.DeleteFunc(identity(int(p.cols)), func(v int32) bool { return p.sizeAround(v) == 1 })
	slices.SortFunc(ranked, func(v, w int32) int {
		return cmp.Or(cmp.Compare(kindOf(p.model, v), kindOf(p.model, w)),
			cmp.Compare(p.sizeAround(w), p.sizeAround(v)), cmp.Compare(p.cell[v], p.cell[w]), cmp.Compare(v, w))
	})
	s.rank = make([]int32, p.cols)
	for k, v := range ranked {
		s.rank[v] = int32(k)
	}
	return ranked
}

// completeOrbit seeks symmetries that take the level's column, which is
// individualised on the left only, to the rest of its cell.
func (s *search) completeOrbit(l level, next int32) {
	v, cell := l.column, s.right.cell[l.column]
	// If the rest of the cell is still alike, the next base column is as good as any.
	if next != v && s.right.cell[next] == cell && s.left.sizeAround(next) == s.right.size[cell]-1 {
		s.seek(l, next)
	}
	if s.orbits.sizeAround(v) == s.right.size[cell] {
		return
	}
	failed := map[int32]bool{}
	for _, w := range s.candidates(v) {
		if orbit := s.orbits.find(w); orbit != s.orbits.find(v) && !failed[orbit] && !s.exhausted() {
			failed[orbit] = !s.seek(l, w)
		}
	}
}

// candidates lists the cell of v on the right, the columns that share most rows
// with v first. That tends to give a chain of plain swaps, of which many survive a branching.
func (s *search) candidates(v int32) []int32 {
	cell := s.right.members(s.right.cell[v])
	shared := map[int32]int{} // by cell on the left
	for _, w := range cell {
		if s.left.order[s.left.cell[w]] == w {
			shared[s.left.cell[w]] = s.left.sharedNeighbours(v, w)
			s.spend(s.left.edges.Len(int(v)))
		}
	}
	s.spend(sortWork(len(cell)))
	return slices.SortedFunc(slices.Values(cell), func(a, b int32) int {
		if s.left.cell[a] == s.left.cell[b] {
			return cmp.Compare(s.rank[a], s.rank[b])
		}
		return cmp.Or(cmp.Compare(shared[s.left.cell[b]], shared[s.left.cell[a]]), cmp.Compare(s.left.cell[a], s.left.cell[b]))
	})
}

// seek looks for one symmetry that takes the level's column to w.
func (s *search) seek(l level, w int32) bool {
	s.deadEnds = 0
	if !s.pairWith(w, l.trace, 0) {
		return false
	}
	s.generators[len(s.generators)-1].base = l.column
	return true
}

// pairWith answers the latest individualisation on the left, which had the given
// trace, with w on the right, and tries to extend that to a symmetry. The first
// settled of the differing vertices are known to be alone in their cells.
func (s *search) pairWith(w int32, trace uint64, settled int) bool {
	mark, known := len(s.right.splits), len(s.differing)
	s.right.individualize(w)
	found := false
	if s.right.trace == trace && slices.Equal(s.left.splits[mark:], s.right.splits[mark:]) && !s.exhausted() {
		for _, cell := range s.right.splits[mark:] {
			s.noteDiffering(s.left.members(cell))
			s.noteDiffering(s.right.members(cell))
		}
		found = s.extend(settled)
	}
	for _, v := range s.differing[known:] {
		s.differs[v] = false
	}
	s.differing = s.differing[:known]
	s.right.undo(mark)
	return found
}

func (s *search) noteDiffering(vertices []int32) {
	s.spend(len(vertices))
	for _, v := range vertices {
		if !s.differs[v] && s.left.cell[v] != s.right.cell[v] {
			s.differs[v] = true
			s.differing = append(s.differing, v)
		}
	}
}

// extend pairs up differing vertices until all are alone in their cells. Every
// other vertex can then stay in place, so the cost follows the size of the symmetry.
func (s *search) extend(settled int) bool {
	for settled < len(s.differing) && s.left.sizeAround(s.differing[settled]) == 1 {
		settled++
	}
	if settled == len(s.differing) {
		return s.accept()
	}
	v := s.nextUnsettled(settled)
	cell, mark := s.left.cell[v], len(s.left.splits)
	closing := s.closing(v, settled)
	s.left.individualize(v)
	defer s.left.undo(mark)
	trace := s.left.trace
	if s.pairWith(closing, trace, settled) {
		return true
	}
	s.spend(int(s.right.size[cell]))
	for _, w := range slices.Clone(s.right.members(cell)) {
		if s.deadEnds++; s.deadEnds > maxDeadEnds || s.exhausted() {
			return false
		}
		if w != closing && s.pairWith(w, trace, settled) {
			return true
		}
	}
	return false
}

// nextUnsettled returns a differing vertex that has company: a column if one is
// near, since its rows show which image is its own.
func (s *search) nextUnsettled(settled int) int32 {
	for _, v := range s.differing[settled:min(settled+maxCompared, len(s.differing))] {
		if v < s.left.cols && s.left.sizeAround(v) > 1 {
			return v
		}
	}
	return s.differing[settled]
}

// closing returns the likeliest image of the differing vertex v: the start of
// the chain of pairs that ends in v if that fits, which makes cycles short, and
// otherwise the one with most neighbours in common, which leaves those in place.
func (s *search) closing(v int32, settled int) int32 {
	cell, w := s.left.cell[v], v
	for s.right.sizeAround(w) == 1 {
		w = s.left.order[s.right.cell[w]]
		s.spend(1)
	}
	if s.right.cell[w] == cell {
		return w
	}
	// Some differing vertex fits, since the cell has the same size on both sides.
	most, tried := -1, 0
	for k := 0; k < len(s.differing) && tried < maxCompared; k++ {
		s.spend(1)
		if u := s.differing[(settled+k)%len(s.differing)]; s.right.cell[u] == cell {
			tried++
			s.spend(s.left.edges.Len(int(v)))
			if shared := s.left.sharedNeighbours(v, u); shared > most {
				most, w = shared, u
			}
		}
	}
	return w
}

// accept records the permutation from left to right if it is a symmetry of the model.
func (s *search) accept() bool {
	for _, v := range s.differing {
		s.image[v] = s.right.order[s.left.cell[v]]
	}
	var g generator
	valid := true
	for _, v := range s.differing {
		s.spend(2 * s.left.edges.Len(int(v)))
		valid = valid && s.left.preserves(s.image, v)
		if v < s.left.cols {
			g.from, g.to = append(g.from, v), append(g.to, s.image[v])
		}
	}
	for _, v := range s.differing {
		s.image[v] = v
	}
	if valid {
		s.generators = append(s.generators, g)
		s.orbits.joinCycles(g)
	}
	return valid
}
