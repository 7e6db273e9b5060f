package cuts

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
)

func TestRoundOffInTheSideIsNotTightenedIntoACover(t *testing.T) {
	r := Round{
		lower: []float64{0, 0}, upper: []float64{1, 1}, integral: []bool{true, true},
		index: []int32{0, 1}, value: []float64{-0.25, -0.5},
	}
	r.cut = safe.NewRow(2)
	r.cut.Side = safe.Of(-6e-17)
	r.tighten()
	if side, _ := r.rescale(); side < 0 {
		t.Errorf("%v·x ≤ %v excludes the origin", r.value, side)
	}
}

func TestTightenClipsToTheExcess(t *testing.T) {
	r := Round{
		lower: []float64{0, 0}, upper: []float64{1, 4}, integral: []bool{true, false},
		index: []int32{0, 1}, value: []float64{-10, 1},
	}
	r.cut = safe.NewRow(2)
	r.cut.Side = safe.Of(1)
	r.tighten()
	if side := r.cut.Side.Upper(); side != 1 || !slices.Equal(r.value, []float64{-3, 1}) {
		t.Errorf("got %v·x ≤ %v", r.value, side)
	}
}

func TestTinyCoefficientOnAnUnboundedColumnIsNotDropped(t *testing.T) {
	r := Round{lower: []float64{0, 0}, upper: []float64{1, math.Inf(1)}, cut: safe.NewRow(2)}
	r.cut.AddLine([]int32{0, 1}, []float64{1, -1e-13}, 1)
	ok := r.gather(1)
	side := r.cut.Side.Upper()
	if point := []float64{1, 1e13}; ok && sparse.Dot(r.index, r.value, point) > side {
		t.Errorf("%v·x ≤ %v excludes %v", r.value, side, point)
	}
}
