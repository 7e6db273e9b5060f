package parallel

import (
	"slices"
	"testing"
)

func TestARacerGivesTheSameFindHoweverFarItHasGot(t *testing.T) {
	for _, later := range [][]float64{nil, {3}} {
		r := newRacer()
		r.advance(10, []float64{1})
		r.advance(20, []float64{2})
		r.advance(40, later)
		if got := r.bestBefore(30); !slices.Equal(got, []float64{2}) {
			t.Errorf("with %v found later: got %v, want the last find before the horizon", later, got)
		}
		if got := r.bestBefore(30); got != nil {
			t.Errorf("with %v found later: got %v, want nothing new", later, got)
		}
	}
}
