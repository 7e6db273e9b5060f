package ordering

import (
	"slices"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

// Tree is an elimination order with the shape of its Cholesky factor. Columns
// of the factor are numbered in a postorder, so every subtree is a range.
type Tree struct {
	Order  []int32 // the vertex of each column
	Parent []int32 // the first row below the diagonal in each column, or -1
	Count  []int32 // the nonzeros of each column, diagonal included
}

// NewTree analyses the given order, which it rearranges without changing the fill.
func NewTree(order []int32, cliques *sparse.Matrix) *Tree {
	below := Skeleton(order, cliques)
	t := &Tree{Order: order, Parent: parents(&below), Count: make([]int32, len(order))}
	post := postorder(t.Parent, t.Count)
	t.Count = columnCounts(&below, t.Parent, post)
	// With its longest child last, a column has the best chance to share a supernode.
	t.renumber(postorder(t.Parent, t.Count))
	return t
}

// Nonzeros returns the number of entries in the factor, diagonal included.
func (t *Tree) Nonzeros() (sum int64) {
	for _, count := range t.Count {
		sum += int64(count)
	}
	return sum
}

// Multiplications returns about how many a factorisation takes.
func (t *Tree) Multiplications() (sum float64) {
	for _, count := range t.Count {
		sum += float64(count) * float64(count) / 2
	}
	return sum
}

// Inverse returns the position of each vertex in an order.
func Inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, v := range order {
		position[v] = int32(k)
	}
	return position
}

// Skeleton returns a pattern, by columns below the diagonal and numbered by
// position in the order, that has the same factor as the cliques: eliminating
// the first member of a clique joins all the others, so its edges are enough.
func Skeleton(order []int32, cliques *sparse.Matrix) sparse.Matrix {
	n, position := len(order), Inverse(order)
	head, next := reuse.Filled(nil, n, none), make([]int32, cliques.Lines())
	for c := range int32(len(next)) {
		if members := line(cliques, c); len(members) > 1 {
			first := int32(n)
			for _, v := range members {
				first = min(first, position[v])
			}
			next[c], head[first] = head[first], c
		}
	}
	var below sparse.Matrix
	below.Reset()
	seen := reuse.Filled(nil, n, none)
	for j := range int32(n) {
		seen[j] = j
		for c := head[j]; c != none; c = next[c] {
			for _, v := range line(cliques, c) {
				if i := position[v]; seen[i] != j {
					seen[i] = j
					below.Index = append(below.Index, i)
				}
			}
		}
		below.EndLine()
	}
	return below
}

func parents(below *sparse.Matrix) []int32 {
	n := below.Lines()
	left := Incidence(n, below)
	parent, ancestor := reuse.Filled(nil, n, none), reuse.Filled(nil, n, none)
	for i := range int32(n) {
		for _, j := range line(&left, i) {
			for j != none && j != i {
				up := ancestor[j]
				if ancestor[j] = i; up == none {
					parent[j] = i
				}
				j = up
			}
		}
	}
	return parent
}

// postorder lists children before parents, and the child of the greatest key last.
func postorder(parent, key []int32) []int32 {
	n := len(parent)
	size, heaviest := reuse.Filled(nil, n, int32(1)), reuse.Filled(nil, n, none)
	for j, p := range parent {
		if p == none {
			continue
		}
		size[p] += size[j]
		if heaviest[p] == none || key[j] >= key[heaviest[p]] {
			heaviest[p] = int32(j)
		}
	}
	// Each column takes the end of its range and deals the rest to its children.
	post, place, free := make([]int32, n), make([]int32, n), make([]int32, n)
	end := int32(n)
	for j, p := range slices.Backward(parent) {
		switch {
		case p == none:
			place[j], end = end-1, end-size[j]
		case heaviest[p] == int32(j):
			place[j] = place[p] - 1
		default:
			place[j], free[p] = free[p]-1, free[p]-size[j]
		}
		post[place[j]], free[j] = int32(j), place[j]
		if heaviest[j] != none {
			free[j] -= size[heaviest[j]]
		}
	}
	return post
}

// columnCounts takes nearly linear time. The count of a column is the number
// of row subtrees that hold it. Each subtree is written as +1 at its entries,
// -1 at the common ancestor of successive entries and -1 above its root, and
// these marks are summed up the tree.
func columnCounts(below *sparse.Matrix, parent, post []int32) []int32 {
	n := len(parent)
	count, previous, set := make([]int32, n), reuse.Filled(nil, n, none), reuse.Filled(nil, n, none)
	mark := func(i, j int32) {
		count[j]++
		if previous[i] != none {
			count[findRoot(set, previous[i])]--
		}
		previous[i] = j
	}
	for _, j := range post {
		mark(j, j)
		for _, i := range line(below, j) {
			mark(i, j)
		}
		if set[j] = parent[j]; parent[j] != none {
			count[parent[j]]--
		}
	}
	for j, p := range parent {
		if p != none {
			count[p] += count[j]
		}
	}
	return count
}

func findRoot(set []int32, j int32) int32 {
	root := j
	for set[root] != none {
		root = set[root]
	}
	for j != root {
		j, set[j] = set[j], root
	}
	return root
}

func (t *Tree) renumber(post []int32) {
	n, place := len(post), Inverse(post)
	order, parent, count := make([]int32, n), reuse.Filled(nil, n, none), make([]int32, n)
	for k, j := range post {
		order[k], count[k] = t.Order[j], t.Count[j]
		if t.Parent[j] != none {
			parent[k] = place[t.Parent[j]]
		}
	}
	t.Order, t.Parent, t.Count = order, parent, count
}
