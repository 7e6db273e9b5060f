package ordering

import (
	"math"
	"math/bits"
)

// scoring rates a supervariable of the given weight and external degree, of
// which clique neighbours are known to be joined already. The lowest goes first.
type scoring func(degree, clique, weight float64) float64

// externalDegree is the score of approximate minimum degree.
func externalDegree(degree, _, _ float64) float64 { return degree }

// meanFill bounds the new edges for each vertex eliminated.
func meanFill(degree, clique, weight float64) float64 { return fill(degree, clique) / weight }

// dampedFill favours heavy supervariables less than meanFill does.
func dampedFill(degree, clique, weight float64) float64 {
	return fill(degree, clique) / math.Sqrt(weight)
}

func fill(degree, clique float64) float64 {
	return max(degree*(degree-1)-clique*(clique-1), 0) / 2
}

// Scores are told apart by their exponent and this many leading bits.
const (
	scoreBits = 6
	buckets   = 64 << scoreBits
)

// queue holds vertices in buckets of nearly equal score, last in, first out.
type queue struct {
	head           [buckets]int32
	occupied       [buckets / 64]uint64
	next, previous []int32
	bucket         []int32
}

func newQueue(n int) *queue {
	q := &queue{next: make([]int32, n), previous: make([]int32, n), bucket: make([]int32, n)}
	for b := range q.head {
		q.head[b] = none
	}
	return q
}

func (q *queue) push(v int32, score float64) {
	b := int32(min((math.Float64bits(1+score)-math.Float64bits(1))>>(52-scoreBits), buckets-1))
	first := q.head[b]
	q.bucket[v], q.next[v], q.previous[v], q.head[b] = b, first, none, v
	if first != none {
		q.previous[first] = v
	}
	q.occupied[b/64] |= 1 << (b % 64)
}

func (q *queue) remove(v int32) {
	b, next, previous := q.bucket[v], q.next[v], q.previous[v]
	if next != none {
		q.previous[next] = previous
	}
	if previous != none {
		q.next[previous] = next
	} else if q.head[b] = next; next == none {
		q.occupied[b/64] &^= 1 << (b % 64)
	}
}

// pop removes a vertex of the lowest score. It returns none if there is none.
func (q *queue) pop() int32 {
	for word, set := range &q.occupied {
		if set != 0 {
			v := q.head[word*64+bits.TrailingZeros64(set)]
			q.remove(v)
			return v
		}
	}
	return none
}
