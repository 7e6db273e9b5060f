package sparse

import "testing"

func TestAccumulatorTellsCancellationFromSmallData(t *testing.T) {
	sum := NewAccumulator(3)
	sum.AddLine([]int32{0, 1, 2}, []float64{0.1, 1e9, 1e-10}, 3)
	sum.Add(0, -0.3)
	if sum.Value[0] != 0 || sum.Value[2] == 0 {
		t.Errorf("got %v, want only the first entry zero", sum.Value)
	}
	if sum.Clear(); len(sum.Index) != 0 || sum.Value[1] != 0 {
		t.Errorf("Clear left %v", sum.Value)
	}
}
