package symmetry

import "github.com/whittle/whittle/internal/hashing"

// Orbital fixing sees only the generators that keep a node's branchings, and of
// a minimal set few do. So the set gets more elements of the same group:
// conjugates, which turn a chain of swaps into all swaps, and then products.

// maxProducts is the size of a set past which products are no longer added: they complete only a small group.
const maxProducts = 64

// conjugateEffort is the work for each column of room: most conjugates are known already.
const conjugateEffort = 40

// enricher grows a set of generators within a number of moved columns.
type enricher struct {
	set   []generator
	known map[uint64]bool
	room  int
	// outer and inner are the identity between calls.
	outer, inner []int32
}

// enrich returns the generators, followed by others of their group that move at most room columns in all.
func enrich(generators []generator, cols, room int, b *budget) []generator {
	e := enricher{known: map[uint64]bool{generator{}.hash(): true}, room: room, outer: identity(cols), inner: identity(cols)}
	for _, g := range generators {
		e.set, e.known[g.hash()] = append(e.set, g), true
	}
	limit := b.spent + int64(conjugateEffort*room)
	for k := 0; k < len(e.set) && e.room > 0 && b.spent < limit && !b.exhausted(); k++ {
		for _, g := range generators {
			b.spend(2*len(g.from) + 4*len(e.set[k].from))
			e.add(e.conjugate(g, e.set[k]))
		}
	}
	for k := 0; k < len(e.set) && len(e.set) < maxProducts && e.room > 0; k++ {
		for _, g := range generators {
			e.add(e.product(g, e.set[k]))
		}
	}
	return e.set
}

func (e *enricher) add(g generator) {
	if hash := g.hash(); !e.known[hash] && e.room > 0 {
		e.set, e.known[hash] = append(e.set, g), true
		e.room -= len(g.from)
	}
}

// hash does not depend on the order of the pairs.
func (g generator) hash() (sum uint64) {
	for k, j := range g.from {
		sum += hashing.Mix(hashing.Mix(0, uint64(j)), uint64(g.to[k])) //nolint:gosec // Columns are not negative.
	}
	return sum
}

// spread writes g into image, which is the identity, and returns the function that takes it out.
func (g generator) spread(image []int32) (undo func()) {
	for k, j := range g.from {
		image[j] = g.to[k]
	}
	return func() {
		for _, j := range g.from {
			image[j] = j
		}
	}
}

// conjugate returns g·h·g⁻¹, which is h with its columns renamed by g.
func (e *enricher) conjugate(g, h generator) generator {
	defer g.spread(e.outer)()
	c := generator{from: make([]int32, len(h.from)), to: make([]int32, len(h.from))}
	for k, j := range h.from {
		c.from[k], c.to[k] = e.outer[j], e.outer[h.to[k]]
	}
	return c
}

// product returns g after h.
func (e *enricher) product(g, h generator) generator {
	defer g.spread(e.outer)()
	defer h.spread(e.inner)()
	var p generator
	follow := func(j int32) {
		if image := e.outer[e.inner[j]]; image != j {
			p.from, p.to = append(p.from, j), append(p.to, image)
		}
	}
	for _, j := range h.from {
		follow(j)
	}
	for _, j := range g.from {
		if e.inner[j] == j {
			follow(j)
		}
	}
	return p
}
