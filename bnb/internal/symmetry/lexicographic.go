package symmetry

// Branching is the value that a branch gives a binary column.
type Branching struct {
	Col int32
	One bool
}

// Order returns binary columns that must be 0 for a point to be lexicographically no less than its image under
// each generator, in the order of the branchings (van Doornmalen and Hojny, "A unified framework for symmetry
// handling", 2024). Unlike Fix, it can use a generator that a later branching breaks. With the swaps
// of an orbitope as generators, it keeps the slots in order.
//
// The path starts at the root, and lower and upper are the bounds at its end.
func (f *Fixer) Order(path []Branching, lower, upper []float64) []int32 {
	f.call++
	f.found = f.found[:0]
	for _, b := range path {
		for _, l := range f.group.links[b.Col] {
			switch {
			case f.excluded[l.generator] == f.call:
			case b.One && lower[l.image] < 0.5:
				f.excluded[l.generator] = f.call // the point may be ahead of its image from here on
			case !b.One && upper[l.image] > 0.5:
				f.reach(l.image)
			}
		}
	}
	return f.found
}
