package symmetry

import "slices"

// Fixer does orbital fixing for one worker. Its results depend on its arguments
// alone, cost no allocation, and last until its next call. The package comment
// says when they are valid.
//
// A node's subgroup is spanned by the generators that take each column branched
// to 1 to a column that is fixed at 1, by branching or otherwise.
type Fixer struct {
	group *Group
	// A generator is out of the subgroup, or a column reached, when its entry equals call.
	excluded, reached []uint64
	call              uint64
	found             []int32
}

// NewFixer returns a Fixer, or nil if g is nil or has no component for orbital fixing.
func (g *Group) NewFixer() *Fixer {
	if g == nil || len(g.fixable) == 0 {
		return nil
	}
	return &Fixer{
		group: g, excluded: make([]uint64, g.linked),
		reached: make([]uint64, len(g.links)), found: make([]int32, 0, len(g.fixable)),
	}
}

// Fix returns the binary columns that can be fixed to 0 at a node and are not yet:
// those that share an orbit of its subgroup with a column at 0, be that by
// branching or by deduction. If one of them has the lower bound 1, the node can be pruned.
//
// ones lists the binary columns branched to 1 on the way to the node, and lower
// and upper are its bounds.
func (f *Fixer) Fix(ones []int32, lower, upper []float64) []int32 {
	if !f.selectSubgroup(ones, lower) {
		return nil
	}
	for _, j := range f.group.fixable {
		if upper[j] < 0.5 {
			f.reach(j)
		}
	}
	zeros := len(f.found)
	f.closeOrbits()
	return f.found[zeros:]
}

// Mirror gives each binary column the fixings of the others in its orbit under the whole group, which
// may make bounds cross. It is valid for bounds that hold at depth 0. f may be nil.
func (f *Fixer) Mirror(lower, upper []float64) {
	if f == nil {
		return
	}
	spread := func(bounds []float64, value float64) {
		f.selectSubgroup(nil, nil)
		for _, j := range f.group.fixable {
			if bounds[j] == value {
				f.reach(j)
			}
		}
		f.closeOrbits()
		for _, j := range f.found {
			bounds[j] = value
		}
	}
	spread(upper, 0)
	spread(lower, 1)
}

// selectSubgroup starts a call, and reports whether any generator is left.
func (f *Fixer) selectSubgroup(ones []int32, lower []float64) bool {
	f.call++
	f.found = f.found[:0]
	left := len(f.excluded)
	for _, j := range ones {
		for _, l := range f.group.links[j] {
			if lower[l.image] < 0.5 && f.excluded[l.generator] != f.call {
				f.excluded[l.generator] = f.call
				left--
			}
		}
	}
	return left > 0
}

func (f *Fixer) reach(j int32) {
	if f.reached[j] != f.call {
		f.reached[j] = f.call
		f.found = append(f.found, j)
	}
}

func (f *Fixer) closeOrbits() {
	for next := 0; next < len(f.found); next++ { //nolint:intrange // The list grows.
		for _, l := range f.group.links[f.found[next]] {
			if f.excluded[l.generator] != f.call {
				f.reach(l.image)
			}
		}
	}
}

// Links returns the generators as triples of a column, a generator and the column's image. f may be nil.
func (f *Fixer) Links() []int32 {
	if f == nil {
		return nil
	}
	var triples []int32
	for _, j := range f.group.fixable {
		for _, l := range f.group.links[j] {
			triples = append(triples, j, l.generator, l.image)
		}
	}
	return triples
}

// FixerOf undoes Links for a model of so many columns. It returns nil for no triples, or for any out of range.
func FixerOf(cols int, triples []int32) *Fixer {
	g := &Group{links: make([][]link, cols)}
	for t := range slices.Chunk(triples, 3) {
		if len(t) < 3 || slices.Min(t) < 0 || int(max(t[0], t[2])) >= cols || int(t[1]) >= len(triples) {
			return nil
		}
		if g.links[t[0]] == nil {
			g.fixable = append(g.fixable, t[0])
		}
		g.links[t[0]], g.linked = append(g.links[t[0]], link{t[1], t[2]}), max(g.linked, t[1]+1)
	}
	return g.NewFixer()
}
