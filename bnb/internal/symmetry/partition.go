package symmetry

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/hashing"
)

// pollWork is the work between looks at the context: about a millisecond.
const pollWork = 100_000

// budget counts work, at about one unit for each edge or vertex touched.
type budget struct {
	ctx                  context.Context //nolint:containedctx // It lives for one call of Detect.
	spent, limit, pollAt int64
}

func (b *budget) spend(work int) { b.spent += int64(work) }

func sortWork(n int) int { return n * bits.Len(uint(n)) }

func (b *budget) exhausted() bool {
	if b.spent >= b.pollAt {
		b.pollAt = b.spent + pollWork
		if b.ctx.Err() != nil {
			b.limit = 0
		}
	}
	return b.spent >= b.limit
}

// partition is an ordered partition of a graph's vertices. A cell is a run of
// order, and is named by its first position. Nothing that it does depends on
// the numbers of the vertices, so symmetric choices give cells of the same names.
type partition struct {
	*graph
	*budget
	order []int32
	// position and cell are indexed by vertex, size by cell.
	position, cell, size []int32
	// splits lists the cells that were split off the cell before them, oldest first.
	splits []int32
	// trace is a hash of the splits since the latest individualisation.
	trace uint64

	// queue holds the cells that have yet to split their neighbours.
	queue  []int32
	queued []bool
	// While one does so, key sums each vertex's edges to it, and each cell in
	// touchedCells has its touched[cell] vertices with a key at its end.
	key                   []uint64
	touched, touchedCells []int32
}

// newPartition returns the coarsest equitable partition that respects the colours.
func newPartition(g *graph, b *budget, colour []uint64) *partition {
	n := len(colour)
	p := &partition{
		graph: g, budget: b, order: identity(n), position: identity(n), cell: make([]int32, n), size: make([]int32, n),
		queued: make([]bool, n), key: colour, touched: make([]int32, n),
	}
	p.size[0] = int32(n)
	p.enqueue(0)
	if int(g.cols) < n {
		p.splitOff(0, g.cols)
		p.enqueue(g.cols)
		p.splitByKey(g.cols, p.size[g.cols])
	}
	p.splitByKey(0, g.cols)
	p.refine()
	return p
}

func identity(n int) []int32 {
	s := make([]int32, n)
	for k := range s {
		s[k] = int32(k)
	}
	return s
}

// clone returns a copy that shares the scratch space, which is clean between refinements.
func (p *partition) clone() *partition {
	c := *p
	c.order, c.position = slices.Clone(p.order), slices.Clone(p.position)
	c.cell, c.size, c.splits = slices.Clone(p.cell), slices.Clone(p.size), slices.Clone(p.splits)
	return &c
}

func (p *partition) members(cell int32) []int32 { return p.order[cell : cell+p.size[cell]] }

// sizeAround returns the size of the cell that holds v.
func (p *partition) sizeAround(v int32) int32 { return p.size[p.cell[v]] }

func (p *partition) moveTo(v, at int32) {
	other := p.order[at]
	p.order[p.position[v]], p.position[other] = other, p.position[v]
	p.order[at], p.position[v] = v, at
}

// splitOff makes a new cell of the part of a cell from position at onwards.
func (p *partition) splitOff(cell, at int32) {
	p.size[at], p.size[cell] = cell+p.size[cell]-at, at-cell
	for _, v := range p.members(at) {
		p.cell[v] = at
	}
	p.splits = append(p.splits, at)
}

// undo merges cells until only the first count splits remain.
func (p *partition) undo(count int) {
	for _, at := range slices.Backward(p.splits[count:]) {
		cell := p.cell[p.order[at-1]]
		for _, v := range p.members(at) {
			p.cell[v] = cell
		}
		p.size[cell] += p.size[at]
		p.spend(int(p.size[at]))
	}
	p.splits = p.splits[:count]
}

// individualize gives v, which must have company, a cell of its own, and refines.
func (p *partition) individualize(v int32) {
	cell := p.cell[v]
	last := cell + p.size[cell] - 1
	p.moveTo(v, last)
	p.splitOff(cell, last)
	p.trace = 0
	p.enqueue(last)
	p.refine()
}

func (p *partition) enqueue(cell int32) {
	if !p.queued[cell] {
		p.queued[cell] = true
		p.queue = append(p.queue, cell)
	}
}

// refine splits cells until the vertices of each have like edges to every cell, or the budget ends.
func (p *partition) refine() {
	for next := 0; next < len(p.queue); next++ { //nolint:intrange // The list grows.
		cell := p.queue[next]
		p.queued[cell] = false
		if p.exhausted() {
			continue
		}
		p.touchNeighbours(cell)
		slices.Sort(p.touchedCells)
		for _, c := range p.touchedCells {
			p.splitByKey(c, p.touched[c])
			p.touched[c] = 0
		}
		p.touchedCells = p.touchedCells[:0]
	}
	p.queue = p.queue[:0]
}

// touchNeighbours leaves the order within the cell alone, since no edge joins two vertices of one cell.
func (p *partition) touchNeighbours(cell int32) {
	for _, v := range p.members(cell) {
		neighbours, values := p.edges.Line(int(v))
		p.spend(1 + len(neighbours))
		for k, w := range neighbours {
			c := p.cell[w]
			if p.size[c] == 1 {
				continue
			}
			p.key[w] += hashing.MixFloat(0, values[k])
			if at := c + p.size[c] - p.touched[c] - 1; p.position[w] <= at {
				if p.touched[c] == 0 {
					p.touchedCells = append(p.touchedCells, c)
				}
				p.touched[c]++
				p.moveTo(w, at)
			}
		}
	}
}

// splitByKey splits the last count vertices of a cell from the rest and by their keys, which it clears.
func (p *partition) splitByKey(cell, count int32) {
	end := cell + p.size[cell]
	first := end - count
	tail := p.order[first:end]
	if slices.ContainsFunc(tail, func(v int32) bool { return p.key[v] != p.key[tail[0]] }) {
		slices.SortFunc(tail, func(v, w int32) int { return cmp.Compare(p.key[v], p.key[w]) })
		p.spend(sortWork(len(tail)))
	}
	before := len(p.splits)
	for at := end - 1; at >= first; at-- {
		v := p.order[at]
		if at > cell && (at == first || p.key[p.order[at-1]] != p.key[v]) {
			p.splitOff(cell, at)
			p.trace = hashing.Mix(p.trace+uint64(at), p.key[v])
		}
		p.position[v], p.key[v] = at, 0
	}
	p.spend(len(tail))
	p.enqueueParts(cell, p.splits[before:])
}

// enqueueParts queues the parts of a split cell. If the whole has done its
// splitting, the largest part can tell nothing that the others do not.
func (p *partition) enqueueParts(cell int32, parts []int32) {
	largest := cell
	for _, part := range parts {
		if !p.queued[cell] && p.size[part] > p.size[largest] {
			largest = part
		}
	}
	if largest != cell {
		p.enqueue(cell)
	}
	for _, part := range parts {
		if part != largest {
			p.enqueue(part)
		}
	}
}
