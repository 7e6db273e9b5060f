package clique

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// extraEntries caps the cliques drawn from one row, beyond its first, at this many times its length.
const extraEntries = 4

// Extractor finds the cliques in rows. Its zero value is ready, and it reuses its buffers.
type Extractor struct {
	items    []item
	literals []Literal
}

type item struct {
	literal Literal
	weight  float64
}

// FromRow calls found with the maximal sets of binaries of which no two fit
// together in value·x ≤ side, give or take tolerance. The slice is good only
// during the call.
func (e *Extractor) FromRow(index []int32, value []float64, side float64,
	lower, upper []float64, integer []bool, tolerance float64, found func([]Literal),
) {
	e.items = e.items[:0]
	room, magnitude, heaviest := side+tolerance, math.Abs(side), 0.0
	for p, j := range index {
		least := value[p] * lower[j]
		if value[p] < 0 {
			least = value[p] * upper[j]
		}
		room, magnitude = room-least, magnitude+math.Abs(least)
		if integer[j] && lower[j] == 0 && upper[j] == 1 {
			e.items = append(e.items, item{Of(j, value[p] > 0), math.Abs(value[p])})
			heaviest = max(heaviest, math.Abs(value[p]))
		}
	}
	room += safe.SumError(len(index)+1, magnitude)
	if len(e.items) < 2 || !(2*heaviest > room) {
		return
	}
	items := e.items
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	size := 1
	for size < len(items) && items[size-1].weight+items[size].weight > room {
		size++
	}
	if size < 2 {
		return
	}
	e.emit(items[:size-1], items[size-1], found)
	// Each lighter item makes a clique with the heavy ones that it does not fit beside.
	budget := extraEntries * len(items)
	for _, light := range items[size:] {
		for size > 0 && items[size-1].weight+light.weight <= room {
			size--
		}
		if budget -= size + 1; size == 0 || budget < 0 {
			return
		}
		e.emit(items[:size], light, found)
	}
}

func (e *Extractor) emit(heavy []item, last item, found func([]Literal)) {
	e.literals = e.literals[:0]
	for _, it := range heavy {
		e.literals = append(e.literals, it.literal)
	}
	e.literals = append(e.literals, last.literal)
	found(e.literals)
}
