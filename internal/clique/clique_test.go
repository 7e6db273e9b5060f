package clique

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExtractedCliquesAreExactlyTheClashingPairs(t *testing.T) {
	const n = 5
	random := rand.New(rand.NewPCG(1, 2))
	index := []int32{0, 1, 2, 3, 4}
	lower, upper, integer := make([]float64, n), slices.Repeat([]float64{1}, n), slices.Repeat([]bool{true}, n)
	var extractor Extractor
	for range 500 {
		value, least := make([]float64, n), 0.0
		for j := range value {
			value[j] = float64((1 + random.IntN(6)) * (1 - 2*random.IntN(2)))
			least += min(value[j], 0)
		}
		room := float64(6 + random.IntN(5))
		table := NewTable(n)
		extractor.FromRow(index, value, least+room, lower, upper, integer, 1e-6, table.Add)
		for a := range int32(n) {
			for b := range a {
				want := max(value[a], -value[a])+max(value[b], -value[b]) > room
				if got := table.Exclusive(Of(a, value[a] > 0), Of(b, value[b] > 0)); got != want {
					t.Fatalf("%v with room %v: columns %d and %d exclusive = %v", value, room, a, b, got)
				}
			}
		}
	}
}
