package sparse

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTransposeSortsAndKeepsEmptyLines(t *testing.T) {
	var m Matrix
	m.Append([]int32{2, 0}, []float64{1, 2})
	m.Append(nil, nil)
	m.Append([]int32{0}, []float64{3})
	want := Matrix{Start: []int32{0, 2, 2, 3}, Index: []int32{0, 2, 0}, Value: []float64{2, 3, 1}}
	if diff := cmp.Diff(want, m.Transpose(3)); diff != "" {
		t.Error(diff)
	}
	if got := m.Dot(0, []float64{10, 0, 1}); got != 21 {
		t.Errorf("Dot = %v, want 21", got)
	}
}
