package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// exercise runs every kernel on small whole numbers, on which no order of summation rounds.
func exercise(t *testing.T, seed uint64) (results [][]float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	n := 1 + random.IntN(64)
	vector := func() []float64 {
		v := make([]float64, n, Padded(n))
		for i := range v {
			v[i] = float64(random.IntN(7) - 3)
		}
		return v
	}
	record := func(index []int32) {
		for _, i := range index {
			results = append(results, []float64{float64(i)})
		}
	}
	x, y, out, from := vector(), vector(), vector(), make([]int32, n)
	for i := range from {
		from[i] = random.Int32N(int32(n))
	}
	AddScaled(x, 2, y)
	record(Gather(make([]int32, n), out, x, from, y, 1))
	mask := (&RatioFilter{Side: -1, MinRate: 1, Reach: 0.5}).Mask(x, y, vector())
	record([]int32{int32(ArgMax(x)), int32(mask), int32(mask >> 32)})

	step := RowStep{2, 3, -1, 0.5, vector(), vector(), vector(), vector(), vector(), vector(), vector()}
	step.Upper[0] = math.Inf(1)
	step.Apply()

	index := Nonzeros(make([]int32, n), y, 0)
	record(index)
	var values []float64
	for _, i := range index {
		values = append(values, y[i])
	}
	var chunks Chunks
	chunks.Add(index, values, n)
	if line := chunks.Add(index, values, n); line.Len() > 0 {
		got, want := slices.Grow(slices.Clone(x), Width), slices.Clone(x)
		chunks.AddTo(got, 3, line)
		AddScaled(want, 3, y)
		if !slices.Equal(got, want) || chunks.Dot(x, line) != Dot(x, y) {
			t.Fatalf("seed %d: a line in chunks differs from the dense one", seed)
		}
	}
	return append(results, x, out, step.Value, step.Weight, step.Merit, []float64{Dot(x, y)})
}

func TestAssemblyAgreesWithGo(t *testing.T) {
	available := hasAVX2
	defer func() { hasAVX2 = available }()
	for seed := range uint64(500) {
		hasAVX2 = false
		want := exercise(t, seed)
		hasAVX2 = available
		if diff := cmp.Diff(want, exercise(t, seed)); diff != "" {
			t.Fatalf("seed %d:\n%s", seed, diff)
		}
	}
}
