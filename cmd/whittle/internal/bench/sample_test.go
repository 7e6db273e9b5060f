package bench

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func sampleOf(shift float64, models ...[]float64) *sample {
	s := &sample{shift: shift}
	for k, values := range models {
		for _, value := range values {
			s.add(strconv.Itoa(k), value)
		}
	}
	return s
}

func TestRatioInterval(t *testing.T) {
	const noShift = 1e-9
	// The logarithms of the ratios are 0, 1 and 2, and Student's t for two degrees of freedom is 4.302653.
	width := 4.302653 / math.Sqrt(3)
	for _, test := range []struct {
		name string
		a, b *sample
		want *Interval
	}{
		{
			"one model", sampleOf(noShift, []float64{5, 7 * math.E, 2 * math.E * math.E}), sampleOf(noShift, []float64{5, 7, 2}),
			&Interval{math.Exp(1 - width), math.Exp(1 + width)},
		},
		{"noise that both share", sampleOf(0, []float64{2, 20}, []float64{6, 8}), sampleOf(0, []float64{1, 10}, []float64{3, 4}), &Interval{2, 2}},
		{"models that differ", sampleOf(0, []float64{1, 1}, []float64{7, 7}), sampleOf(0, []float64{3, 3}, []float64{1, 1}), &Interval{2, 2}},
		{"one seed", sampleOf(1, []float64{1}, []float64{2}), sampleOf(1, []float64{3}, []float64{5}), nil},
		{"a mean of 0", sampleOf(0, []float64{1, 2}), sampleOf(0, []float64{0, 0}), nil},
	} {
		if diff := cmp.Diff(test.want, ratioInterval(test.a, test.b), cmpopts.EquateApprox(1e-6, 0)); diff != "" {
			t.Errorf("%s: %s", test.name, diff)
		}
	}
}

func TestIntervalsCoverTheTrueRatio(t *testing.T) {
	const models, trials = 12, 1000
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(seeds int) (a, b *sample) {
		a, b = &sample{shift: mipShift}, &sample{shift: mipShift}
		for model := range models {
			for range seeds {
				seconds, spread := float64(1+model)/4*math.Exp(random.NormFloat64()/2), float64(model)/models
				a.add(strconv.Itoa(model), seconds*math.Exp(spread*random.NormFloat64()))
				b.add(strconv.Itoa(model), 2*seconds*math.Exp(spread*random.NormFloat64()))
			}
		}
		return a, b
	}
	truth, covered := ratio(draw(20_000)), 0
	for range trials {
		if interval := ratioInterval(draw(3)); interval.Low < truth && truth < interval.High {
			covered++
		}
	}
	if covered < 930 || covered > 975 {
		t.Errorf("%d of %d intervals hold the true ratio", covered, trials)
	}
}
