package clique_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/clique"
)

func TestNeighborsOfABatchAgreeWithExclusive(t *testing.T) {
	const cols = 12
	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // Tests must repeat.
	draw := func(size int) (literals []clique.Literal) {
		for _, j := range random.Perm(cols)[:size] {
			literals = append(literals, clique.Of(int32(j), random.IntN(5) > 0))
		}
		return literals
	}
	found := 0
	for range 500 {
		var batch clique.Batch
		plain := clique.NewTable(cols)
		for range 1 + random.IntN(30) {
			members := draw(2 + random.IntN(5))
			plain.Add(members)
			for _, l := range members {
				batch.Push(l)
			}
			batch.End()
		}
		members := draw(1 + random.IntN(4))
		var want []clique.Literal
		for l := range clique.Literal(2 * cols) {
			if !slices.ContainsFunc(members, func(m clique.Literal) bool { return m.Col() == l.Col() || !plain.Exclusive(m, l) }) {
				want = append(want, l)
			}
		}
		got := clique.NewNeighbors(batch.Table(cols)).Common(members, math.MaxInt)
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("the neighbours of %v are %v, want %v", members, got, want)
		}
		found += len(got)
	}
	if found < 500 {
		t.Errorf("only %d neighbours were tested", found)
	}
}
