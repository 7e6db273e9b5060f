package parallel

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/seq"
)

// queuesOf returns a queue for each list of bounds.
func queuesOf(lists ...[]float64) []*tree.Queue {
	return seq.Map(lists, func(bounds []float64) *tree.Queue {
		q := tree.NewQueue()
		q.Add(seq.Map(bounds, func(bound float64) *tree.Node { return &tree.Node{Bound: bound} })...)
		return q
	})
}

func TestSpread(t *testing.T) {
	for name, c := range map[string]struct{ before, after [][]float64 }{
		"deals the best nodes":      {[][]float64{{1, 2, 3, 4, 5, 6}, nil}, [][]float64{{1, 3, 5, 6}, {2, 4}}},
		"goes by rank, not by size": {[][]float64{{1, 2, 3, 4}, {7, 8, 9}}, [][]float64{{1, 3}, {2, 4, 7, 8, 9}}},
		"leaves even queues alone":  {[][]float64{{2, 4}, {1, 3}}, [][]float64{{2, 4}, {1, 3}}},
		"has too few nodes":         {[][]float64{nil, nil, {1, 2}}, [][]float64{{2}, nil, {1}}},
	} {
		queues := queuesOf(c.before...)
		spread(queues, tree.ByBound, 2)
		for k, q := range queues {
			if got := seq.Map(q.All(), tree.ByBound.Key); !slices.Equal(got, c.after[k]) {
				t.Errorf("%s: queue %d has %v, want %v", name, k, got, c.after[k])
			}
		}
	}
}
