package ordering

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
)

func randomCliques(r *rand.Rand, n, count, length int) *sparse.Matrix {
	var cliques sparse.Matrix
	for range count {
		for _, v := range r.Perm(n)[:r.IntN(min(length, n)+1)] {
			cliques.Push(int32(v), 1)
		}
		cliques.EndLine()
	}
	return &cliques
}

// eliminate plays the elimination on a dense table.
func eliminate(order []int32, cliques *sparse.Matrix) (entries int64, parent, count []int32) {
	n, position := len(order), Inverse(order)
	joined := make([]bool, n*n)
	for c := range int32(cliques.Lines()) {
		for _, u := range line(cliques, c) {
			for _, v := range line(cliques, c) {
				if at := int(position[u])*n + int(position[v]); !joined[at] {
					joined[at] = true
					entries++
				}
			}
		}
	}
	parent, count = reuse.Filled(nil, n, none), reuse.Filled(nil, n, int32(1))
	for j := range n {
		for i := j + 1; i < n; i++ {
			if joined[j*n+i] {
				if count[j]++; parent[j] == none {
					parent[j] = int32(i)
				}
				joined[int(parent[j])*n+i] = true
			}
		}
	}
	return entries, parent, count
}

func best(t *testing.T, n int, cliques *sparse.Matrix) *Tree {
	t.Helper()
	tree, err := Best(t.Context(), n, cliques, new(work.Meter))
	if err != nil {
		t.Fatal(err)
	}
	if sorted := slices.Compact(slices.Sorted(slices.Values(tree.Order))); len(sorted) != n || len(tree.Order) != n {
		t.Fatalf("the order %v is no permutation", tree.Order)
	}
	return tree
}

func TestTreesMatchAPlainElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		n := r.IntN(60)
		cliques := randomCliques(r, n, r.IntN(2*n+1), 2+r.IntN(5))
		for _, tree := range []*Tree{best(t, n, cliques), Natural(n, cliques)} {
			entries, parent, count := eliminate(tree.Order, cliques)
			counted, err := Count(t.Context(), n, cliques)
			if err != nil || !slices.Equal(tree.Parent, parent) || !slices.Equal(tree.Count, count) || counted != entries {
				t.Fatalf("trial %d: got %+v, want parents %v and counts %v", trial, tree, parent, count)
			}
			starts := tree.Supernodes(5)
			for s, end := range starts[1:] {
				for j := starts[s]; j < end-1; j++ {
					if parent[j] != j+1 || end-starts[s] > 5 {
						t.Fatalf("trial %d: supernode %d is no short path", trial, s)
					}
				}
			}
		}
	}
}

func TestAStarWithADenseCentreHasNoFill(t *testing.T) {
	const n = 2000
	var cliques sparse.Matrix
	for v := int32(1); v < n; v++ {
		cliques.Append([]int32{0, v}, nil)
	}
	if before, after := Natural(n, &cliques).Nonzeros(), best(t, n, &cliques).Nonzeros(); before != n*(n+1)/2 || after != 2*n-1 {
		t.Errorf("%d nonzeros before and %d after", before, after)
	}
}

func TestALongCliqueWithPendantsHasNoFill(t *testing.T) {
	const size = longClique + 50
	var cliques sparse.Matrix
	cliques.Append(Natural(size, &cliques).Order, nil)
	for v := range int32(size) {
		cliques.Append([]int32{v, size + v}, nil)
	}
	if got, want := best(t, 2*size, &cliques).Nonzeros(), int64(size*(size+1)/2+2*size); got != want {
		t.Errorf("%d nonzeros, want %d", got, want)
	}
}

func TestAGridFillsFarLessThanItsBand(t *testing.T) {
	const side = 60
	var cliques sparse.Matrix
	for v := range int32(side * side) {
		if v%side > 0 {
			cliques.Append([]int32{v - 1, v}, nil)
		}
		if v >= side {
			cliques.Append([]int32{v - side, v}, nil)
		}
	}
	if before, after := Natural(side*side, &cliques).Nonzeros(), best(t, side*side, &cliques).Nonzeros(); 3*after > before {
		t.Errorf("%d nonzeros before and %d after", before, after)
	}
}
