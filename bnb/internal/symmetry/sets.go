package symmetry

// disjointSets is a union-find structure over columns.
type disjointSets struct{ parent, size []int32 }

func newDisjointSets(n int) *disjointSets {
	d := &disjointSets{parent: identity(n), size: make([]int32, n)}
	for v := range d.size {
		d.size[v] = 1
	}
	return d
}

func (d *disjointSets) find(v int32) int32 {
	for d.parent[v] != v {
		d.parent[v] = d.parent[d.parent[v]]
		v = d.parent[v]
	}
	return v
}

func (d *disjointSets) sizeAround(v int32) int32 { return d.size[d.find(v)] }

func (d *disjointSets) join(v, w int32) {
	if v, w = d.find(v), d.find(w); v != w {
		if d.size[v] < d.size[w] {
			v, w = w, v
		}
		d.parent[w] = v
		d.size[v] += d.size[w]
	}
}

// joinCycles joins each column with its image.
func (d *disjointSets) joinCycles(g generator) {
	for k, v := range g.from {
		d.join(v, g.to[k])
	}
}

// groupBy splits items by key, keeping the order of first appearance.
func groupBy[T any](items []T, key func(T) int32) [][]T {
	var groups [][]T
	place := map[int32]int{}
	for _, item := range items {
		k := key(item)
		if _, seen := place[k]; !seen {
			place[k], groups = len(groups), append(groups, nil)
		}
		groups[place[k]] = append(groups[place[k]], item)
	}
	return groups
}
