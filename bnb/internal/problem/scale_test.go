package problem_test

import (
	"math"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
)

func TestIntegralScale(t *testing.T) {
	for _, c := range []struct {
		name   string
		values []float64
		want   float64
	}{
		{"no values", nil, 0},
		{"one value", []float64{-math.Pi}, 1 / math.Pi},
		{"coprime", []float64{6, -10, 15}, 1},
		{"common factor", []float64{4000, 6000}, 0.0005},
		{"decimals", []float64{0.1, 0.3, -1.25}, 20},
		{"thirds and sevenths", []float64{1.0 / 3, 2.0 / 7}, 21},
		{"tiny", []float64{2e-9, 3e-9}, 1e9},
		{"irrational ratio", []float64{1, math.Sqrt2}, 0},
		{"nearly whole", []float64{1, 2 + 1e-9}, 0},
		{"too wide a range", []float64{1, 1e11}, 0},
	} {
		if got := problem.IntegralScale(c.values); !(math.Abs(got-c.want) <= 1e-12*c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
