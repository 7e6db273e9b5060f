package cuts

import (
	"slices"
	"testing"
)

func TestRoundOffInTheSideIsNotTightenedIntoACover(t *testing.T) {
	r := Round{
		lower: []float64{0, 0}, upper: []float64{1, 1}, whole: []bool{true, true},
		index: []int32{0, 1}, value: []float64{-0.25, -0.5},
	}
	if side, _ := r.rescale(r.tighten(-6e-17)); side < 0 {
		t.Errorf("%v·x ≤ %v excludes the origin", r.value, side)
	}
}

func TestTightenClipsToTheExcess(t *testing.T) {
	r := Round{
		lower: []float64{0, 0}, upper: []float64{1, 4}, whole: []bool{true, false},
		index: []int32{0, 1}, value: []float64{-10, 1},
	}
	if side := r.tighten(1); side != 1 || !slices.Equal(r.value, []float64{-3, 1}) {
		t.Errorf("got %v·x ≤ %v", r.value, side)
	}
}
