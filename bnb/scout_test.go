package bnb

import (
	"slices"
	"sync"
	"testing"
)

func TestScoutGivesTheSameFindHoweverFarItHasGot(t *testing.T) {
	for _, later := range [][]float64{nil, {3}} {
		sc := &scout{}
		sc.moved = sync.NewCond(&sc.mu)
		sc.advance(10, []float64{1})
		sc.advance(20, []float64{2})
		sc.advance(40, later)
		if got := sc.bestBefore(30); !slices.Equal(got, []float64{2}) {
			t.Errorf("with %v found later: got %v, want the last find before the horizon", later, got)
		}
		if got := sc.bestBefore(30); got != nil {
			t.Errorf("with %v found later: got %v, want nothing new", later, got)
		}
	}
}
