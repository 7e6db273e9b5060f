package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// The shifts of the geometric means, which keep tiny models from deciding them.
	sizeShift, nodeShift, timeShift = 100, 100, 1
	// confidence is the level of the test that tells an effect from noise.
	confidence = 0.95
	// A smaller change is no effect, however steady: gaps within the search's own tolerance,
	// and shifted times or node counts within what the clock's jitter explains.
	leastGapEffect, leastLogEffect = 1e-4, 0.02
)

// measure is a value of a run, and the way to average it.
type measure struct {
	of func(Ablation) float64
	// shift is that of the geometric mean, or 0 for the arithmetic mean.
	shift float64
}

func sizeMeasure() measure {
	return measure{func(a Ablation) float64 { return float64(a.Rows + a.Columns + a.Nonzeros) }, sizeShift}
}

func gapClosedMeasure() measure { return measure{of: func(a Ablation) float64 { return a.GapClosed }} }
func primalGapMeasure() measure { return measure{of: func(a Ablation) float64 { return a.PrimalGap }} }
func dualGapMeasure() measure   { return measure{of: func(a Ablation) float64 { return a.DualGap }} }

func nodesMeasure() measure {
	return measure{func(a Ablation) float64 { return float64(a.Nodes) }, nodeShift}
}

func secondsMeasure() measure {
	return measure{func(a Ablation) float64 { return (a.PresolveTime + a.SearchTime).Seconds() }, timeShift}
}

// scaled puts a value on the scale on which values are averaged and compared.
func (m measure) scaled(value float64) float64 {
	if m.shift == 0 {
		return value
	}
	return math.Log1p(value / m.shift)
}

// mean is over the runs that have the value, and NaN if none has.
func (m measure) mean(runs []Ablation) float64 {
	var sum, count float64
	for _, run := range runs {
		if value := m.of(run); !math.IsNaN(value) {
			sum += m.scaled(value)
			count++
		}
	}
	if m.shift == 0 {
		return sum / count
	}
	return m.shift * math.Expm1(sum/count)
}

// distance is 0 if a value is missing.
func (m measure) distance(a, b float64) float64 {
	if math.IsNaN(a - b) {
		return 0
	}
	return math.Abs(m.scaled(a) - m.scaled(b))
}

// spread pairs each seed with the baseline's. The models that the rule leaves alone then cancel, and add no noise to the test.
func (m measure) spread(s, baseline sample) Spread {
	spread := Spread{Mean: m.mean(slices.Concat(s...)), Deviation: math.NaN()}
	if len(s) < 2 {
		return spread
	}
	means, differences := make([]float64, len(s)), make([]float64, len(s))
	for seed, runs := range s {
		means[seed] = m.mean(runs)
		differences[seed] = m.scaled(means[seed]) - m.scaled(m.mean(baseline[seed]))
	}
	spread.Deviation, spread.Significant = stat.StdDev(means, nil), m.isEffect(differences)
	return spread
}

// isEffect is a two-sided t-test of whether the differences have a mean other than 0.
func (m measure) isEffect(differences []float64) bool {
	least := leastLogEffect
	if m.shift == 0 {
		least = leastGapEffect
	}
	count := float64(len(differences))
	mean, deviation := stat.MeanStdDev(differences, nil)
	t := distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile((1 + confidence) / 2)
	return math.Abs(mean) > max(least, t*stat.StdErr(deviation, count))
}
